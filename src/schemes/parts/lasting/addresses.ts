/** A node keeps its address for as long as that names a nearest landmark, and a port on a shortest path from there. */
import { NONE } from "../../../base/arrays.js"
import { componentOf, type Graph } from "../../../graph/graph.js"
import { arcBehind, arcTo, numberOf, portCount, portsOfArcs } from "../../../graph/lasting.js"
import { Search } from "../../../metric/search/dijkstra.js"
import type { NearestLandmarks } from "../../../metric/search/landmarks.js"
import type { RoundTripLandmarks } from "../../../metric/search/round-trip-landmarks.js"
import { RoundTripSearch } from "../../../metric/search/round-trips.js"
import { placeOfKey } from "../../../tables/legend.js"
import { type LandmarkAddress, readAddress } from "../landmarks/router.js"
import type { LastingLandmarks } from "./landmarks.js"
import type { OldTables } from "./old-tables.js"

/** The arcs from a landmark that begin a shortest path to a node; none unless it is one of the node's nearest. */
function wayFinder(
  graph: Graph,
  nearest: NearestLandmarks | RoundTripLandmarks,
): (landmark: number, node: number) => number[] {
  const { distance } = nearest
  const arcsInto = (landmark: number, node: number, search: Search): number[] =>
    Array.from(search.nodes(), (member) => arcTo(graph, landmark, member)).filter(
      (arc) => arc !== NONE && graph.weight[arc] + search.distance[graph.head[arc]] === distance[node],
    )
  if (!("roundTrip" in nearest)) {
    const search = new Search(graph)
    return (landmark, node) => arcsInto(landmark, node, search.run(node, { radius: distance[node] - 1 }))
  }
  const search = new RoundTripSearch(graph)
  return (landmark, node) => {
    search.before(node, nearest.roundTrip[node], distance[node])
    const ties = search.outward.distance[landmark] + distance[node] === nearest.roundTrip[node]
    return ties ? arcsInto(landmark, node, search.inward) : []
  }
}

/** A node's address, given the bytes of its old one. */
export function addressKeeper(
  graph: Graph,
  landmarks: LastingLandmarks,
  nearest: NearestLandmarks,
  oldTables: OldTables,
): (node: number, before: Uint8Array | undefined) => LandmarkAddress {
  const ports = portsOfArcs(graph)
  const placeOf = new Map(Array.from(landmarks.node, (landmark, at) => [landmark, at]))
  const waysFrom = wayFinder(graph, nearest)
  return (node, before) => {
    const address = (place: number, port: number): LandmarkAddress => ({
      node: numberOf(graph, node),
      landmark: landmarks.key[place],
      port,
    })
    const found = landmarks.first[componentOf(graph, node)] + nearest.index[node]
    if (nearest.distance[node] === 0) return address(found, 0)
    const foundPort = ports[graph.firstArc[landmarks.node[found]] + nearest.port[node]]
    if (!before) return address(found, foundPort)

    const { landmark: key, port } = readAddress(before)
    const old = oldTables.landmarks
    const landmark = oldTables.succession.now[old.node[placeOfKey(old, oldTables.componentOf(node), key)]]
    const place = placeOf.get(landmark)
    if (place === undefined || (place === found && port === foundPort)) return address(found, foundPort)
    const ways = waysFrom(landmark, node)
    if (port < portCount(graph, landmark) && ways.includes(arcBehind(graph, landmark, port)))
      return address(place, port)
    return ways.length === 0 ? address(found, foundPort) : address(place, ports[ways[0]])
  }
}
