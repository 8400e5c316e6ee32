/** Runs stages on this thread and in memory, with the random streams that a build would give them. */
import { randomStream } from "../base/random.js"
import type { Graph } from "../graph/graph.js"
import { pause } from "../graph/input/chunks.js"
import { Blocks } from "../pipeline/blocks.js"
import type { Context, Note, Stage, Yield } from "../pipeline/stage.js"
import type { RunOptions } from "./simulator.js"

/** The stage's output, and the notes of all that it needs. None of them may be a `repeat`, or read the promise. */
export async function runOffline<Out>(
  graph: Graph,
  last: Stage<Out>,
  { seed, signal }: RunOptions,
): Promise<{ output: Out; notes: Record<string, Note> }> {
  const notes: Record<string, Note> = {}
  const outputs = new Map<Stage<unknown>, unknown>()
  async function outputOf(stage: Stage<unknown>): Promise<unknown> {
    if (stage._tag !== "Step") throw new TypeError("A repeat needs the pipeline")
    if (outputs.has(stage)) return outputs.get(stage)
    const inputs: Record<string, unknown> = {}
    for (const [name, input] of Object.entries(stage.inputs)) inputs[name] = await outputOf(input)
    const context: Context<never> = {
      graph,
      blocks: new Blocks(graph.nodeCount, graph.nodeCount),
      inputs: inputs as never,
      stretchBound: Infinity,
      random: (...item) => randomStream(seed, stage.name, ...item),
      warn() {},
      note(key, value) {
        notes[key] = value
      },
    }
    const shards = stage.shards(context)
    const work = stage.start(context, shards)
    const yields: Yield[] = []
    while (yields.length < shards) {
      yields.push(work(yields.length))
      await pause(signal)
    }
    outputs.set(stage, stage.view({ shards, read: (shard, section) => yields[shard].sections[section] }))
    return outputs.get(stage)
  }
  return { output: (await outputOf(last)) as Out, notes }
}
