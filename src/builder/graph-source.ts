/** The forms in which a build takes its graph. */

import { statSync } from "node:fs"
import type { AbstractGraph } from "graphology-types"
import { UsageError } from "../base/errors.js"
import { VERSION } from "../base/version.js"
import type { Edge } from "../formats/from-memory.js"
import { directedBy } from "../graph/directions.js"
import type { LoadedGraph, LoadOptions } from "../graph/loaded.js"
import type { GraphSource } from "../pipeline/load-stage.js"
import { describeInput } from "../tables/provenance.js"
import { ReadOptions, type Settings, wantsDirected } from "./options.js"

interface GeneratedGraph {
  readonly generate: string
  readonly nodes: number
  readonly seed?: string | number | undefined
}

/** A file's path ("-" for standard input), a graphology graph, edges, a graph to generate, or one that is loaded. */
export type GraphInput = string | AbstractGraph | Iterable<Edge> | GeneratedGraph | LoadedGraph

export type ReadSettings = Pick<Settings, keyof typeof ReadOptions>

export async function loadInput(
  input: GraphInput,
  settings: ReadSettings & Pick<Settings, "landmarks"> = {},
  hooks: Pick<LoadOptions, "signal" | "onProgress" | "isMemberShared"> = {},
): Promise<LoadedGraph> {
  const options = { ...loadOptions(settings), isMemberShared: typeof settings.landmarks === "string", ...hooks }
  if (typeof input === "string") return (await import("../formats/load.js")).loadGraph(input, options)
  if (typeof input === "object" && input !== null) {
    if ("detected" in input) return input
    const { graphFromEdges, graphFromGraphology } = await import("../formats/from-memory.js")
    if ("forEachEdge" in input) return graphFromGraphology(input, options)
    if (Symbol.iterator in input) return graphFromEdges(input, options)
    if ("generate" in input) {
      const generated = (await import("../graph/generators/index.js")).generate(input.generate, input)
      if (options.reverseWeight !== undefined)
        throw contradiction("A generated graph has no weight for --reverse-weight.")
      if (wantsDirected({ direction: options.direction }))
        throw contradiction("A generated graph has no column for --direction.")
      const loaded = options.unweighted ? countingHops(generated) : generated
      return options.directed ? { ...loaded, graph: { ...loaded.graph, ...directedBy(loaded.graph) } } : loaded
    }
  }
  throw new UsageError({
    message: "The graph is missing, or of an unknown kind.",
    remedy: "Give a file's path, a graphology graph, or an iterable of [source, target, weight?].",
  })
}

const contradiction = (message: string): UsageError => new UsageError({ message, remedy: "Leave one out." })

function loadOptions(settings: ReadSettings): LoadOptions {
  const { weight, reverseWeight, direction, unweighted } = settings
  const directed = wantsDirected(settings)
  if (reverseWeight !== undefined && (unweighted || !directed)) {
    throw contradiction(`--reverse-weight and ${unweighted ? "--unweighted" : "--no-directed"} contradict each other.`)
  }
  if (!directed && wantsDirected({ direction }))
    throw contradiction("--direction and --no-directed contradict each other.")
  const columns = {
    weight: weight?.toString(),
    reverseWeight: reverseWeight?.toString(),
    direction: direction?.toString(),
  }
  return { ...readSettings(settings), directed, ...columns }
}

const countingHops = (loaded: LoadedGraph): LoadedGraph => ({
  ...loaded,
  weighted: false,
  graph: { ...loaded.graph, weight: loaded.graph.weight.map(() => 1), decimals: 0, grain: undefined, uniform: true },
})

export const graphSource = (input: GraphInput, settings: ReadSettings & Pick<Settings, "landmarks">): GraphSource => ({
  fingerprint: typeof input === "string" ? fingerprint(input, settings) : null,
  load: (signal, onProgress) => loadInput(input, settings, { signal, onProgress }),
  describe: (detected) => ({ input: describeInput(input, readSettings(settings), detected, [settings.landmarks]) }),
})

/** A graph that its command has read already. */
export function loadedSource(
  input: GraphInput,
  settings: ReadSettings,
  { graph, detected }: LoadedGraph,
): Required<GraphSource> {
  const described = { input: describeInput(input, readSettings(settings), { ...detected }) }
  return { fingerprint: null, load: async () => ({ graph, warnings: [] }), describe: () => described }
}

export const readSettings = (settings: ReadSettings): ReadSettings =>
  Object.fromEntries(Object.keys(ReadOptions).map((key) => [key, settings[key as keyof ReadSettings]]))

/** A plain file's change time moves with every write, and can't be set back. */
function fingerprint(path: string, settings: ReadSettings): string | null {
  try {
    const stats = statSync(path, { bigint: true })
    if (path === "-" || !stats.isFile()) return null
    return `${VERSION} ${stats.ino} ${stats.size} ${stats.mtimeNs} ${stats.ctimeNs} ${JSON.stringify(readSettings(settings))}`
  } catch {
    return null
  }
}
