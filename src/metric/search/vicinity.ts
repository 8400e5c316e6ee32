/**
 * Vicinities: the vicinity of u is its s nearest nodes, u first, in ascending order of (distance, node).
 *
 * All nodes use that one order. So if v is in the vicinity of u, it is in that of every node on a shortest path from u
 * to v, and a packet can follow first ports all the way. That needs one s throughout a component.
 */
import { NONE, sequence } from "../../base/arrays.js"
import type { Graph } from "../../graph/graph.js"
import { MinHeap } from "./heap.js"

/** A node with more ports than this offers its neighbours one at a time. */
const FEW_PORTS = 8

/**
 * Dijkstra's algorithm, in which a hub offers its next nearest neighbour only when the last is settled; or, when all
 * weights are equal, a breadth-first search that keeps the lowest nodes of its last layer. A run looks at no more than
 * s edges of any node. Make one and run it many times.
 */
export class Vicinity {
  /** The size asked for, or that of the component if it is smaller. */
  count = 0
  /** The first `count` values are the members, nearest first. */
  readonly settled: Uint32Array
  /** By node; Infinity outside the vicinity. */
  readonly distance: Float64Array
  /** By member: the centre's lowest port on a shortest path to it; NONE for the centre. */
  readonly port: Uint32Array

  private readonly heap = new MinHeap()
  /** The first `offers` values are the nodes that this run has given a distance. */
  private readonly offered: Uint32Array
  private offers = 0
  /** By hub: the position of its next arc in `lightestFirst`. */
  private readonly cursor: Uint32Array
  /** The hubs that wait for a node to be settled, as linked lists. */
  private readonly firstWaiting: Uint32Array
  private readonly nextWaiting: Uint32Array
  /** Each hub's arcs by (weight, neighbour), sorted when first met. */
  private readonly lightestFirst: Uint32Array
  private readonly isSorted: Uint8Array

  constructor(readonly graph: Graph) {
    const { nodeCount } = graph
    this.settled = new Uint32Array(nodeCount)
    this.distance = new Float64Array(nodeCount).fill(Infinity)
    this.port = new Uint32Array(nodeCount)
    this.offered = new Uint32Array(nodeCount)
    this.cursor = new Uint32Array(nodeCount)
    this.firstWaiting = new Uint32Array(nodeCount)
    this.nextWaiting = new Uint32Array(nodeCount)
    this.lightestFirst = new Uint32Array(graph.uniform ? 0 : graph.head.length)
    this.isSorted = new Uint8Array(graph.uniform ? 0 : nodeCount)
  }

  /** The members, nearest first. Valid until the next run, and the caller may reorder them. */
  nodes(): Uint32Array {
    return this.settled.subarray(0, this.count)
  }

  /** Finds the `size` nearest nodes of `center`; `size` is at least 1. */
  run(center: number, size: number): this {
    for (let at = 0; at < this.count; at++) this.distance[this.settled[at]] = Infinity
    if (this.graph.uniform) this.byLayers(center, size)
    else this.byHeap(center, size)
    return this
  }

  private byLayers(center: number, size: number): void {
    this.settled[0] = center
    this.distance[center] = 0
    this.port[center] = NONE
    this.count = 1
    for (let start = 0; start < this.count && this.count < size; ) {
      const end = this.count
      this.addLayer(start, end, size)
      start = end
    }
  }

  /** Adds the lowest new neighbours of `settled[start..end)`. Neighbours ascend, so a scan ends at one too high. */
  private addLayer(start: number, end: number, size: number): void {
    const { firstArc, head, weight } = this.graph
    const { settled, distance, port } = this
    const there = distance[settled[start]] + weight[0]
    let count = end
    let highest = settled.length
    for (let at = start; at < end; at++) {
      const node = settled[at]
      const first = firstArc[node]
      for (let arc = first, last = Math.min(firstArc[node + 1], first + size); arc < last; arc++) {
        const next = head[arc]
        if (next > highest) break
        const firstPort = at === 0 ? arc - first : port[node]
        if (distance[next] === Infinity) {
          distance[next] = there
          port[next] = firstPort
          settled[count++] = next
        } else if (distance[next] === there && firstPort < port[next]) port[next] = firstPort
      }
      if (count - end < 2 * (size - end)) continue
      count = this.keepLowest(end, count, size)
      highest = settled[size - 1]
    }
    this.count = this.keepLowest(end, count, size)
  }

  /** Sorts the layer `settled[start..end)`, forgets what passes `size`, and returns the new end. */
  private keepLowest(start: number, end: number, size: number): number {
    this.settled.subarray(start, end).sort()
    for (let at = size; at < end; at++) this.distance[this.settled[at]] = Infinity
    return Math.min(end, size)
  }

  private byHeap(center: number, size: number): void {
    const { firstArc } = this.graph
    const { settled, distance, heap, firstWaiting, nextWaiting } = this
    let count = 0
    this.offer(center, 0, NONE)
    while (heap.size > 0) {
      const here = heap.minKey
      const node = heap.pop()
      if (here > distance[node]) continue
      settled[count++] = node
      if (count >= size) break
      for (let hub = firstWaiting[node]; hub !== NONE; ) {
        const following = nextWaiting[hub]
        this.offerNext(hub, here, node)
        hub = following
      }
      if (firstArc[node + 1] - firstArc[node] <= FEW_PORTS) this.offerAll(node)
      else this.startHub(node)
    }
    this.count = count
    this.forgetUnsettled()
  }

  private forgetUnsettled(): void {
    const { distance, offered, settled, count } = this
    const last = settled[count - 1]
    const radius = distance[last]
    for (let at = 0; at < this.offers; at++) {
      const node = offered[at]
      if (distance[node] > radius || (distance[node] === radius && node > last)) distance[node] = Infinity
    }
    this.offers = 0
    this.heap.clear()
  }

  private offer(node: number, there: number, port: number): void {
    const known = this.distance[node]
    if (there < known) {
      if (known === Infinity) {
        this.firstWaiting[node] = NONE
        this.offered[this.offers++] = node
      }
      this.distance[node] = there
      this.port[node] = port
      this.heap.push(there, node)
    } else if (there === known && port < this.port[node]) this.port[node] = port
  }

  private offerAll(node: number): void {
    const { firstArc, head, weight } = this.graph
    const here = this.distance[node]
    const first = firstArc[node]
    for (let arc = first, end = firstArc[node + 1]; arc < end; arc++) {
      this.offer(head[arc], here + weight[arc], here === 0 ? arc - first : this.port[node])
    }
  }

  private startHub(hub: number): void {
    const { firstArc, weight } = this.graph
    if (!this.isSorted[hub]) {
      const arcs = sequence(firstArc[hub], firstArc[hub + 1]).sort((a, b) => weight[a] - weight[b] || a - b)
      this.lightestFirst.set(arcs, firstArc[hub])
      this.isSorted[hub] = 1
    }
    this.cursor[hub] = firstArc[hub]
    this.offerNext(hub, this.distance[hub], hub)
  }

  /** Offers the hub's nearest neighbour that comes after `latest`, the node just settled at distance `reached`. */
  private offerNext(hub: number, reached: number, latest: number): void {
    const { firstArc, head, weight } = this.graph
    const { distance } = this
    for (let at = this.cursor[hub], end = firstArc[hub + 1]; at < end; at++) {
      const arc = this.lightestFirst[at]
      const next = head[arc]
      if (distance[next] < reached || (distance[next] === reached && next <= latest)) continue
      this.offer(next, distance[hub] + weight[arc], distance[hub] === 0 ? arc - firstArc[hub] : this.port[hub])
      this.cursor[hub] = at + 1
      this.nextWaiting[hub] = this.firstWaiting[next]
      this.firstWaiting[next] = hub
      return
    }
  }
}
