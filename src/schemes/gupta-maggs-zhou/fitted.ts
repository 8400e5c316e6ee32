/**
 * Constants fitted to the graph. A cluster P may stand for its nodes at s once (1 + τ)·diam(P) ≤ τ·d(s, P). Any nearer,
 * s must hold the children of P. That asks nothing of the boundaries, so one hierarchy is enough.
 */
import { Growable, NONE } from "../../base/arrays.js"
import type { Graph } from "../../graph/graph.js"
import { ClusterExtents } from "../../metric/decompositions/cluster-extents.js"
import { type Hierarchy, nodesOf } from "../../metric/decompositions/hierarchy.js"
import { Search } from "../../metric/search/dijkstra.js"
import type { FittedConstants, Holders } from "./design.js"

/** The values of ρ to try. Below 2 the tables get no smaller. */
export const RATIOS = [2, 3, 4]

/** Searches for a diameter: to compare hierarchies, and for the tables. On roads, twice as many save 1% of the entries. */
const [ROUGH, CLOSE] = [2, 7]
const [PROBES_TO_COMPARE, PROBES_TO_SHARE_OUT] = [16, 48]

/** The greatest distance at which a cluster of this diameter may not yet stand for its nodes. */
const openRadius = (diameter: number, tau: number): number => Math.ceil(diameter + diameter / tau) - 1

export const fittedHolders = ({ reach }: FittedConstants, key: number): Holders => ({
  holds: (_, distance) => distance <= reach[key],
  valid: () => true,
  bounds: () => ({ radius: reach[key] }),
})

/** About how many entries the probes would need together. */
export function roughCost(graph: Graph, hierarchy: Hierarchy, tau: number): number {
  const { parent } = hierarchy
  const extents = new ClusterExtents(graph, hierarchy)
  const open = Float64Array.from(parent, (_, cluster) =>
    cluster < graph.nodeCount ? 0 : openRadius(extents.diameterBound(cluster, ROUGH), tau),
  )
  let entries = 0
  for (const distance of probe(graph, hierarchy, PROBES_TO_COMPARE)) {
    for (const above of parent) if (above !== NONE && distance[above] <= open[above]) entries++
  }
  return entries
}

/**
 * The reaches of the children of the clusters that `wanted` picks. A node within the open radius of a cluster is within
 * that, plus the way to the child from the cluster's farthest node, of each child.
 */
export function childReaches(
  extents: ClusterExtents,
  hierarchy: Hierarchy,
  tau: number,
  wanted: (cluster: number) => boolean,
): { cluster: Uint32Array; reach: Float64Array } {
  const open = new Map<number, number>()
  const cluster = new Growable(Uint32Array)
  const reach = new Growable(Float64Array)
  hierarchy.parent.forEach((above, child) => {
    if (above === NONE || !wanted(above)) return
    const radius = open.get(above) ?? openRadius(extents.diameterBound(above, CLOSE), tau)
    open.set(above, radius)
    cluster.push(child)
    reach.push(radius + extents.farthest(nodesOf(hierarchy, child), above))
  })
  return { cluster: cluster.view(), reach: reach.view() }
}

/** About how many nodes hold each cluster: all of its parent, and its share of the probes. */
export function fittedHolderCounts(graph: Graph, hierarchy: Hierarchy, reach: Float64Array): Float64Array {
  const { parent, size } = hierarchy
  const counts = Float64Array.from(parent, (above) => (above === NONE ? 0 : size[above]))
  const probes = Math.min(PROBES_TO_SHARE_OUT, graph.nodeCount)
  for (const distance of probe(graph, hierarchy, probes)) {
    for (let at = 0; at < counts.length; at++) if (distance[at] <= reach[at]) counts[at] += graph.nodeCount / probes
  }
  return counts
}

/** For each of `count` evenly spread nodes, its distance to every cluster. */
function* probe(graph: Graph, { parent }: Hierarchy, count: number): Generator<Float64Array> {
  const search = new Search(graph)
  const distance = new Float64Array(parent.length)
  for (let index = 0; index < count; index++) {
    distance.fill(Infinity).set(search.run(Math.floor(((index + 0.5) * graph.nodeCount) / count)).distance)
    for (let cluster = 0; cluster < parent.length; cluster++) {
      const above = parent[cluster]
      if (above !== NONE && distance[cluster] < distance[above]) distance[above] = distance[cluster]
    }
    yield distance
  }
}
