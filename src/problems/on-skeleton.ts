/** How `diameter` and `steiner` run on the simulator, where both work on the skeleton's spanner. */

import { simulateWithSpanner } from "../congest/lenzen-patt-shamir/checked-run.js"
import type { SpannerPart, SpannerSettings } from "../congest/lenzen-patt-shamir/skeleton-spanner.js"
import type { Node, Steps } from "../congest/simulator/model.js"
import { requireSimulable, type Watched, withProgress } from "../congest/simulator/running.js"
import type { Simulation } from "../congest/simulator/simulator.js"
import type { Graph } from "../graph/graph.js"

export interface SkeletonOptions extends Watched {
  /** Of the spanner, which only a simulation uses. */
  readonly k: number
  /** Run on the simulator, and report the cost. */
  readonly simulate?: boolean | undefined
}

const MOST_SIMULATED_NODES = 50_000

export function simulateOnSkeleton<Output extends Pick<SpannerPart, "spanner">>(
  graph: Graph,
  program: (node: Node, settings: SpannerSettings) => Steps<Output>,
  options: SkeletonOptions,
): Promise<Simulation<Output>> {
  requireSimulable(graph, MOST_SIMULATED_NODES, "Leave out --simulate.")
  return withProgress(options, (run) => simulateWithSpanner(graph, program, { ...run, k: options.k }))
}
