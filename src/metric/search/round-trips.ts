import type { Graph } from "../../graph/graph.js"
import { Search } from "./dijkstra.js"

/**
 * Finds the nodes before a landmark with round trip R and distance D to v, in three bounded searches:
 *
 * 1. Outward, to distances below R − D.
 * 2. Inward, to distances below D, and to those below R − d(v, x) at the nodes x of the first search. Every node
 *    before the landmark is nearer than it in one direction, and so is each on its path. So this finds them all.
 * 3. Outward again, as far as R − d(x, v), which leaves those that have a round trip within R.
 */
export class RoundTripSearch {
  readonly outward: Search
  /** After a run it has each member's distance and port to the destination. */
  readonly inward: Search
  private readonly limit: Float64Array

  constructor(graph: Graph) {
    this.outward = new Search(graph)
    this.inward = new Search(graph, "inward")
    this.limit = new Float64Array(graph.nodeCount)
  }

  /** The members, without the destination itself. */
  before(destination: number, roundTrip: number, distance: number): Uint32Array {
    const { outward, inward } = this
    if (roundTrip === 0) return new Uint32Array(0)
    outward.run(destination, { radius: roundTrip - distance - 1 })
    this.complete(inward, outward, destination, roundTrip, distance)
    this.complete(outward, inward, destination, roundTrip + 1, roundTrip - distance + 1)
    return inward.nodes().filter((node) => node !== destination && outward.distance[node] < Infinity)
  }

  /** The nodes before every node marked with a 1. The destination is unmarked, and its component has a mark. */
  beforeAll(destination: number, marked: Uint8Array): Uint32Array {
    const { outward, inward } = this
    const order = (node: number): [number, number] => [
      outward.distance[node] + inward.distance[node],
      inward.distance[node],
    ]
    const firstOf = (nodes: Uint32Array): [number, number] | undefined =>
      Array.from(
        nodes.filter((node) => marked[node] === 1 && outward.distance[node] < Infinity),
        order,
      ).sort((a, b) => a[0] - b[0] || a[1] - b[1])[0]
    for (let marks = 1; ; marks *= 2) {
      for (const search of [outward, inward]) {
        let met = 0
        search.run(destination, { stop: (node) => marked[node] === 1 && ++met === marks })
      }
      // Any mark that both searches meet gives a bound, within which the first one lies.
      const some = firstOf(inward.nodes())
      if (!some) continue
      const members = this.before(destination, ...some)
      const first = firstOf(members)
      return first ? this.before(destination, ...first) : members
    }
  }

  /** Searches below `floor`, and where the other search has been, to round trips below `budget`. */
  private complete(search: Search, other: Search, destination: number, budget: number, floor: number): void {
    const { limit } = this
    for (const node of other.nodes()) limit[node] = budget - other.distance[node]
    search.run(destination, { limit, floor })
    for (const node of other.nodes()) limit[node] = 0
  }
}
