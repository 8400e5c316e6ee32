/** The hubs, and which destinations are too close for the way through them. */
import { accumulate, sequence } from "../../base/arrays.js"
import { componentOf, components, degree, type Graph, portTo } from "../../graph/graph.js"
import { Search } from "../../metric/search/dijkstra.js"
import type { Landmarks, NearestLandmarks } from "../../metric/search/landmarks.js"

const STRETCH = 5
/** Of the hubs. With all of them, routes on Internet graphs are up to 7% longer, and the largest dictionary is smaller. */
const HOLDING = 1 / 4

/** By falling degree in each component. So hub 0 is the node of highest degree, and all others are its neighbours. */
export function chooseHubs(graph: Graph): Landmarks {
  const byDegree = (a: number, b: number): number => degree(graph, b) - degree(graph, a) || a - b
  const chosen = Array.from(components(graph), ({ start, end }) => {
    const center = sequence(start, end).reduce((best, node) => (byDegree(node, best) < 0 ? node : best))
    const neighbors = graph.head.slice(graph.firstArc[center], graph.firstArc[center + 1]).sort(byDegree)
    return [center, ...neighbors.subarray(0, Math.ceil(Math.sqrt(end - start)) - 1)]
  })
  const first = accumulate(Uint32Array.from([[], ...chosen], (nodes) => nodes.length))
  return { node: Uint32Array.from(chosen.flat()), first }
}

/** Only the first hubs hold names. They are neighbours of most others, so the way to them and back is shortest. */
export const holderCount = ({ first }: Landmarks, component: number): number =>
  Math.ceil(HOLDING * (first[component + 1] - first[component]))

/** In a component of this size, where hub 0 has neighbours enough. */
export const mostHolders = (size: number): number => Math.ceil(HOLDING * Math.ceil(Math.sqrt(size)))

export class CloseNodes {
  /** After a call it has the port toward each. */
  readonly search: Search

  constructor(
    private readonly graph: Graph,
    private readonly hubs: Landmarks,
    private readonly nearest: Pick<NearestLandmarks, "distance" | "index">,
    private readonly hashes: Uint32Array,
  ) {
    this.search = new Search(graph)
  }

  /**
   * The nodes that `source` must know by name, since the way through the hubs would break the promise. With r hops from
   * the source to its hub, that way is at most 2r + d + 4, so they lie within r/2 hops, rounded up.
   */
  of(source: number): Uint32Array {
    const { graph, hubs, hashes } = this
    const { distance, index } = this.nearest
    if (distance[source] === 0) return new Uint32Array(0)
    const [hop, component] = [graph.weight[0], componentOf(graph, source)]
    const hub = (number: number): number => hubs.node[hubs.first[component] + number]
    const between = (a: number, b: number): number => (a === b ? 0 : portTo(graph, hub(a), hub(b)) >= 0 ? hop : 2 * hop)
    const search = this.search.run(source, { radius: hop * Math.ceil(distance[source] / hop / 2) })
    return search.nodes().filter((target) => {
      const holder = hashes[target] % holderCount(hubs, component)
      const spare = STRETCH * search.distance[target] - distance[source] - distance[target]
      return (
        target !== source && spare < 4 * hop && between(index[source], holder) + between(holder, index[target]) > spare
      )
    })
  }
}
