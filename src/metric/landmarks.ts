import { lowerBound, NONE } from "../base/arrays.js"
import type { Graph } from "../graph/graph.js"
import { Search } from "./search.js"

/** Chosen nodes, ascending. Those of component c are `node[first[c]..first[c + 1])`; a table numbers them from 0. */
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

/** One search from all landmarks. Every component must have one. */
export function nearestLandmarks(
  graph: Graph,
  { node, first }: Landmarks,
  search = new Search(graph),
): NearestLandmarks {
  const { distance, origin, portFromOrigin } = search.run(node)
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
