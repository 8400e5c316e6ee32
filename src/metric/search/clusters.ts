/**
 * Clusters in an undirected graph: the cluster of u is every other node v with d(u, v) < limit[v]. Its *bunch* is those with
 * d(u, v) < limit[u]; `withBunch` adds them to the cluster.
 */

import { bitsFor } from "../../base/bits.js"
import { type Graph, largestDegree } from "../../graph/graph.js"
import { Search } from "./dijkstra.js"
import { fitsKernel, Kernel } from "./kernel.js"

/** The members in ascending order, and the centre's lowest port on a shortest path to each. Valid during the call. */
type ClusterVisitor = (center: number, members: Uint32Array, ports: Uint32Array, count: number) => void

/** Visits the cluster of each of `centers`, in order. Centres with close numbers go fastest. */
export type ClusterFinder = (centers: Uint32Array, visit: ClusterVisitor) => void

/**
 * One bounded search a centre. `limit` must change by no more than an edge's weight along any edge, as the distance
 * to a set does: then a cluster holds the shortest paths to its members.
 */
export function clustersBySearch(graph: Graph, limit: Float64Array, { withBunch = false } = {}): ClusterFinder {
  const search = new Search(graph)
  const members = new Uint32Array(graph.nodeCount)
  const ports = new Uint32Array(graph.nodeCount)
  return (centers, visit) => {
    for (const center of centers) {
      const count = search.run(center, { limit, floor: withBunch ? limit[center] : 0 }).count - 1
      for (let at = 0; at < count; at++) members[at] = search.settled[at + 1]
      if (count > 1) members.subarray(0, count).sort()
      for (let at = 0; at < count; at++) ports[at] = search.portFromOrigin[members[at]]
      visit(center, members, ports, count)
    }
  }
}

/** A batch that reaches more nodes than this goes to the plain search. */
const MOST_SLOTS = 1 << 15

interface Functions {
  prepareClusters(nodes: number, arcs: number, mostSlots: number): void
  search(count: number, withBunch: boolean): number
  listMembers(portMask: number): void
}

type Arrays = "firstArc" | "head" | "weight" | "limit" | "centers" | "members" | "ports" | "ends"

/**
 * The same clusters, 16 at a time. Neighbouring centres have nearly the same cluster, so they share the queue, the
 * walk over the arcs and the sorting of members.
 */
export function clusterFinder(graph: Graph, limit: Float64Array, { withBunch = false } = {}): ClusterFinder {
  const { nodeCount, head } = graph
  let largestLimit = 0
  for (let node = 0; node < nodeCount; node++) largestLimit = Math.max(largestLimit, limit[node])
  const portSpace = 2 ** bitsFor(largestDegree(graph))
  const largestLabel = largestLimit * portSpace
  if (!(largestLabel < 2 ** 52 && fitsKernel(nodeCount, head.length)))
    return clustersBySearch(graph, limit, { withBunch })

  const kernel = new Kernel<Functions, Arrays>("clusters", largestLabel)
  const { lanes } = kernel
  const capacity = Math.min(nodeCount, MOST_SLOTS)
  kernel.call.prepareClusters(nodeCount, head.length, capacity)
  kernel.setArcs(graph, "firstArc", "head", "weight", portSpace)
  kernel.setDistances("limit", limit, portSpace)
  const [batch, ends] = [kernel.words("centers", lanes), kernel.words("ends", lanes)]
  const [members, ports] = [kernel.words("members", lanes * capacity), kernel.words("ports", lanes * capacity)]
  let singly: ClusterFinder | undefined

  return (centers, visit) => {
    for (let start = 0; start < centers.length; start += lanes) {
      const some = centers.subarray(start, start + lanes)
      batch.set(some)
      const slots = kernel.call.search(some.length, withBunch)
      if (slots < 0) {
        singly ??= clustersBySearch(graph, limit, { withBunch })
        singly(some, visit)
        continue
      }
      kernel.call.listMembers(portSpace - 1)
      for (let lane = 0, first = 0; lane < some.length; lane++, first += slots) {
        visit(some[lane], members.subarray(first), ports.subarray(first), ends[lane] - first)
      }
    }
  }
}
