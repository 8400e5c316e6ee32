/** What `hopwise simulate` can run. A new algorithm is a node program, a `construct` around it, and an entry here. */
import type { Graph } from "../graph/graph.js"
import type { Note, Plan } from "../pipeline/stage.js"
import type { Params } from "../pipeline/task.js"
import type { GuptaParams } from "../schemes/gupta-maggs-zhou/scheme.js"
import type { HierarchyParams } from "../schemes/lenzen-patt-shamir/scheme.js"
import type { Cost } from "./cost.js"
import type { RunOptions } from "./simulator.js"

export interface Construction {
  readonly cost: Cost
  /** Facts for the report. */
  readonly notes: Readonly<Record<string, Note>>
  /** Stores what the nodes have learned. It runs on this thread. */
  readonly plan: Plan
}

export interface Algorithm {
  readonly id: string
  /** The scheme whose parameters it takes, and whose tables it builds. */
  readonly scheme: string
  /** The largest component that it takes: one process holds the memory of all nodes. */
  readonly mostNodes: number
  construct(graph: Graph, params: Params, options: RunOptions): Promise<Construction>
}

/** The first is the default. */
export const algorithms: ReadonlyArray<Algorithm> = [
  {
    id: "lenzen-patt-shamir",
    scheme: "lenzen-patt-shamir",
    mostNodes: 30_000,
    construct: async (graph, params, options) =>
      (await import("./lenzen-patt-shamir/construct.js")).construct(graph, params as HierarchyParams, options),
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
      (await import("./gupta-construct.js")).construct(graph, params as GuptaParams, options),
  },
]
