/** Exact distances between two lists of nodes, by sweeps from the shorter. */
import { asOneComponent, type Direction } from "../../graph/directions.js"
import type { Graph } from "../../graph/graph.js"
import { type DistanceRows, distanceRows } from "./distance-rows.js"
import type { Elimination } from "./elimination.js"

/** Row after row; Infinity where no path leads. A node of -1 has no paths. */
export type MatrixFinder = (sources: Int32Array, targets: Int32Array) => Float64Array

/** Paths may lead from one component to another, so the elimination is one made `across` them. */
export function matrixFinder(graph: Graph, elimination: Elimination): MatrixFinder {
  const whole = asOneComponent(graph)
  const kernels: Partial<Record<Direction, DistanceRows>> = {}
  return (sources, targets) => {
    const matrix = new Float64Array(sources.length * targets.length).fill(Infinity)
    const outward = sources.length <= targets.length
    const direction = outward || !graph.directed ? "outward" : "inward"
    kernels[direction] ??= distanceRows(whole, elimination, direction)
    const found = kernels[direction]
    const { lanes, rankOf, rows, far } = found
    const [starts, ends] = outward ? [sources, targets] : [targets, sources]
    const [startStep, endStep] = outward ? [targets.length, 1] : [1, targets.length]
    // Neighbours in one sweep share most of their search.
    const order = [...starts.keys()].filter((at) => starts[at] >= 0).sort((a, b) => starts[a] - starts[b])
    for (let first = 0; first < order.length; first += lanes) {
      const some = order.slice(first, first + lanes)
      found.run(some.map((at) => Uint32Array.of(starts[at])))
      for (let end = 0; end < ends.length; end++) {
        for (let lane = 0; ends[end] >= 0 && lane < some.length; lane++) {
          const distance = rows[lanes * rankOf[ends[end]] + lane]
          if (distance < far) matrix[startStep * some[lane] + endStep * end] = distance
        }
      }
    }
    return matrix
  }
}
