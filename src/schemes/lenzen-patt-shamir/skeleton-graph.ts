/** The spanner as a graph of its own, and what a node works out from it without communication. */
import { accumulate, indexOfSorted } from "../../base/arrays.js"
import type { Graph } from "../../graph/graph.js"
import { Search } from "../../metric/search/dijkstra.js"

/** A path between two skeleton nodes. */
export interface SpannerEdge {
  readonly from: number
  readonly to: number
  readonly weight: number
}

/** Node i of the result is `skeleton[i]`, which must ascend. It has no names, and counts as one component. */
export function skeletonGraph(skeleton: ArrayLike<number>, edges: ReadonlyArray<SpannerEdge>): Graph {
  const ends = edges.map(({ from, to }) => [indexOfSorted(skeleton, from), indexOfSorted(skeleton, to)])
  const firstArc = new Uint32Array(skeleton.length + 1)
  for (const pair of ends) for (const end of pair) firstArc[end + 1]++
  const next = accumulate(firstArc).slice()
  const head = new Uint32Array(2 * edges.length)
  const weight = new Float64Array(head.length)
  const reversePort = new Uint32Array(head.length)
  ends.forEach(([from, to], edge) => {
    const [out, back] = [next[from]++, next[to]++]
    head[out] = to
    head[back] = from
    weight[out] = weight[back] = edges[edge].weight
    reversePort[out] = back - firstArc[to]
    reversePort[back] = out - firstArc[from]
  })
  return {
    nodeCount: skeleton.length,
    edgeCount: edges.length,
    firstArc,
    head,
    weight,
    reversePort,
    decimals: 0,
    uniform: false,
    componentStart: Uint32Array.of(0, skeleton.length),
    names: { bytes: new Uint8Array(0), start: new Uint32Array(skeleton.length + 1), sorted: new Uint32Array(0) },
    coordinates: new Float64Array(0),
  }
}

/** wd^k for one component's skeleton: row by row, with Infinity where the spanner has no path. */
export function spannerDistances(skeleton: ArrayLike<number>, edges: ReadonlyArray<SpannerEdge>): Float64Array {
  const search = new Search(skeletonGraph(skeleton, edges))
  const distances = new Float64Array(skeleton.length ** 2)
  for (let from = 0; from < skeleton.length; from++) distances.set(search.run(from).distance, from * skeleton.length)
  return distances
}

/**
 * A node's best known way to each skeleton node t: the least d_s + wd^k(s, t) over the skeleton nodes s that it has a
 * pointer to (§4.4). Tables store this row, not the spanner: it decides the same, and is smaller by a factor |S|^(1/k).
 */
export class SkeletonRow {
  readonly estimate: Float64Array
  readonly port: Uint32Array
  private node = 0

  constructor(
    readonly skeleton: ArrayLike<number>,
    private readonly distances: Float64Array,
  ) {
    this.estimate = new Float64Array(skeleton.length)
    this.port = new Uint32Array(skeleton.length)
  }

  /** Begins the row of a node. */
  start(node: number): this {
    this.node = node
    this.estimate.fill(Infinity)
    const own = indexOfSorted(this.skeleton, node)
    if (own >= 0) this.estimate[own] = this.port[own] = 0
    return this
  }

  addPointer(target: number, distance: number, port: number): void {
    const { estimate, distances, port: ports } = this
    const via = indexOfSorted(this.skeleton, target)
    // A way that is no better to its own target is no better to any other.
    if (target === this.node || distance >= estimate[via]) return
    for (let to = 0, at = via * estimate.length; to < estimate.length; to++, at++) {
      if (distance + distances[at] >= estimate[to]) continue
      estimate[to] = distance + distances[at]
      ports[to] = port
    }
  }
}

/** The lightest edge of each pair of nodes, lower end first, in ascending order. */
export function distinctEdges(edges: ReadonlyArray<SpannerEdge>): SpannerEdge[] {
  return edges
    .map((edge) => (edge.from < edge.to ? edge : { from: edge.to, to: edge.from, weight: edge.weight }))
    .sort((a, b) => a.from - b.from || a.to - b.to || a.weight - b.weight)
    .filter(({ from, to }, at, all) => at === 0 || from !== all[at - 1].from || to !== all[at - 1].to)
}
