/**
 * Which clusters of an undirected graph a change can have touched. The others need no search.
 *
 * Call a node *changed* if one of its links is, or its distance to the landmarks. A cluster holds the shortest paths to
 * its members. So if it has no changed node, as its centre or as a member, before the change or after it, then it has
 * the same members and the same shortest paths. The centres whose clusters hold a node are that node's bunch.
 */
import { NONE, sequence } from "../../../base/arrays.js"
import { degree, type Graph } from "../../../graph/graph.js"
import { arcTo } from "../../../graph/lasting.js"
import { Search } from "../../../metric/search/dijkstra.js"
import { MinHeap } from "../../../metric/search/heap.js"
import type { Succession } from "../../../tables/succession.js"

/** Marks the centres with a 1. `toLandmark` is each node's distance to the new landmarks. */
export function disturbedCenters({ old, graph, was, now }: Succession, toLandmark: Float64Array): Uint8Array {
  if (graph.directed) return new Uint8Array(graph.nodeCount).fill(1)
  const before = new Search(old.graph).run(old.landmarks().node).distance
  const isKept = (node: number): boolean => {
    const oldNode = was[node]
    if (oldNode === NONE || before[oldNode] !== toLandmark[node] || degree(old.graph, oldNode) !== degree(graph, node))
      return false
    for (let arc = graph.firstArc[node]; arc < graph.firstArc[node + 1]; arc++) {
      if (old.graph.weight[arcTo(old.graph, oldNode, was[graph.head[arc]])] !== graph.weight[arc]) return false
    }
    return true
  }
  const kept = new Uint8Array(graph.nodeCount).map((_, node) => Number(isKept(node)))
  const disturbed = inBunches(
    graph,
    toLandmark,
    sequence(0, graph.nodeCount).filter((node) => !kept[node]),
  )
  const oldChanged = sequence(0, now.length).filter((oldNode) => now[oldNode] === NONE || !kept[now[oldNode]])
  inBunches(old.graph, before, oldChanged).forEach((marked, oldNode) => {
    if (marked && now[oldNode] !== NONE) disturbed[now[oldNode]] = 1
  })
  return disturbed
}

/** Marks `nodes`, and all that are nearer to one of them than its limit. One search serves them all. */
function inBunches({ nodeCount, firstArc, head, weight }: Graph, limit: Float64Array, nodes: Uint32Array): Uint8Array {
  const marked = new Uint8Array(nodeCount)
  // How much of a limit is left at each node. The most is settled first.
  const left = new Float64Array(nodeCount)
  const heap = new MinHeap()
  const reach = (node: number, rest: number): void => {
    marked[node] = 1
    left[node] = rest
    heap.push(-rest, node)
  }
  for (const node of nodes) reach(node, limit[node])
  while (heap.size > 0) {
    const rest = -heap.minKey
    const node = heap.pop()
    for (let arc = firstArc[node]; rest === left[node] && arc < firstArc[node + 1]; arc++) {
      if (rest - weight[arc] > left[head[arc]]) reach(head[arc], rest - weight[arc])
    }
  }
  return marked
}
