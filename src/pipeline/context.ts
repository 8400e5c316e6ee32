import { EnvironmentError, quote } from "../base/errors.js"
import { randomStream } from "../base/random.js"
import type { Graph } from "../graph/graph.js"
import { unpackBundle } from "../tables/codecs/bundle.js"
import { unpackGraph } from "../tables/graph-file.js"
import type { Manifest } from "../tables/manifest.js"
import { readManifestFile } from "../tables/manifest-file.js"
import { Store } from "../tables/store.js"
import { readStored } from "../tables/stored-file.js"
import { Succession } from "../tables/succession.js"
import { Blocks } from "./blocks.js"
import { Checkpoint } from "./directory/checkpoint.js"
import { type Context, type Note, type Plan, type Results, stageAt } from "./stage.js"
import type { Recipe, Remarks, SharedMemory, StageRef, Task } from "./task.js"

export interface OpenContext {
  readonly context: Context<never>
  /** The notes and warnings since the last call. */
  takeRemarks(): Remarks
}

/** What a stage sees: the graph and its inputs, from shared memory where they are there and else from their files. */
export function openContext(
  plan: Plan,
  name: string,
  { dir, previousDir, recipe, inputs }: Pick<Task, "dir" | "previousDir" | "recipe" | "inputs">,
  memory: SharedMemory,
): OpenContext {
  const graph = unpackGraph(memory[recipe.graph.sha256] ?? readStored(dir, recipe.graph))
  const views = Object.entries(inputs).map(([alias, input]) => [
    alias,
    stageAt(plan, input.path).view(resultsOf(dir, input, memory)),
  ])
  let previous: Succession | undefined
  const { context, takeRemarks } = makeContext(name, graph, recipe, Object.fromEntries(views), () => {
    if (previousDir !== undefined) previous ??= new Succession(reopen(previousDir, recipe, memory), graph)
    return previous
  })
  return {
    context,
    takeRemarks() {
      // A stage has no end at which to close files, and a closed store opens them again.
      previous?.old.close()
      return takeRemarks()
    },
  }
}

/** The part of a recipe that a stage's context shows. */
export type StageRecipe = Pick<Recipe, "seed" | "blockSize" | "stretchBound">

export function makeContext(
  name: string,
  graph: Graph,
  { seed, blockSize, stretchBound }: StageRecipe,
  inputs: Record<string, unknown>,
  previous: Context<never>["previous"] = () => undefined,
): OpenContext {
  let notes: Record<string, Note> = {}
  let warnings: string[] = []
  return {
    context: {
      graph,
      blocks: new Blocks(graph.nodeCount, blockSize),
      inputs: inputs as never,
      stretchBound,
      previous,
      random: (...item) => randomStream(seed, name, ...item),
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

/** The coordinator has checked the build with this checksum, so a worker only makes sure that it is the same. */
function reopen(dir: string, { previous }: Recipe, memory: SharedMemory): Store {
  const { content, checksum } = readManifestFile(dir)
  if (checksum !== previous) {
    throw new EnvironmentError({
      message: `The previous build in ${quote(dir, 400)} was replaced while the rebuild read it.`,
      remedy: "Leave it as it is until the rebuild is complete, on a path that every worker has.",
    })
  }
  const manifest = content as Manifest
  return new Store({ dir, manifest, graphBytes: memory[manifest.graph.sha256] ?? readStored(dir, manifest.graph) })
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
