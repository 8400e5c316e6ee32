/**
 * The Baswana–Sen spanner of the skeleton, with stretch 2k − 1, and the pointers along its paths (§4.3).
 *
 * In each phase a skeleton node connects to the nearest marked cluster and to every cluster that is nearer. A cluster's
 * distance is counted to its leader: the source's rule, the nearest member, does not give 2k − 1 (see the scheme's
 * page). So one confined search from each leader finds all who connect to it. A path is cut at each skeleton node on
 * it, which shortens no route and makes many paths share their edges.
 */
import { NONE } from "../../base/arrays.js"
import type { Graph } from "../../graph/graph.js"
import { Search } from "../../metric/search/dijkstra.js"
import { type Hierarchy, searchListeners } from "./hierarchy.js"
import type { SpannerEdge } from "./skeleton-graph.js"

export interface SpannerListener {
  edge?(edge: SpannerEdge): void
  /** `node` lies on a path that ends at the skeleton node `target`. */
  pointer?(node: number, target: number, distance: number, port: number): void
}

export class SpannerTracer {
  private readonly search: Search

  constructor(
    private readonly graph: Graph,
    private readonly hierarchy: Hierarchy,
    private readonly skeletonLevel: number,
  ) {
    this.search = new Search(graph)
  }

  /** Reports one of `parts` shares of the spanner. It tells each edge once, but other shares may tell it again. */
  trace(listener: SpannerListener, part = 0, parts = 1): void {
    const { hierarchy, skeletonLevel } = this
    const skeleton = hierarchy.skeleton.node
    const known = new Map<number, Set<number>>()
    const traceTree = (nodes: Uint32Array, port: Uint32Array, distance: Float64Array): void => {
      for (const node of nodes) {
        if (hierarchy.level[node] < skeletonLevel || port[node] === NONE) continue
        const other = this.nextSkeletonNode(node, port)
        const [from, to] = node < other ? [node, other] : [other, node]
        const partners = known.get(from) ?? new Set()
        if (partners.has(to)) continue
        known.set(from, partners.add(to))
        listener.edge?.({ from, to, weight: distance[node] - distance[other] })
        if (listener.pointer) this.pointBothWays(node, other, port, distance, listener.pointer)
      }
    }
    if (part === 0)
      for (const { port, distance } of hierarchy.cells.slice(skeletonLevel)) traceTree(skeleton, port, distance)
    for (let at = part; at < skeleton.length; at += parts) {
      const search = searchListeners(this.search, hierarchy, skeleton[at])
      traceTree(search.nodes(), search.portToOrigin, search.distance)
    }
  }

  private nextSkeletonNode(start: number, port: Uint32Array): number {
    const { firstArc, head } = this.graph
    let node = start
    do node = head[firstArc[node] + port[node]]
    while (this.hierarchy.level[node] < this.skeletonLevel)
    return node
  }

  private pointBothWays(
    start: number,
    end: number,
    port: Uint32Array,
    distance: Float64Array,
    pointer: NonNullable<SpannerListener["pointer"]>,
  ): void {
    const { firstArc, head, reversePort } = this.graph
    for (let node = start; node !== end; ) {
      const arc = firstArc[node] + port[node]
      pointer(node, end, distance[node] - distance[end], port[node])
      node = head[arc]
      pointer(node, start, distance[start] - distance[node], reversePort[arc])
    }
  }
}
