/** The kernel of simd/sweep.ts with an elimination in it. Both full trees and balls are swept there. */
import { arcsOf, type Direction } from "../../graph/directions.js"
import type { Graph } from "../../graph/graph.js"
import type { Ranking } from "./elimination.js"
import type { Kernel, Shape } from "./kernel.js"

export interface SweepFunctions {
  prepareSweep(nodes: number, upArcs: number, directed: boolean): void
  preparePorts(arcs: number, planes: number): void
  clearSources(): void
  addSource(node: number, lane: number, distance: number): void
  sweep(coreSize: number): void
  addPorts(firstBit: number): void
  addTies(firstBit: number): void
}

export type SweepArrays =
  "firstArc" | "head" | "weight" | "rankOf" | "firstUp" | "upHead" | "upWeight" | "downWeight" | "rows" | "planes"

/** Counts of the graph's nodes and arcs, of the elimination's links, and of the words for ports. */
export type SweepSizes = Readonly<Record<"nodes" | "arcs" | "upArcs" | "planes", number>>

/** The kernel's arrays, with its queue. `ways` is 2 in a directed graph. */
export const sweepShape = ({ nodes, upArcs, arcs, planes }: SweepSizes, ways = 1): Shape => ({
  words: [...Array(5).fill(nodes), upArcs, arcs, planes],
  distances: [nodes, arcs, ...Array(ways).fill(upArcs)],
  rows: [nodes],
})

/** The graph's own arcs are left out if `sizes` has none. */
export function fillSweepKernel(
  kernel: Pick<Kernel<SweepFunctions, SweepArrays>, "call" | "words" | "setArcs" | "setDistances">,
  graph: Graph,
  { rankOf, weights, ...up }: Ranking,
  { nodes, arcs, upArcs, planes }: SweepSizes,
  direction: Direction,
  scale = 1,
): void {
  kernel.call.prepareSweep(nodes, upArcs, weights.length > 1)
  kernel.call.preparePorts(arcs, planes)
  if (arcs > 0) {
    const { firstArc, head, weight } = arcsOf(graph, "outward")
    kernel.setArcs({ firstArc, head, weight }, "firstArc", "head", "weight", scale)
    const headRanks = kernel.words("head", arcs)
    for (let arc = 0; arc < arcs; arc++) headRanks[arc] = rankOf[head[arc]]
  }
  const [climbing, descending] = direction === "outward" ? weights : weights.toReversed()
  kernel.words("rankOf", nodes).set(rankOf)
  kernel.setArcs({ ...up, weight: climbing }, "firstUp", "upHead", "upWeight", scale)
  if (descending) kernel.setDistances("downWeight", descending, scale)
}
