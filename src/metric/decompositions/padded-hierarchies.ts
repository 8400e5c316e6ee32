/**
 * Several hierarchies, so that every small ball lies whole in a cluster of enough of them (Gupta, Maggs and Zhou,
 * Theorem 3.1). They grow together, a level at a time. Level i has Λ = ρ^i lightest edges.
 *
 * Where a ball is cut too often, the roots that cut it are drawn again, as Moser and Tardos do in place of §3.2's
 * exhaustive search. If that does not settle, the level's balls are halved. Single nodes are never cut, so it ends.
 */
import { sequence } from "../../base/arrays.js"
import type { Random } from "../../base/random.js"
import type { Graph } from "../../graph/graph.js"
import { Search } from "../search/dijkstra.js"
import { MinHeap } from "../search/heap.js"
import { Cut, type CutScale } from "./cut-clusters.js"
import { type Hierarchy, HierarchyBuilder } from "./hierarchy.js"
import { type Nets, netPoints } from "./nets.js"

export interface HierarchyShape {
  /** The paper's ρ, from 2. */
  readonly ratio: number
  /** The paper's α, from 1. */
  readonly dimension: number
  /** The paper's m. */
  readonly count: number
  /** The paper's ε: the balls to keep whole at a level have this share of its Λ as their radius. */
  readonly padding: number
  /** In how many hierarchies each such ball must be whole. */
  readonly quorum: number
}

export type PaddedHierarchies = {
  readonly hierarchies: Hierarchy[]
  /** The paper's h: the level at which each component is one cluster. */
  readonly top: number
  /** For each level below the top, the share of Λ that was reached. */
  readonly padding: number[]
  /** For each hierarchy and node, bit i says that the node's ball is whole at level i. Only levels below 32 have one. */
  readonly whole: Uint32Array[]
  /** How many times a root was drawn again. */
  readonly redraws: number
}

/** How often each hierarchy is repaired before the balls are halved. */
const PASSES = 6

/** The paper's m = O(α log α). */
export const hierarchyCount = (dimension: number): number => Math.max(4, Math.ceil(dimension * Math.log2(dimension)))

export function paddedHierarchies(graph: Graph, nets: Nets, shape: HierarchyShape, random: Random): PaddedHierarchies {
  const search = new Search(graph)
  const builders = Array.from({ length: shape.count }, () => new HierarchyBuilder(graph.nodeCount))
  const whole = builders.map(() => new Uint32Array(graph.nodeCount))
  const padding = [shape.padding]
  let redraws = 0
  for (let level = 1; ; level++) {
    const scale = scaleAt(nets, shape, level)
    const drafts = builders.map(({ centerOf }) => new Draft(graph, centerOf, new Cut(search, scale, random)))
    if (!scale.isTop && shape.quorum > 0) {
      padding[level] = shape.padding
      while (!pad(drafts, padding[level] * scale.radius, shape.quorum)) padding[level] /= 2
    }
    drafts.forEach((draft, index) => {
      builders[index].addLevel(level, draft.cut)
      redraws += draft.redraws
      for (let node = 0; level < 32 && node < draft.isWhole.length; node++) {
        whole[index][node] |= draft.isWhole[node] << level
      }
    })
    if (scale.isTop) return { hierarchies: builders.map((each) => each.finish()), top: level, padding, whole, redraws }
  }
}

/** One hierarchy, with no demand on its boundaries. */
export const randomHierarchy = (
  graph: Graph,
  nets: Nets,
  ratio: number,
  dimension: number,
  random: Random,
): Hierarchy =>
  paddedHierarchies(graph, nets, { ratio, dimension, count: 1, padding: 0, quorum: 0 }, random).hierarchies[0]

/** The nets double in radius, so a level takes the coarsest that is fine enough. */
function scaleAt(nets: Nets, { ratio, dimension }: HierarchyShape, level: number): CutScale {
  const edges = ratio ** level
  const isTop = edges >= 2 ** nets.top
  let net = 0
  while (2 ** (net + 1) <= edges / 2) net++
  return { radius: nets.unit * edges, roots: netPoints(nets, isTop ? nets.top : net), isTop, dimension }
}

/** Repairs the hierarchies in turn. Returns whether every ball of this radius ends up whole in a quorum of them. */
function pad(drafts: Draft[], radius: number, quorum: number): boolean {
  for (const draft of drafts) draft.inspect(radius)
  const nodes = sequence(0, drafts[0].isWhole.length)
  const isBad = (node: number): boolean => {
    let missing = quorum
    for (let index = 0; missing > 0 && index < drafts.length; index++) missing -= drafts[index].isWhole[node]
    return missing > 0
  }
  for (let round = 0; ; round++) {
    const bad = nodes.filter(isBad)
    if (bad.length === 0 || round === PASSES * drafts.length) return bad.length === 0
    drafts[round % drafts.length].repair(bad, radius)
  }
}

/** The next level of one hierarchy, while it may still change. */
class Draft {
  /** 1 at the nodes whose balls lie in their own clusters; empty until `inspect`. */
  isWhole: Uint8Array = new Uint8Array(0)
  redraws = 0

  constructor(
    private readonly graph: Graph,
    private readonly centerBelow: Uint32Array,
    readonly cut: Cut,
  ) {}

  inspect(radius: number): void {
    const { owner } = this.cut
    const clusterOf = this.centerBelow.map((center) => owner[center])
    this.isWhole = wholeBalls(this.graph, clusterOf, radius)
  }

  /** Draws again the owners of those of these nodes whose balls this hierarchy cuts. */
  repair(bad: Uint32Array, radius: number): void {
    const roots = new Set<number>()
    for (const node of bad) if (!this.isWhole[node]) roots.add(this.cut.owner[this.centerBelow[node]])
    if (roots.size === 0) return
    this.redraws += roots.size
    this.cut.redraw(Uint32Array.from(roots))
    this.inspect(radius)
  }
}

/** 1 at the nodes that are more than `radius` from every other cluster: one search, inward from all boundaries. */
function wholeBalls({ nodeCount, firstArc, head, weight }: Graph, clusterOf: Uint32Array, radius: number): Uint8Array {
  const isWhole = new Uint8Array(nodeCount).fill(1)
  const heap = new MinHeap()
  for (let node = 0; node < nodeCount; node++) {
    let gap = Infinity
    for (let arc = firstArc[node]; arc < firstArc[node + 1]; arc++) {
      if (weight[arc] < gap && clusterOf[head[arc]] !== clusterOf[node]) gap = weight[arc]
    }
    if (gap <= radius) heap.push(gap, node)
  }
  while (heap.size > 0) {
    const gap = heap.minKey
    const node = heap.pop()
    if (!isWhole[node]) continue
    isWhole[node] = 0
    for (let arc = firstArc[node]; arc < firstArc[node + 1]; arc++) {
      if (isWhole[head[arc]] && gap + weight[arc] <= radius) heap.push(gap + weight[arc], head[arc])
    }
  }
  return isWhole
}
