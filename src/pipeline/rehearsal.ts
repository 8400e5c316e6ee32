/** Runs a whole plan on this thread and in memory, to learn what its stages cost. It suits small graphs only. */

import { pause } from "../base/pause.js"
import { randomStream } from "../base/random.js"
import type { Graph } from "../graph/graph.js"
import { joinChunks, packBundle, unpackBundle } from "../tables/codecs/bundle.js"
import { readIndex } from "../tables/record-file.js"
import { Blocks } from "./blocks.js"
import type { Context, Inputs, LastOf, Note, Plan, ShardedStage, Stage, Yield } from "./stage.js"
import type { Recipe } from "./task.js"

/** Totals over all nodes and stages. */
export interface Costs {
  entries: number
  tableBytes: number
  /** The files of the finished directory, but for the graph. */
  storedBytes: number
  checkpointBytes: number
  /** Processor time in stages of one job, and in fan-outs. */
  serialSeconds: number
  parallelSeconds: number
  /** The most that a fan-out allocated for its set-up and first shard. */
  workerBytes: number
}

export async function rehearse(
  plan: Plan,
  graph: Graph,
  recipe: Omit<Recipe, "graph">,
  signal?: AbortSignal,
): Promise<Costs> {
  const rehearsal = new Rehearsal(graph, recipe, signal)
  await rehearsal.outputs(plan as Inputs)
  return rehearsal.costs
}

/** One stage's output as a build with this seed would compute it, and the notes of the jobs that it needs. */
export async function computeInMemory<Out>(
  stage: Stage<Out>,
  graph: Graph,
  recipe: Rehearsed,
  signal?: AbortSignal,
): Promise<{ output: Out; notes: Record<string, Note> }> {
  const rehearsal = new Rehearsal(graph, recipe, signal)
  return { output: (await rehearsal.outputs({ stage })).stage as Out, notes: rehearsal.notes }
}

type Rehearsed = Pick<Recipe, "seed" | "blockSize" | "stretchBound">

class Rehearsal {
  readonly notes: Record<string, Note> = {}
  readonly costs: Costs = {
    entries: 0,
    tableBytes: 0,
    storedBytes: 0,
    checkpointBytes: 0,
    serialSeconds: 0,
    parallelSeconds: 0,
    workerBytes: 0,
  }
  private readonly finished = new Map<Stage<unknown>, unknown>()

  constructor(
    private readonly graph: Graph,
    private readonly recipe: Rehearsed,
    private readonly signal: AbortSignal | undefined,
  ) {}

  async outputs(stages: Inputs): Promise<Record<string, unknown>> {
    const outputs: Record<string, unknown> = {}
    for (const [name, stage] of Object.entries(stages)) if (stage) outputs[name] = await this.output(stage)
    return outputs
  }

  private async output(stage: Stage<unknown>): Promise<unknown> {
    if (!this.finished.has(stage)) {
      this.finished.set(stage, await (stage._tag === "Sharded" ? this.runStep(stage) : this.runRounds(stage)))
    }
    return this.finished.get(stage)
  }

  private async runRounds({ round, member }: LastOf): Promise<unknown> {
    let index = 0
    while (!(await this.output(round(index).done))) index++
    return this.output(round(index)[member])
  }

  private async runStep(step: ShardedStage<unknown>): Promise<unknown> {
    const { graph, recipe, costs } = this
    const context: Context<never> = {
      graph,
      blocks: new Blocks(graph.nodeCount, recipe.blockSize),
      inputs: (await this.outputs(step.inputs)) as never,
      stretchBound: recipe.stretchBound,
      previous: () => undefined,
      random: (...item) => randomStream(recipe.seed, step.name, ...item),
      warn() {},
      note: (key, value) => {
        if (step.single) this.notes[key] = value
      },
    }
    const elapsed = processorClock()
    const allocated = process.memoryUsage().external
    const shards = step.shards(context)
    const work = step.start(context, shards)
    const bundles: Array<Array<Uint8Array | undefined>> = []
    for (let shard = 0; shard < shards; shard++) {
      bundles.push(this.keep(step, work(shard)))
      if (shard === 0 && !step.single)
        costs.workerBytes = Math.max(costs.workerBytes, process.memoryUsage().external - allocated)
      await pause(this.signal)
    }
    costs[step.single ? "serialSeconds" : "parallelSeconds"] += elapsed()
    return step.view({
      shards,
      read(shard, section) {
        const bundle = bundles[shard][section]
        return bundle && unpackBundle(step.single ? bundle : bundle.slice())
      },
    })
  }

  /** Counts what a shard yields, and copies it out of the stage's reused buffers. */
  private keep(step: ShardedStage<unknown>, { sections, file }: Yield): Array<Uint8Array | undefined> {
    const { costs } = this
    if (file) costs.storedBytes += file.head.length + file.body.length
    const index = file && step.writes === "tables" ? readIndex(file.head) : undefined
    for (const entries of index?.entries ?? []) costs.entries += entries
    for (const bytes of index?.tableBytes ?? []) costs.tableBytes += bytes
    return sections.map((data) => {
      if (data === undefined) return undefined
      const chunks = packBundle(data)
      const bundle = joinChunks(chunks)
      // The description of a small sample's section can outweigh its arrays, which a real one's does not.
      costs.checkpointBytes += chunks.length > 1 ? bundle.length - chunks[0].length : bundle.length
      return bundle
    })
  }
}

/** Seconds since the call. A busy machine inflates the wall clock, and other threads inflate the process's own. */
function processorClock(): () => number {
  const wall = performance.now()
  const used = process.cpuUsage()
  return () => {
    const { user, system } = process.cpuUsage(used)
    return Math.min((performance.now() - wall) / 1e3, (user + system) / 1e6)
  }
}
