/** How wide the clusters of a hierarchy really are, by distances in the whole graph. */
import type { Graph } from "../../graph/graph.js"
import { Search } from "../search/dijkstra.js"
import { contains, type Hierarchy, nodesOf } from "./hierarchy.js"

export class ClusterExtents {
  private readonly search: Search
  /** Bounds on how far each node of the cluster at hand is from the farthest other one. */
  private readonly atLeast: Float64Array
  private readonly atMost: Float64Array

  constructor(
    graph: Graph,
    private readonly hierarchy: Hierarchy,
  ) {
    this.search = new Search(graph)
    this.atLeast = new Float64Array(graph.nodeCount)
    this.atMost = new Float64Array(graph.nodeCount)
  }

  /** How far the farthest node of `cluster` is from the nearest of `sources`. */
  farthest(sources: number | Uint32Array, cluster: number): number {
    const { search, hierarchy } = this
    let missing = hierarchy.size[cluster]
    search.run(sources, { stop: (node) => contains(hierarchy, cluster, node) && --missing === 0 })
    return search.distance[search.settled[search.count - 1]]
  }

  /**
   * At least the cluster's diameter and at most twice it. Each search bounds every node's eccentricity by the triangle
   * inequality; they start in turn at the node that may be the most remote and the one that may be the most central.
   */
  diameterBound(cluster: number, mostSearches: number): number {
    const { search, atLeast, atMost } = this
    const nodes = nodesOf(this.hierarchy, cluster)
    for (const node of nodes) {
      atLeast[node] = 0
      atMost[node] = Infinity
    }
    let [lower, remote, central] = [0, nodes[0], nodes[0]]
    for (let round = 0; round < mostSearches && lower < atMost[remote]; round++) {
      const eccentricity = this.farthest(round % 2 === 0 ? central : remote, cluster)
      lower = Math.max(lower, eccentricity)
      for (const node of nodes) {
        atLeast[node] = Math.max(atLeast[node], search.distance[node], eccentricity - search.distance[node])
        atMost[node] = Math.min(atMost[node], eccentricity + search.distance[node])
      }
      for (const node of nodes) {
        if (atMost[node] > atMost[remote]) remote = node
        if (atLeast[node] < atLeast[central]) central = node
      }
    }
    return atMost[remote]
  }
}
