/**
 * Ball packings (Konjevod, Richa and Xia, Lemma 3.4): disjoint balls of s nodes each, taken greedily, smallest radius
 * first. If the s nearest nodes of a candidate u lie within r, some ball has radius at most r and its centre within 2r
 * of u. Every node is a candidate while s is below 128. Beyond that a ball has about 64 of them, evenly spaced in the
 * numbering, so that a packing of any size costs a few hundred visits a node.
 */
import { components, type Graph } from "../../graph/graph.js"
import { Search } from "../search/dijkstra.js"
import { Vicinity } from "../search/vicinity.js"

const CANDIDATES_PER_BALL = 64

/** By node. A ball is its centre's vicinity. */
export type Packing = {
  /** At a candidate, the distance to the farthest of its s nearest; else Infinity. */
  readonly radius: Float64Array
  /** The nearest centre, and the distance to it. */
  readonly center: Uint32Array
  readonly distance: Float64Array
}

/** A component of fewer than `size` nodes is one ball. */
export function ballPacking(graph: Graph, size: number): Packing {
  const vicinity = new Vicinity(graph)
  const radius = new Float64Array(graph.nodeCount).fill(Infinity)
  const candidates: number[] = []
  for (const { start, end } of components(graph)) {
    const stride = Math.max(1, Math.floor(Math.min(size, end - start) / CANDIDATES_PER_BALL))
    for (let node = start; node < end; node += stride) {
      const { distance, settled, count } = vicinity.run(node, size)
      radius[node] = distance[settled[count - 1]]
      candidates.push(node)
    }
  }
  const taken = new Uint8Array(graph.nodeCount)
  const centers: number[] = []
  for (const node of candidates.sort((a, b) => radius[a] - radius[b] || a - b)) {
    if (taken[node]) continue
    const ball = vicinity.run(node, size).nodes()
    if (ball.some((member) => taken[member])) continue
    for (const member of ball) taken[member] = 1
    centers.push(node)
  }
  const { origin, distance } = new Search(graph).run(centers)
  return { radius, center: origin, distance }
}
