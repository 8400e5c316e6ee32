import { NONE } from "../../base/arrays.js"
import { asUndirected } from "../../graph/directions.js"
import { components, degree, type Graph } from "../../graph/graph.js"

/**
 * The nodes in the order of a depth-first search that takes the neighbour of least degree first. Each component stays in
 * its range. Dead ends and chains then follow the junction that they hang from, and a walk goes on for as long as it
 * can, so that nodes with close places mostly lie behind one port.
 */
export function depthFirstOrder(given: Graph): Uint32Array {
  const graph = asUndirected(given)
  const { nodeCount, firstArc, head, weight } = graph
  const arcs = head.map((_, arc) => arc)
  for (let node = 0; node < nodeCount; node++) {
    arcs
      .subarray(firstArc[node], firstArc[node + 1])
      .sort((a, b) => degree(graph, head[a]) - degree(graph, head[b]) || weight[a] - weight[b] || a - b)
  }
  const order = new Uint32Array(nodeCount)
  /** For each node on the way down, its next arc; NONE before it is met. */
  const next = new Uint32Array(nodeCount).fill(NONE)
  const way: number[] = []
  let count = 0
  const enter = (node: number): void => {
    order[count++] = node
    next[node] = firstArc[node]
    way.push(node)
  }
  for (const { start } of components(graph)) {
    for (enter(start); way.length > 0; ) {
      const node = way[way.length - 1]
      if (next[node] === firstArc[node + 1]) way.pop()
      else {
        const other = head[arcs[next[node]++]]
        if (next[other] === NONE) enter(other)
      }
    }
  }
  return order
}
