import type { Random } from "../../base/random.js"
import { unionFind } from "../../base/union-find.js"
import type { Family } from "./family.js"

/** The side of a cell, in units of weight. */
const CELL = 1000
/** The share of the other nearby pairs that are joined, beyond a spanning tree. It gives a mean degree near 2.8. */
const EXTRA_SHARE = 0.4

/**
 * One random point in each cell of a square grid. Points in adjacent cells may be joined: those pairs that form a
 * minimum spanning tree are, which connects the graph, and so are some of the rest.
 */
export const geometric: Family = {
  id: "geometric",
  summary: "Random points in the plane, joined like a road network; weights are rounded distances.",
  draw(outline, nodes, random) {
    const width = Math.ceil(Math.sqrt(nodes))
    const x = Float64Array.from({ length: nodes }, (_, node) => coordinate(node % width, random))
    const y = Float64Array.from({ length: nodes }, (_, node) => coordinate(Math.floor(node / width), random))
    for (let node = 0; node < nodes; node++) outline.place(node, x[node], y[node])
    const join = unionFind(nodes)
    pairsByLength(x, y, width).forEach((pairs, length) => {
      for (const pair of pairs) {
        const node = pair >> 1
        const other = pair & 1 ? node - width : node - 1
        if (join(node, other) || random() < EXTRA_SHARE) outline.edge(other, node, length)
      }
    })
  },
}

const coordinate = (cell: number, random: Random): number => Math.floor(CELL * (cell + random()))

/** Pair 2u is node u and its left neighbour; pair 2u + 1 is u and the node in the row before. */
function pairsByLength(x: Float64Array, y: Float64Array, width: number): number[][] {
  const byLength = Array.from({ length: 3 * CELL }, (): number[] => [])
  const length = (u: number, v: number): number => Math.round(Math.sqrt((x[u] - x[v]) ** 2 + (y[u] - y[v]) ** 2))
  for (let node = 0; node < x.length; node++) {
    if (node % width > 0) byLength[length(node, node - 1)].push(2 * node)
    if (node >= width) byLength[length(node, node - width)].push(2 * node + 1)
  }
  return byLength
}
