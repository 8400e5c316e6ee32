/**
 * Bounds on the diameter that close in search by search, after Takes and Kosters' bounding of eccentricities.
 *
 * A search from s bounds, by the triangle inequality, how far every other node is from its farthest. A node stays
 * _open_ while it may start a path longer than any found. Searches start in turn at the open node that may be the most
 * remote, which raises the lower bound, and at the node that may be the most central, which closes many others.
 * Real networks need a few dozen searches; where all nodes look alike, as on a ring, most of them need their own.
 */
import { type Range, sequence } from "../base/arrays.js"
import { degree, type Graph } from "../graph/graph.js"
import { Search } from "./search/dijkstra.js"

/** Of the largest diameter among the components that it was given, in the graph's integer units. */
export class DiameterBounds {
  /** The length of a shortest path that was found. */
  atLeast = 0
  /** Holds for the components that are finished, and is at most twice `atLeast`. */
  atMost = 0

  private readonly outward: Search
  private readonly inward: Search
  /** By node: at most the distance to its farthest node; Infinity once it was searched from. */
  private readonly lower: Float64Array
  /** By node: no shortest path from it is longer than both this and `atLeast`. */
  private readonly upper: Float64Array

  constructor(private readonly graph: Graph) {
    this.outward = new Search(graph)
    this.inward = graph.directed ? new Search(graph, "inward") : this.outward
    this.lower = new Float64Array(graph.nodeCount)
    this.upper = new Float64Array(graph.nodeCount).fill(Infinity)
  }

  /** Takes in one component, with at least one search and at most `mostSearches`. Yields each one's source. */
  *measure({ start, end }: Range, mostSearches: number): Generator<number> {
    const { lower, upper } = this
    const nodes = sequence(start, end)
    let open = nodes
    for (let done = 0; done < mostSearches && open.length > 0; done++) {
      const source = done % 2 === 0 ? this.best(nodes, lower, -1) : this.best(open, upper, 1)
      this.searchFrom(source, open)
      open = open.filter((node) => upper[node] > this.atLeast)
      yield source
    }
    this.atMost = open.reduce((most, node) => Math.max(most, upper[node]), Math.max(this.atMost, this.atLeast))
  }

  private searchFrom(source: number, open: Uint32Array): void {
    const { outward, inward, lower, upper } = this
    const farthest = ({ distance, settled, count }: Search): number => distance[settled[count - 1]]
    const eccentricity = farthest(outward.run(source))
    if (inward !== outward) inward.run(source)
    this.atLeast = Math.max(this.atLeast, eccentricity, farthest(inward))
    const [from, to] = [outward.distance, inward.distance]
    // Where paths can be reversed, a longer one must also end at an open node.
    const onward = inward === outward ? open.reduce((most, node) => Math.max(most, from[node]), 0) : eccentricity
    for (const node of open) upper[node] = Math.min(upper[node], to[node] + onward)
    for (const node of outward.nodes()) lower[node] = Math.max(lower[node], to[node], eccentricity - from[node])
    lower[source] = Infinity
  }

  /** The node whose value times `sign` is highest, and then the one with the most ports. */
  private best(nodes: Uint32Array, values: Float64Array, sign: number): number {
    const { graph } = this
    return nodes.reduce((winner, node) =>
      (sign * (values[node] - values[winner]) || degree(graph, node) - degree(graph, winner)) > 0 ? node : winner,
    )
  }
}
