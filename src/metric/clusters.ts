/** Clusters: the cluster of u is every other node v with d(u, v) < limit[v]. */
import type { Graph } from "../graph/graph.js"
import { Search } from "./search.js"

/** The members in ascending order, and the centre's lowest port on a shortest path to each. Valid during the call. */
export type ClusterVisitor = (center: number, members: Uint32Array, ports: Uint32Array, count: number) => void

/** Visits the cluster of each of `centers`, in order. Centres with close numbers go fastest. */
export type ClusterFinder = (centers: Uint32Array, visit: ClusterVisitor) => void

/**
 * One bounded search a centre. `limit` must change by no more than an edge's weight along any edge, as the distance
 * to a set does: then a cluster holds the shortest paths to its members.
 */
export function clustersBySearch(graph: Graph, limit: Float64Array): ClusterFinder {
  const search = new Search(graph)
  const members = new Uint32Array(graph.nodeCount)
  const ports = new Uint32Array(graph.nodeCount)
  const bounds = { limit }
  return (centers, visit) => {
    for (const center of centers) {
      const count = search.run(center, bounds).count - 1
      for (let at = 0; at < count; at++) members[at] = search.settled[at + 1]
      if (count > 1) members.subarray(0, count).sort()
      for (let at = 0; at < count; at++) ports[at] = search.portFromOrigin[members[at]]
      visit(center, members, ports, count)
    }
  }
}
