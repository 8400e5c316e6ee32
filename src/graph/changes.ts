/** Two versions of one network. A node is the same node if it has the same name. */
import { NONE } from "../base/arrays.js"
import { type Graph, toUserUnits } from "./graph.js"
import { arcTo } from "./lasting.js"
import { compareNames } from "./names.js"

/** For each node of the new graph, what it `was` in the old; for each of the old, what it is `now`. NONE if nothing. */
export type Matching = { readonly was: Uint32Array; readonly now: Uint32Array }

export function matchNodes(old: Graph, graph: Graph): Matching {
  const was = new Uint32Array(graph.nodeCount).fill(NONE)
  const now = new Uint32Array(old.nodeCount).fill(NONE)
  for (let before = 0, after = 0; before < old.nodeCount && after < graph.nodeCount; ) {
    const oldNode = old.names.sorted[before]
    const node = graph.names.sorted[after]
    const order = compareNames(old.names, oldNode, graph.names, node)
    if (order <= 0) before++
    if (order >= 0) after++
    if (order !== 0) continue
    was[node] = oldNode
    now[oldNode] = node
  }
  return { was, now }
}

export interface GraphChanges {
  /** Nodes. */
  readonly added: number
  readonly removed: number
  /** Arcs, if either graph is directed. Those of added and removed nodes count. */
  readonly edges: { readonly added: number; readonly removed: number; readonly reweighed: number }
}

export function graphChanges(old: Graph, graph: Graph, { was }: Matching): GraphChanges {
  const inEdges = !graph.directed && !old.directed
  const size = ({ edgeCount, head }: Graph): number => (inEdges ? edgeCount : head.length)
  let [nodes, edges, reweighed] = [0, 0, 0]
  for (let node = 0; node < graph.nodeCount; node++) {
    if (was[node] === NONE) continue
    nodes++
    for (let arc = graph.firstArc[node]; arc < graph.firstArc[node + 1]; arc++) {
      if (inEdges && graph.head[arc] < node) continue
      const oldArc = arcTo(old, was[node], was[graph.head[arc]])
      if (oldArc === NONE) continue
      edges++
      if (toUserUnits(old, old.weight[oldArc]) !== toUserUnits(graph, graph.weight[arc])) reweighed++
    }
  }
  return {
    added: graph.nodeCount - nodes,
    removed: old.nodeCount - nodes,
    edges: { added: size(graph) - edges, removed: size(old) - edges, reweighed },
  }
}

/** The largest share by which a weight may move when digits are spared for a grain. */
const REROUNDING = 2e-6

/** Whether `old` is this graph as release 0.2.0 stored it, with each weight of 0 as a small length. */
export function lacksOnlyGrain(old: Graph, graph: Graph): boolean {
  const { grain } = graph
  if (grain === undefined || old.grain !== undefined || old.head.length !== graph.head.length) return false
  const { was } = matchNodes(old, graph)
  if (old.nodeCount !== graph.nodeCount || was.includes(NONE)) return false
  for (let node = 0; node < graph.nodeCount; node++) {
    for (let arc = graph.firstArc[node]; arc < graph.firstArc[node + 1]; arc++) {
      const before = old.weight[arcTo(old, was[node], was[graph.head[arc]])]
      const ratio = toUserUnits(old, before) / toUserUnits(graph, graph.weight[arc])
      if (!(graph.weight[arc] < grain ? before === 1 : Math.abs(ratio - 1) <= REROUNDING)) return false
    }
  }
  return true
}
