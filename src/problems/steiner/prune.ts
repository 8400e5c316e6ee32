/** From edges that connect every group to a forest that is no heavier, and has none to spare. */
import { unionFind } from "../../base/union-find.js"
import type { Graph } from "../../graph/graph.js"
import type { SpannerEdge as Edge } from "../../schemes/lenzen-patt-shamir/skeleton-graph.js"
import { Demands, type TerminalCounts, type TerminalGroups } from "./demands.js"

export const totalWeight = (edges: ReadonlyArray<Edge>): number => edges.reduce((sum, { weight }) => sum + weight, 0)

/** The edges of a forest that have part of some group on each side. Leaves are folded into their neighbours. */
export function neededEdges(forest: ReadonlyArray<Edge>, groups: TerminalGroups): Edge[] {
  const demands = new Demands(groups)
  // `edges` is the XOR of the numbers of a node's remaining edges: at a leaf, the one that is left.
  const nodes = new Map<number, { degree: number; edges: number; tally: TerminalCounts }>()
  const stateOf = (node: number): { degree: number; edges: number; tally: TerminalCounts } => {
    const state = nodes.get(node) ?? { degree: 0, edges: 0, tally: demands.tallyOf(node) }
    nodes.set(node, state)
    return state
  }
  forest.forEach(({ from, to }, edge) => {
    for (const state of [stateOf(from), stateOf(to)]) {
      state.degree++
      state.edges ^= edge
    }
  })
  const needed: Edge[] = []
  for (let [node, leaf] of nodes) {
    while (leaf.degree === 1) {
      const edge = forest[leaf.edges]
      if (leaf.tally.size > 0) needed.push(edge)
      node = edge.from === node ? edge.to : edge.from
      const neighbor = stateOf(node)
      neighbor.tally = demands.merge(neighbor.tally, leaf.tally)
      neighbor.edges ^= leaf.edges
      neighbor.degree--
      leaf.degree = 0
      leaf = neighbor
    }
  }
  return needed
}

/** Replaces each connected piece by a minimum spanning tree of its nodes and drops what is not needed, while that helps. */
export function prune(graph: Graph, edges: ReadonlyArray<Edge>, groups: TerminalGroups): Edge[] {
  for (let best = edges; ; ) {
    const forest = neededEdges(respan(graph, best), groups)
    if (totalWeight(forest) === totalWeight(best)) return forest
    best = forest
  }
}

function respan({ nodeCount, firstArc, head, weight }: Graph, edges: ReadonlyArray<Edge>): Edge[] {
  const piece = unionFind(nodeCount)
  for (const { from, to } of edges) piece(from, to)
  const candidates: Edge[] = []
  for (const from of new Set(edges.flatMap((edge) => [edge.from, edge.to]))) {
    for (let arc = firstArc[from]; arc < firstArc[from + 1]; arc++) {
      const to = head[arc]
      if (from < to && piece.find(from) === piece.find(to)) candidates.push({ from, to, weight: weight[arc] })
    }
  }
  const join = unionFind(nodeCount)
  return candidates
    .sort((a, b) => a.weight - b.weight || a.from - b.from || a.to - b.to)
    .filter(({ from, to }) => join(from, to))
}
