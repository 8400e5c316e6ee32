/** What a report's page is given. Binary parts are bundles, gzipped, in base64. */

import type { FullTable } from "../builder/full-table.js"
import type { Comparison, Result } from "../compare/comparison.js"
import type { Graph } from "../graph/graph.js"
import type { LoadFigures } from "../query/bulk/links.js"

export interface BuildData extends Result {
  readonly label: string
  readonly notes: Readonly<Record<string, string | number | boolean>>
  /** Table bytes at evenly spaced ranks, from the smallest to the largest. */
  readonly sizes: ReadonlyArray<number>
  readonly stages: ReadonlyArray<{ readonly stage: string; readonly seconds: number }>
  /** PackedTables; null if there is no drawing, or they would make the page too large. */
  readonly tables: string | null
  /** Of a sample of pairs; null if a packet went astray. */
  readonly traffic: (LoadFigures & { readonly demands: number }) | null
  /** ArcLoads; null without a drawing or traffic. */
  readonly loads: string | null
}

export interface PageData {
  readonly title: string
  readonly directed: boolean
  readonly nodes: number
  readonly edges: number
  readonly components: number
  readonly fullTable: Readonly<Record<Result["addressing"], FullTable>>
  readonly builds: ReadonlyArray<BuildData>
  readonly skipped: ReadonlyArray<{ readonly label: string; readonly reason: string }>
  readonly limits: Comparison["limits"] | null
  readonly recommendation: Comparison["recommendation"]
  /** A Drawing; null if the graph is too large to draw. */
  readonly drawing: string | null
  readonly version: string
}

export type Drawing = {
  readonly graph: Graph
  /** x and y of each node. */
  readonly positions: Float64Array
  /** How the page improves on them: not at all, keeping edges at their lengths, or by repulsion alone. */
  readonly forces: "none" | "lengths" | "repulsion"
}

/** Node u's table is piece 2u of `bytes`, and its address piece 2u + 1. */
export type PackedTables = {
  readonly bytes: Uint8Array
  readonly start: Uint32Array
}

/** By arc. An undirected graph's edge has its load at the arc from its lower node. */
export type ArcLoads = { readonly load: Float64Array; readonly shortestLoad: Float64Array }
