/** Few clusters of small radius: the dominating set and the exact partition of Peleg and Upfal's Lemmas 4.1 and 4.2. */
import { accumulate, type Range } from "../../base/arrays.js"
import type { Graph } from "../../graph/graph.js"
import { Search } from "../search/dijkstra.js"

/** Disjoint connected sets that cover the graph. The cell led by u is `member[first[u]..first[u + 1])`. */
export type Cells = {
  /** The leader of each node's cell. */
  readonly leader: Uint32Array
  readonly first: Uint32Array
  readonly member: Uint32Array
}

/**
 * Cuts each component of n nodes into at most ⌈n / (hops + 1)⌉ cells, each within `hops` of its leader by paths inside
 * it. The weights must be uniform. O(edges).
 *
 * The depths of a spanning tree fall into hops + 1 classes, and the smallest class leads. So does the root, or nothing
 * would be above the nodes that are shallower than that class.
 */
export function cellsWithin(graph: Graph, hops: number): Cells {
  const { nodeCount, componentStart } = graph
  const tree = new Search(graph).run(componentStart.subarray(0, -1))
  const depthClass = (node: number): number => (tree.distance[node] / graph.weight[0]) % (hops + 1)
  const leader = new Uint32Array(nodeCount).fill(nodeCount)
  for (let component = 0; component + 1 < componentStart.length; component++) {
    const [start, end] = [componentStart[component], componentStart[component + 1]]
    const leading = rarest({ start: start + 1, end }, hops + 1, depthClass)
    for (let node = start; node < end; node++) if (node === start || depthClass(node) === leading) leader[node] = node
  }
  for (const node of tree.nodes()) if (leader[node] !== node) leader[node] = leader[tree.parent(node)]
  return { leader, ...groupByLeader(leader) }
}

/** The class with the fewest of these nodes. */
function rarest({ start, end }: Range, classes: number, classOf: (node: number) => number): number {
  // Depths start at 1, so class 0 is empty when there are fewer nodes than classes.
  if (end - start < classes) return 0
  const sizes = new Uint32Array(classes)
  for (let node = start; node < end; node++) sizes[classOf(node)]++
  return sizes.reduce((best, size, at) => (size < sizes[best] ? at : best), 0)
}

/** The nodes of each leader, in ascending order. */
export function groupByLeader(leader: Uint32Array): Pick<Cells, "first" | "member"> {
  const first = new Uint32Array(leader.length + 1)
  for (const each of leader) first[each + 1]++
  const next = accumulate(first).slice()
  const member = new Uint32Array(leader.length)
  for (let node = 0; node < leader.length; node++) member[next[leader[node]]++] = node
  return { first, member }
}

export const membersOf = ({ first, member }: Pick<Cells, "first" | "member">, leader: number): Uint32Array =>
  member.subarray(first[leader], first[leader + 1])
