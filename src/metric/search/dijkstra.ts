import { NONE } from "../../base/arrays.js"
import { type Arcs, arcsOf, type Direction, opposite } from "../../graph/directions.js"
import type { Graph } from "../../graph/graph.js"
import { MinHeap } from "./heap.js"

/** What confines a search. Sources are always entered. */
export interface SearchBounds {
  /** Enter only nodes at this distance or less. */
  readonly radius?: number
  /** Enter node v only at a distance below `limit[v]`. A limit of 0 keeps a search out of v. */
  readonly limit?: Float64Array
  /** No node's limit counts as lower than this. */
  readonly floor?: number
  /** Enter only nodes that are strictly nearer than every node marked here with a 1. */
  readonly before?: Uint8Array
  /** Called as each node is settled; true ends the search with that node as its last. */
  readonly stop?: (node: number, distance: number) => boolean
}

/**
 * Shortest paths from one source or several: Dijkstra's algorithm, or breadth-first search when all weights are equal.
 * Make one and run it many times: a run costs time only for the nodes that it reaches.
 *
 * Ties have one rule everywhere: of equally near sources the lowest node, then of equally short ways the lowest port.
 * In a directed graph a search stays in its sources' components. Outward it finds distances from the sources, and
 * `portFromOrigin`; inward it finds distances to them, and `portToOrigin`. In an undirected one both are the same.
 * After a run the arrays describe the settled nodes; every other node has distance Infinity.
 */
export class Search {
  /** How many nodes the last run settled. */
  count = 0
  /** The radius that it ended with, which `before` lowers to just short of the nearest mark. */
  radius = Infinity
  /** The first `count` values are the settled nodes, in ascending order of distance. */
  readonly settled: Uint32Array
  readonly distance: Float64Array
  /** The nearest source. */
  readonly origin: Uint32Array
  /** The node's own port toward its origin; NONE at a source. These ports form a shortest-path tree. */
  readonly portToOrigin: Uint32Array
  /** The origin's port toward the node; NONE at a source. */
  readonly portFromOrigin: Uint32Array

  private readonly heap = new MinHeap()
  private readonly arcs: Arcs
  /** The lists that `portToOrigin` is a place in. */
  private readonly backArcs: Arcs

  constructor(
    readonly graph: Graph,
    direction: Direction = "outward",
  ) {
    this.arcs = arcsOf(graph, direction)
    this.backArcs = arcsOf(graph, opposite(direction))
    this.settled = new Uint32Array(graph.nodeCount)
    this.distance = new Float64Array(graph.nodeCount).fill(Infinity)
    this.origin = new Uint32Array(graph.nodeCount)
    this.portToOrigin = new Uint32Array(graph.nodeCount)
    this.portFromOrigin = new Uint32Array(graph.nodeCount)
  }

  /** The settled nodes, valid until the next run. */
  nodes(): Uint32Array {
    return this.settled.subarray(0, this.count)
  }

  /** The next node from `node` toward its origin; NONE at a source. */
  parent(node: number): number {
    const port = this.portToOrigin[node]
    return port === NONE ? NONE : this.backArcs.head[this.backArcs.firstArc[node] + port]
  }

  /** Visits every port that `portToOrigin` could have been, from the lowest, after a run with one source a component. */
  eachTiedPort(node: number, visit: (port: number) => void): void {
    const { firstArc, head, weight } = this.backArcs
    for (let arc = firstArc[node]; arc < firstArc[node + 1]; arc++) {
      if (this.distance[head[arc]] + weight[arc] === this.distance[node]) visit(arc - firstArc[node])
    }
  }

  run(sources: number | ArrayLike<number>, bounds: SearchBounds = {}): this {
    let { radius = Infinity, limit, floor = 0, before, stop } = bounds
    const { firstArc, head, weight, reversePort } = this.arcs
    const { uniform } = this.graph
    const { settled, distance, origin, portToOrigin, portFromOrigin, heap } = this
    let queued = this.start(typeof sources === "number" ? [sources] : sources)
    let count = 0
    while (uniform ? count < queued : heap.size > 0) {
      const here = uniform ? distance[settled[count]] : heap.minKey
      if (here > radius && here > 0) break
      const node = uniform ? settled[count] : heap.pop()
      if (here > distance[node]) continue
      settled[count++] = node
      if (stop?.(node, here)) break
      if (here + (uniform ? weight[0] : 1) > radius) continue
      const first = firstArc[node]
      const source = origin[node]
      for (let arc = first, end = firstArc[node + 1]; arc < end; arc++) {
        const next = head[arc]
        const there = here + weight[arc]
        const known = distance[next]
        if (there > known || there > radius || (limit !== undefined && there >= limit[next] && there >= floor)) continue
        const firstPort = here === 0 ? arc - first : portFromOrigin[node]
        if (there < known || source < origin[next]) {
          origin[next] = source
          portToOrigin[next] = reversePort[arc]
          portFromOrigin[next] = firstPort
          if (there === known) continue
          distance[next] = there
          if (uniform) settled[queued++] = next
          else heap.push(there, next)
          // Weights are whole numbers.
          if (before !== undefined && before[next] === 1) radius = there - 1
        } else if (source === origin[next]) {
          if (reversePort[arc] < portToOrigin[next]) portToOrigin[next] = reversePort[arc]
          if (firstPort < portFromOrigin[next]) portFromOrigin[next] = firstPort
        }
      }
    }
    this.count = count
    this.radius = radius
    this.forgetUnsettled(queued)
    return this
  }

  /** Clears the last run and queues the sources. Returns how many are in the breadth-first queue. */
  private start(sources: ArrayLike<number>): number {
    const { settled, distance } = this
    for (let at = 0; at < this.count; at++) distance[settled[at]] = Infinity
    let queued = 0
    for (let at = 0; at < sources.length; at++) {
      const source = sources[at]
      if (distance[source] === 0) continue
      distance[source] = 0
      this.origin[source] = source
      this.portToOrigin[source] = this.portFromOrigin[source] = NONE
      if (this.graph.uniform) settled[queued++] = source
      else this.heap.push(0, source)
    }
    return queued
  }

  /** After an early stop, takes back the distances of nodes that were still waiting. */
  private forgetUnsettled(queued: number): void {
    const { heap, distance, settled } = this
    for (let at = this.count; at < queued; at++) distance[settled[at]] = Infinity
    while (heap.size > 0) {
      const key = heap.minKey
      const node = heap.pop()
      if (key === distance[node]) distance[node] = Infinity
    }
  }
}
