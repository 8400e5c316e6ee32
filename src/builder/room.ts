/** Whether a build fits the machine's disk and its memory budget. */
import { existsSync, lstatSync, readdirSync, statfsSync } from "node:fs"
import { dirname, join, resolve } from "node:path"
import { EnvironmentError, isHopwiseError, type Problem, quote } from "../base/errors.js"
import { number } from "../base/format.js"
import { collectGarbage, residentBytes } from "../base/memory.js"
import { describeBytes } from "../base/size.js"
import type { Graph } from "../graph/graph.js"
import type { GraphSource } from "../pipeline/load-stage.js"
import type { ProgressListener } from "../pipeline/progress.js"
import type { Recipe } from "../pipeline/task.js"
import { DEFAULT_SCHEME, findScheme } from "../schemes/registry.js"
import { WORK } from "../tables/file-names.js"
import { TOLERATED, tooSmall } from "../workers/governor.js"
import type { Forecast } from "./forecast.js"
import { prepareRecipe } from "./recipe.js"

type Options = Omit<Recipe, "graph">

/** More than a scheme needs for an entry, checkpoints included. A build that fits at this rate is not sampled. */
const GENEROUS_ENTRY_BYTES = 32
/** A graph this small is quicker to build than to forecast. */
const SMALL_GRAPH = 4096
/** A forecast may be this much too high, so only a build beyond it is refused. */
const DOUBT = 1.3
const GLANCE_SECONDS = 0.2
const CLOSER_SECONDS = 3

/** The free space where `path` is or will be; Infinity if the file system won't tell. */
function freeBytes(path: string): number {
  let at = resolve(path)
  while (!existsSync(at) && at !== dirname(at)) at = dirname(at)
  try {
    const { blocks, bavail, bsize } = statfsSync(at)
    return blocks > 0 ? bavail * bsize : Infinity
  } catch {
    return Infinity
  }
}

function bytesUnder(path: string): number {
  const stats = lstatSync(path, { throwIfNoEntry: false })
  if (!stats?.isDirectory()) return stats?.size ?? 0
  return readdirSync(path).reduce((total, name) => total + bytesUnder(join(path, name)), 0)
}

/** What a build into `dir` can fill. An earlier run's checkpoints count, because they are either used or removed. */
export function roomIn(dir: string): number {
  try {
    return freeBytes(dir) + bytesUnder(join(dir, WORK))
  } catch {
    return freeBytes(dir)
  }
}

/** Refuses a build that can't fit the disk, and warns of one that may not. Most builds pass on one system call. */
export async function checkDisk(
  dir: string,
  graph: Graph,
  recipe: Options,
  report: ProgressListener,
  signal: AbortSignal,
): Promise<void> {
  const { nodeCount, edgeCount } = graph
  const entries = nodeCount * findScheme(recipe.scheme).expectedEntries(nodeCount, recipe.params)
  if (nodeCount < SMALL_GRAPH || GENEROUS_ENTRY_BYTES * (entries + edgeCount) < freeBytes(dir)) return
  const { forecast } = await import("./forecast.js")
  const room = roomIn(dir)
  const glance = await forecast(graph, recipe, { seconds: GLANCE_SECONDS, signal })
  if (2 * glance.peakDiskBytes < room) return
  const costs = await forecast(graph, recipe, { seconds: CLOSER_SECONDS, signal })
  if (costs.peakDiskBytes <= room) return
  // A resumed build has written some of its tables, too.
  if (costs.peakDiskBytes <= DOUBT * room + bytesUnder(dir) - bytesUnder(join(dir, WORK))) {
    return report({ _tag: "Warning", message: `The disk may fill up: ${shortage(dir, recipe, costs, room)}.` })
  }
  throw new EnvironmentError(await diskProblem(dir, graph, recipe, costs, signal))
}

const shortage = (
  dir: string,
  { scheme }: Options,
  { entries, diskBytes, peakDiskBytes }: Forecast,
  room: number,
): string =>
  `${scheme} would store about ${number(entries, 0)} entries a node, which is ` +
  `${describeBytes(diskBytes)} of tables and ${describeBytes(peakDiskBytes)} with checkpoints, ` +
  `but ${quote(dir, 400)} has room for ${describeBytes(room)}`

/** The figures of a build that is too large, and the most exact scheme that is not. */
export async function diskProblem(
  dir: string,
  graph: Graph,
  recipe: Options,
  costs: Forecast,
  signal: AbortSignal,
): Promise<Problem> {
  const { forecast } = await import("./forecast.js")
  const room = roomIn(dir)
  const message = `There is not enough disk space: ${shortage(dir, recipe, costs, room)}.`
  for (const k of [2, 3, 4]) {
    try {
      const other = prepareRecipe({ scheme: DEFAULT_SCHEME, params: { k }, distances: recipe.distances })(graph)
      if (recipe.scheme === other.scheme && k <= Number(recipe.params.k)) continue
      const { peakDiskBytes } = await forecast(graph, other, { seconds: 1, signal })
      if (peakDiskBytes > room) continue
      const choice = `--scheme ${DEFAULT_SCHEME} --param k=${k} (stretch ${other.stretchBound})`
      return {
        message,
        remedy: `Free some space, or use ${choice}, which needs about ${describeBytes(peakDiskBytes)}.`,
      }
    } catch (error) {
      if (!isHopwiseError(error)) throw error
    }
  }
  return { message, remedy: "Free some space or choose another --out, then run the same command again." }
}

/** The same source, but it stops with a typed error when the graph outgrows the budget. */
export const withinBudget = (source: GraphSource, budget: number): GraphSource => ({
  ...source,
  async load(signal, onProgress) {
    const exceeded = new AbortController()
    const check = (): void => {
      if (residentBytes() > budget) collectGarbage()
      if (residentBytes() > TOLERATED * budget) exceeded.abort(tooSmall(budget, residentBytes(), "to load the graph"))
    }
    signal.addEventListener("abort", () => exceeded.abort(signal.reason), { once: true })
    // A loader pauses between chunks and between phases.
    const watch = setInterval(check, 20)
    try {
      const loaded = await source.load(exceeded.signal, onProgress)
      check()
      return loaded
    } finally {
      clearInterval(watch)
      exceeded.signal.throwIfAborted()
    }
  },
})
