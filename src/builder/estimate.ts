/** The dry run: what a build would take on this machine. It writes nothing, and takes a rebuild for a fresh build. */

import { resolve } from "node:path"
import type * as Effect from "effect/Effect"
import { attemptAsync } from "../base/attempt.js"
import type { HopwiseError } from "../base/errors.js"
import { usableCores } from "../base/machine.js"
import { budgetOf } from "../base/memory.js"
import { refuseUrl } from "../base/paths.js"
import { describeBytes } from "../base/size.js"
import { stopwatch } from "../pipeline/progress.js"
import type { Params } from "../pipeline/task.js"
import { chunksLength } from "../tables/codecs/bundle.js"
import { packGraph } from "../tables/graph-file.js"
import { threadsWithin } from "../workers/governor.js"
import { IDLE_THREAD_BYTES } from "../workers/shard-pool.js"
import type { BuildOptions } from "./build.js"
import { type Forecast, forecast } from "./forecast.js"
import { loadInput } from "./graph-source.js"
import { checkSettings } from "./options.js"
import { openPrevious } from "./previous.js"
import { readRecipe } from "./recipe.js"
import { diskProblem, roomIn } from "./room.js"

/** What a build would take on this machine, and whether it fits. */
export interface Estimate extends Pick<Forecast, "diskBytes" | "peakDiskBytes" | "sampledNodes"> {
  readonly scheme: string
  readonly params: Params
  readonly directed: boolean
  readonly nodes: number
  readonly edges: number
  readonly stretchBound: number
  readonly entries: { readonly mean: number }
  readonly bytes: { readonly mean: number }
  /** The peak of the process, with as many of the workers as the budget holds. */
  readonly memoryBytes: number
  readonly workers: number
  readonly seconds: number
  /** False if the disk or the budget is too small; `problems` then says so, with a remedy. */
  readonly fits: boolean
  readonly problems: ReadonlyArray<string>
  readonly warnings: ReadonlyArray<string>
}

/** `out` only says which disk to look at. */
export type EstimateOptions<Id extends string = string> = Omit<BuildOptions<Id>, "out" | "onProgress"> & {
  readonly out?: string | undefined
}

/** The coordinator before it holds a graph, and how many times the graph's size loading it takes. */
const PROCESS_BYTES = 110e6
const LOADING_FACTOR = 3
/** The data of one shard with the garbage of those before it, at most. */
const SHARD_BYTES = 80e6

export const estimate = (options: EstimateOptions): Effect.Effect<Estimate, HopwiseError> =>
  attemptAsync(async (signal) => {
    const { graph: input, out = ".", ...rest } = options
    const given = checkSettings({ ...rest, out })
    refuseUrl(out, "write")
    const settings = given.previous === undefined ? given : openPrevious(given.previous, given).settings
    const budget = budgetOf(settings.memory)
    const recipeFor = await readRecipe(settings, signal)
    const elapsed = stopwatch()
    const { graph, warnings: ofGraph } = await loadInput(input, settings, { signal })
    const warnings = [...ofGraph]
    const loadSeconds = elapsed()
    const recipe = recipeFor(graph, (event) => void (event._tag === "Warning" && warnings.push(event.message)))
    const costs = await forecast(graph, recipe, { signal })

    const graphBytes = chunksLength(packGraph(graph))
    const base = PROCESS_BYTES + 2 * graphBytes
    const thread = IDLE_THREAD_BYTES + costs.workerBytes + Math.min(SHARD_BYTES, costs.peakDiskBytes)
    const workers = Math.min(settings.workers ?? usableCores(), threadsWithin(budget, base, thread))
    const memoryBytes = Math.round(Math.max(PROCESS_BYTES + LOADING_FACTOR * graphBytes, base + workers * thread))

    const problems: string[] = []
    if (costs.peakDiskBytes > roomIn(out)) {
      const { message, remedy } = await diskProblem(resolve(out), graph, recipe, costs, signal)
      problems.push(`${message} ${remedy}`)
    }
    if (memoryBytes > budget) {
      problems.push(
        `The memory budget of ${describeBytes(budget)} is too small. Give --memory ${describeBytes(1.2 * memoryBytes).replace(" ", "")}.`,
      )
    }
    return {
      scheme: recipe.scheme,
      params: recipe.params,
      directed: graph.directed ?? false,
      nodes: graph.nodeCount,
      edges: graph.edgeCount,
      stretchBound: recipe.stretchBound,
      entries: { mean: tenths(costs.entries) },
      bytes: { mean: tenths(costs.bytes) },
      diskBytes: costs.diskBytes,
      peakDiskBytes: costs.peakDiskBytes,
      memoryBytes,
      workers,
      seconds: tenths(loadSeconds + costs.serialSeconds + costs.parallelSeconds / workers),
      sampledNodes: costs.sampledNodes,
      fits: problems.length === 0,
      problems,
      warnings,
    }
  })

const tenths = (value: number): number => Math.round(10 * value) / 10
