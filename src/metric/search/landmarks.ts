import { lowerBound, NONE } from "../../base/arrays.js"
import { degree, type Graph } from "../../graph/graph.js"
import { Search } from "./dijkstra.js"

/** Chosen nodes, mostly ascending. Those of component c are `node[first[c]..first[c + 1])`; a table numbers them from 0. */
export type Landmarks = { readonly node: Uint32Array; readonly first: Uint32Array }

/** From distinct nodes in any order. */
export function landmarksOf(graph: Graph, nodes: Iterable<number>): Landmarks {
  const node = Uint32Array.from(nodes).sort()
  return { node, first: graph.componentStart.map((start) => lowerBound(node, start)) }
}

/** For each node, about its nearest landmark. */
export type NearestLandmarks = {
  /** d(v, A). */
  readonly distance: Float64Array
  /** The landmark's number within its component. */
  readonly index: Uint32Array
  /** The landmark's port toward the node; 0 for the landmark itself. */
  readonly port: Uint32Array
}

/** One search from all landmarks. Every component must have one. Of equally near landmarks, the lowest node wins. */
export const nearestLandmarks = (graph: Graph, landmarks: Landmarks, search = new Search(graph)): NearestLandmarks =>
  numbered(landmarks, search.run(landmarks.node))

/**
 * The same, but ties go to the landmark of highest degree: more shortest paths pass it, so a route by way of it is
 * less often a detour. The search's origins and ports are changed to match, and still form shortest-path trees.
 */
export function nearestHubs(graph: Graph, landmarks: Landmarks, search = new Search(graph)): NearestLandmarks {
  const { firstArc, head, weight, reversePort } = graph
  const { distance, origin, portToOrigin, portFromOrigin } = search.run(landmarks.node)
  for (const node of search.nodes()) {
    for (let arc = firstArc[node]; arc < firstArc[node + 1]; arc++) {
      const before = head[arc]
      if (origin[before] === origin[node] || distance[before] + weight[arc] !== distance[node]) continue
      if (degree(graph, origin[before]) <= degree(graph, origin[node])) continue
      origin[node] = origin[before]
      portToOrigin[node] = arc - firstArc[node]
      portFromOrigin[node] = distance[before] === 0 ? reversePort[arc] : portFromOrigin[before]
    }
  }
  return numbered(landmarks, search)
}

function numbered({ node, first }: Landmarks, { graph, distance, origin, portFromOrigin }: Search): NearestLandmarks {
  const index = new Uint32Array(graph.nodeCount)
  for (let component = 0; component + 1 < first.length; component++) {
    for (let at = first[component]; at < first[component + 1]; at++) index[node[at]] = at - first[component]
  }
  const port = new Uint32Array(graph.nodeCount)
  for (let v = 0; v < graph.nodeCount; v++) {
    index[v] = index[origin[v]]
    if (portFromOrigin[v] !== NONE) port[v] = portFromOrigin[v]
  }
  return { distance: distance.slice(), index, port }
}
