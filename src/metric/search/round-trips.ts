import type { Graph } from "../../graph/graph.js"
import { Search } from "./dijkstra.js"

/** In a small world, twice the radius is the whole graph. */
const FIRST_WIDENING = 1.2

/**
 * Finds the nodes before a landmark with round trip R and distance D to v, in three bounded searches:
 *
 * 1. Outward, to distances below R − D.
 * 2. Inward, to distances below D, and to those below R − d(v, x) at the nodes x of the first search. Every node
 *    before the landmark is nearer than it in one direction, and so is each on its path. So this finds them all.
 * 3. Outward again, as far as R − d(x, v), which leaves those that have a round trip within R.
 */
export class RoundTripSearch {
  /** After a run it has the distances from the destination, as far as its landmark's. */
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
    const roundTrip = (node: number): number => outward.distance[node] + inward.distance[node]
    const order = (a: number, b: number): number =>
      roundTrip(a) - roundTrip(b) || inward.distance[a] - inward.distance[b]
    const firstMark = (nodes: Uint32Array): number | undefined =>
      nodes.filter((node) => marked[node] === 1 && roundTrip(node) < Infinity).sort(order)[0]
    let radius = Math.max(...[outward, inward].map((search) => search.run(destination, { before: marked }).radius + 1))
    for (let widening = FIRST_WIDENING; ; radius *= widening, widening *= FIRST_WIDENING) {
      outward.run(destination, { radius })
      // Any mark that both searches meet gives a bound, within which the first one lies.
      const some = firstMark(inward.run(destination, { radius }).nodes())
      if (some === undefined) continue
      const members = this.before(destination, roundTrip(some), inward.distance[some])
      const first = firstMark(members)
      return first === undefined ? members : members.filter((node) => order(node, first) < 0)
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
