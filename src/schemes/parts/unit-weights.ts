import { UsageError } from "../../base/errors.js"
import type { Graph } from "../../graph/graph.js"

export function requireUniformWeights(graph: Graph, subject: string): void {
  if (graph.uniform) return
  throw new UsageError({
    message: `${subject} counts hops, but this graph's edges have different weights.`,
    remedy: "Pass --unweighted to ignore the weights.",
  })
}
