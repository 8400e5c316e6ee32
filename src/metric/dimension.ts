/**
 * An estimate of the doubling dimension α: a ball can be covered by 2^α balls of half its radius.
 *
 * Balls of several sizes around sampled nodes are covered greedily, and α is taken from the size that needs the most
 * on average. So it describes typical balls, which decide the mean table, where the definition takes the worst.
 * The cost does not grow with the graph, but for a few scans of the edges of hubs. A directed graph is first copied
 * with its links two-way.
 */

import { type Random, randomBelow, randomStream, shuffle } from "../base/random.js"
import { asUndirected } from "../graph/directions.js"
import { degree, type Graph } from "../graph/graph.js"
import { Search } from "./search/dijkstra.js"

const BALL_SIZES = [16, 64, 256, 1024, 4096]
const FEWEST_PROBES = 4
const MOST_PROBES = 24
/** No further probe starts once the balls so far have this many arcs. */
const ARC_BUDGET = 2 << 20

/** To one decimal, and a function of the graph alone. A path gives about 2, a road network 4, the Internet 10. */
export function doublingDimension(given: Graph): number {
  const graph = asUndirected(given)
  if (graph.edgeCount === 0) return 0
  const random = randomStream("doubling dimension")
  const search = new Search(graph)
  const gap = new Float64Array(graph.nodeCount)
  const covers = BALL_SIZES.map(() => 0)
  let probes = 0
  for (let arcs = 0; probes < FEWEST_PROBES || (probes < MOST_PROBES && arcs < ARC_BUDGET); probes++) {
    // The end of a random arc: hubs are few, but many routes pass them.
    const center = graph.head[randomBelow(random, graph.head.length)]
    let room = BALL_SIZES[BALL_SIZES.length - 1]
    const nearest = search
      .run(center, { stop: () => --room === 0 })
      .nodes()
      .slice()
    const distances = Float64Array.from(nearest, (node) => search.distance[node])
    for (const node of nearest) arcs += degree(graph, node)
    BALL_SIZES.forEach((size, index) => {
      const ball = nearest.slice(0, size)
      covers[index] += coverSize(search, gap, ball, distances[ball.length - 1] / 2, random)
    })
  }
  return Math.round(10 * Math.log2(Math.max(...covers) / probes)) / 10
}

/** How many balls of this radius a greedy cover of `nodes` takes. `gap` is all 0, which keeps searches inside. */
function coverSize(search: Search, gap: Float64Array, nodes: Uint32Array, radius: number, random: Random): number {
  let count = 0
  for (const node of nodes) gap[node] = Infinity
  for (const center of shuffle(nodes, random)) {
    if (gap[center] <= radius) continue
    count++
    for (const node of search.run(center, { radius, limit: gap }).nodes()) gap[node] = search.distance[node]
  }
  for (const node of nodes) gap[node] = 0
  return count
}
