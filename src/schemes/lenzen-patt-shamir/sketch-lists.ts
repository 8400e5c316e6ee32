/** What a sketch lists. The batch build finds the upper levels in the graph, and a simulated node in the spanner. */
import type { Search } from "../../metric/search/dijkstra.js"
import type { RecordWriter } from "../../tables/record-file.js"
import { type Hierarchy, searchListeners } from "./hierarchy.js"
import { writeSketch } from "./oracle.js"

/** Nodes, each with its distance. */
export type Listing = ReadonlyMap<number, number>

/** `near` is H_v(1) … H_v(k), and `far` what the node's skeleton node lists, which is `toSkeleton` away. */
export function writeNodeSketch(
  out: RecordWriter,
  near: Iterable<readonly [node: number, distance: number]>,
  toSkeleton: number,
  far: Listing,
): void {
  const sketch = new Map<number, number>()
  for (const [other, onward] of far) sketch.set(other, toSkeleton + onward)
  // Exact distances come last, so that they replace estimates.
  for (const [other, distance] of near) sketch.set(other, distance)
  writeSketch(out.table, sketch)
  out.finishNode({ entries: sketch.size })
}

/** Triples: a skeleton node, one that it lists, and their distance. */
export function skeletonListings(
  search: Search,
  hierarchy: Hierarchy,
  k: number,
  part: number,
  parts: number,
): Float64Array {
  const { level, skeleton } = hierarchy
  const triples: number[] = []
  for (let at = part; at < skeleton.node.length; at += parts) {
    const source = skeleton.node[at]
    for (const node of searchListeners(search, hierarchy, source).nodes()) {
      if (level[node] >= k) triples.push(node, source, search.distance[node])
    }
  }
  return Float64Array.from(triples)
}

export function bySkeletonNode(
  { skeleton, cells }: Hierarchy,
  k: number,
  listings: Iterable<Float64Array>,
): Map<number, Listing> {
  const lists = new Map<number, Map<number, number>>()
  for (const node of skeleton.node) {
    lists.set(node, new Map(cells.slice(k).map(({ center, distance }) => [center[node], distance[node]])))
  }
  for (const triples of listings) {
    for (let at = 0; at < triples.length; at += 3) lists.get(triples[at])?.set(triples[at + 1], triples[at + 2])
  }
  return lists
}
