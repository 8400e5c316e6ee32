/**
 * A hierarchy's tree without its Steiner points. Each cluster is contracted into the _head_ of one of its children, a
 * single node being its own head, and the other heads hang from that one at their distance in the graph.
 *
 * The head with the fewest children so far is chosen. It has no more than that of the smallest child, which is at most
 * half of the cluster; so where clusters have up to D children, no node gets more than (D − 1) log₂ n.
 */
import { NONE, sequence } from "../base/arrays.js"
import type { Hierarchy } from "../metric/decompositions/hierarchy.js"
import type { Search } from "../metric/search/dijkstra.js"

/** The arrays are by vertex. */
export interface RankedTree {
  /** NONE at a root. */
  readonly parent: Uint32Array
  readonly length: Float64Array
  /** Higher at a parent than at its children. */
  readonly rank: Uint32Array
}

export interface NodeTree extends RankedTree {
  /** By level: the longest path in the tree from a node to the head of a cluster that forms there. */
  readonly height: Float64Array
}

export function nodeTree(search: Search, hierarchy: Hierarchy): NodeTree {
  const { nodeCount } = search.graph
  const parent = new Uint32Array(nodeCount).fill(NONE)
  const length = new Float64Array(nodeCount)
  // The highest cluster that a node heads.
  const rank = sequence(0, nodeCount)
  const height = new Float64Array(hierarchy.level[hierarchy.level.length - 1] + 1)
  const childCount = new Uint32Array(nodeCount)
  const below = new Float64Array(nodeCount)
  const headsIn = Array.from(hierarchy.parent, (_, cluster) => (cluster < nodeCount ? [cluster] : []))
  headsIn.forEach((heads, cluster) => {
    const head = heads.reduce((best, node) => (childCount[node] < childCount[best] ? node : best))
    const others = heads.filter((node) => node !== head)
    const missing = new Set(others)
    if (missing.size > 0) search.run(head, { stop: (node) => missing.delete(node) && missing.size === 0 })
    for (const node of others) {
      parent[node] = head
      length[node] = search.distance[node]
      below[head] = Math.max(below[head], below[node] + length[node])
    }
    childCount[head] += others.length
    rank[head] = cluster
    const level = hierarchy.level[cluster]
    height[level] = Math.max(height[level], below[head])
    if (hierarchy.parent[cluster] !== NONE) headsIn[hierarchy.parent[cluster]].push(head)
  })
  return { parent, length, rank, height }
}
