/** What `hopwise simulate` can run. A new algorithm is a node program, a `construct` around it, and an entry here. */

import type { Graph } from "../graph/graph.js"
import type { Params } from "../pipeline/task.js"
import type { GuptaParams } from "../schemes/gupta-maggs-zhou/params.js"
import type { HierarchyParams } from "../schemes/lenzen-patt-shamir/scheme.js"
import type { Construction, Sketching } from "./construction.js"
import type { RunOptions } from "./simulator/simulator.js"

export interface Algorithm {
  readonly id: string
  /** The scheme whose parameters it takes, and whose tables it builds. */
  readonly scheme: string
  /** The largest component that it takes: one process holds the memory of all nodes. */
  readonly mostNodes: number
  construct(graph: Graph, params: Params, options: RunOptions): Promise<Construction>
  /** Present if the nodes can also build the scheme's distance sketches. */
  sketch?(graph: Graph, params: Params, options: RunOptions): Promise<Sketching>
}

const hierarchySketches: NonNullable<Algorithm["sketch"]> = async (graph, params, options) =>
  (await import("./lenzen-patt-shamir/sketches.js")).constructSketches(graph, { ...options, k: Number(params.k) })

/** The first is the default. */
export const algorithms: ReadonlyArray<Algorithm> = [
  {
    id: "lenzen-patt-shamir",
    scheme: "lenzen-patt-shamir",
    mostNodes: 30_000,
    construct: async (graph, params, options) =>
      (await import("./lenzen-patt-shamir/construct.js")).construct(graph, params as HierarchyParams, options),
    sketch: hierarchySketches,
  },
  {
    id: "lenzen-patt-shamir-tight",
    scheme: "lenzen-patt-shamir-tight",
    mostNodes: 30_000,
    construct: async (graph, params, options) =>
      (await import("./lenzen-patt-shamir/tight/construct.js")).constructTight(
        graph,
        params as HierarchyParams,
        options,
      ),
    sketch: hierarchySketches,
  },
  {
    id: "bellman-ford",
    scheme: "shortest-path",
    mostNodes: 12_000,
    construct: async (graph, _, options) => (await import("./bellman-ford.js")).construct(graph, options),
  },
  {
    id: "gupta-maggs-zhou",
    scheme: "gupta-maggs-zhou",
    mostNodes: 40_000,
    construct: async (graph, params, options) =>
      (await import("./gupta-maggs-zhou/construct.js")).construct(graph, params as GuptaParams, options),
  },
]
