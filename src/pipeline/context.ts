import { randomStream } from "../base/random.js"
import { unpackBundle } from "../tables/codecs/bundle.js"
import { unpackGraph } from "../tables/graph-file.js"
import { readStored } from "../tables/stored-file.js"
import { Blocks } from "./blocks.js"
import { Checkpoint } from "./directory/checkpoint.js"
import { type Context, type Note, type Plan, type Results, stageAt } from "./stage.js"
import type { Remarks, SharedMemory, StageRef, Task } from "./task.js"

export interface OpenContext {
  readonly context: Context<never>
  /** The notes and warnings since the last call. */
  takeRemarks(): Remarks
}

/** What a stage sees: the graph and its inputs, from shared memory where they are there and else from their files. */
export function openContext(
  plan: Plan,
  name: string,
  { dir, recipe, inputs }: Pick<Task, "dir" | "recipe" | "inputs">,
  memory: SharedMemory,
): OpenContext {
  const graph = unpackGraph(memory[recipe.graph.sha256] ?? readStored(dir, recipe.graph))
  const views = Object.entries(inputs).map(([alias, input]) => [
    alias,
    stageAt(plan, input.path).view(resultsOf(dir, input, memory)),
  ])
  let notes: Record<string, Note> = {}
  let warnings: string[] = []
  return {
    context: {
      graph,
      blocks: new Blocks(graph.nodeCount, recipe.blockSize),
      inputs: Object.fromEntries(views) as never,
      stretchBound: recipe.stretchBound,
      random: (...item) => randomStream(recipe.seed, name, ...item),
      warn: (message) => warnings.push(message),
      note(key, value) {
        // JSON, and so the manifest, has no infinity.
        notes[key] = typeof value === "number" && !Number.isFinite(value) ? String(value) : value
      },
    },
    takeRemarks() {
      const remarks = { notes, warnings }
      notes = {}
      warnings = []
      return remarks
    },
  }
}

function resultsOf(dir: string, { key, shards }: StageRef, memory: SharedMemory): Results {
  const checkpoints: Checkpoint[] = []
  return {
    shards,
    read(shard, section) {
      checkpoints[shard] ??= new Checkpoint(dir, key, shard)
      const bundle = memory[key] ?? checkpoints[shard].read(section)
      return bundle.length === 0 ? undefined : unpackBundle(bundle)
    },
  }
}
