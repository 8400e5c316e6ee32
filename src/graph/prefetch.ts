import type { Graph } from "./graph.js"

/** How many nodes to fetch at once. */
export const PREFETCHED = 32

/** Keeps the compiler from dropping the reads. */
const sink = new Float64Array(1)

/**
 * Brings the arcs of `nodes[from..to)` into the cache. A walk over scattered nodes waits for each one's memory in turn;
 * in this short loop the processor waits for many at once.
 */
export function prefetchArcs(
  firstArc: Graph["firstArc"],
  values: Uint32Array | Float64Array,
  nodes: Uint32Array,
  from: number,
  to: number,
): void {
  let sum = 0
  for (let at = from; at < to; at++) {
    const first = firstArc[nodes[at]]
    const last = firstArc[nodes[at] + 1] - 1
    if (last >= first) sum += values[first] + values[(first + last) >>> 1] + values[last]
  }
  sink[0] = sum
}
