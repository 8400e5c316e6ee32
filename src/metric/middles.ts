/** A node near the middle of each component, from four searches of the whole graph. */
import { components, degree, type Graph } from "../graph/graph.js"
import { Search } from "./search/dijkstra.js"

/** By component. */
export type Middles = {
  readonly node: Uint32Array
  /** The distance from that node to the farthest. */
  readonly radius: Float64Array
}

/** Finds two far-apart nodes, then the node nearest to the farther of them; on a tie, the one with more ports. */
export function approximateMiddles(graph: Graph): Middles {
  const search = new Search(graph)
  const { distance } = search
  const farthest = (sources: Uint32Array): Uint32Array => {
    search.run(sources)
    return best(graph, (node) => distance[node])
  }
  const otherEnd = farthest(farthest(graph.componentStart.subarray(0, -1)))
  const fromOneEnd = distance.slice()
  search.run(otherEnd)
  const node = best(graph, (each) => -Math.max(distance[each], fromOneEnd[each]))
  return { node, radius: Float64Array.from(farthest(node), (each) => distance[each]) }
}

/** The node of each component with the highest score, and then the most ports. */
const best = (graph: Graph, score: (node: number) => number): Uint32Array =>
  Uint32Array.from(components(graph), ({ start, end }) => {
    let winner = start
    for (let node = start + 1; node < end; node++) {
      if ((score(node) - score(winner) || degree(graph, node) - degree(graph, winner)) > 0) winner = node
    }
    return winner
  })
