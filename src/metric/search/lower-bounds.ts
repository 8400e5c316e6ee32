/** Lower bounds on distances, from every node's distance to a few beacons on the rim (Goldberg and Harrelson, 2005). */
import type { Graph } from "../../graph/graph.js"
import { distanceRows } from "./distance-rows.js"
import type { Elimination } from "./elimination.js"

/** Between two ranks of the elimination. Outside the largest component it is 0. */
export type LowerBound = (from: number, to: number) => number

export function lowerBounds(graph: Graph, elimination: Elimination): LowerBound {
  const found = distanceRows(graph, elimination, "inward")
  const { lanes, rankOf, rows } = found
  if (rankOf !== elimination.ranking?.rankOf) return () => 0
  const size = graph.componentStart[1]
  const beacons = Array.from({ length: lanes }, (_, lane) => Uint32Array.of(Math.floor(((lane + 0.5) * size) / lanes)))
  found.run(beacons)
  // Each moves, within its cell, to the node that is farthest from them all.
  const farthest = new Float64Array(lanes)
  for (let node = 0; node < size; node++) {
    const row = lanes * rankOf[node]
    let [sum, nearest] = [0, 0]
    for (let lane = 0; lane < lanes; lane++) {
      sum += rows[row + lane]
      if (rows[row + lane] < rows[row + nearest]) nearest = lane
    }
    if (sum <= farthest[nearest]) continue
    farthest[nearest] = sum
    beacons[nearest][0] = node
  }
  found.run(beacons)
  const symmetric = !graph.directed
  return (from, to) => {
    let bound = 0
    for (let lane = 0; lane < lanes; lane++) {
      const gap = rows[lanes * from + lane] - rows[lanes * to + lane]
      if (gap > bound) bound = gap
      else if (symmetric && -gap > bound) bound = -gap
    }
    return bound
  }
}
