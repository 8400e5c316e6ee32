/**
 * The one check that the nodes can't make. A search that is cut off at h hops still gives a good spanner unless some
 * shortest path runs for h hops without meeting the skeleton, and no fast distributed test for that is known to us. So
 * such a spanner is compared with exact distances from outside, and the run is repeated with twice the bound if it fails.
 */
import type { Graph } from "../../graph/graph.js"
import { Search } from "../../metric/search/dijkstra.js"
import { skeletonGraph } from "../../schemes/lenzen-patt-shamir/skeleton-graph.js"
import { afterFailed, type Cost } from "../simulator/cost.js"
import type { Node, Steps } from "../simulator/model.js"
import { type RunOptions, type Simulation, simulate } from "../simulator/simulator.js"
import type { Spanner, SpannerPart, SpannerSettings } from "./skeleton-spanner.js"

export interface SpannerRunOptions extends RunOptions {
  readonly k: number
  readonly reach?: number
}

/** For a skeleton node, what is taken for its distance to each. Both are counted within the skeleton. */
export type SkeletonEstimates = (from: number) => ArrayLike<number>

function alongSpanner({ skeleton, edges }: Spanner): SkeletonEstimates {
  const search = new Search(skeletonGraph(skeleton, edges))
  return (from) => search.run(from).distance
}

/** `estimatesOf` gives what must be within 2k − 1 of the distances, from the output of a component's root. */
export async function simulateWithSpanner<Output extends Pick<SpannerPart, "spanner">>(
  graph: Graph,
  program: (node: Node, settings: SpannerSettings) => Steps<Output>,
  { k, reach: firstReach = 1, ...options }: SpannerRunOptions,
  estimatesOf: (spanner: Spanner, root: Output) => SkeletonEstimates = alongSpanner,
): Promise<Simulation<Output>> {
  const search = new Search(graph)
  let failed: Cost | undefined
  for (let reach = firstReach; ; reach *= 2) {
    const run = await simulate(graph, (node) => program(node, { k, reach }), options)
    const cost = failed ? afterFailed(failed, run.cost) : run.cost
    const holds = run.outputs.every((output) => {
      const { spanner } = output
      return !spanner || spanner.certain || hasStretch(search, spanner, estimatesOf(spanner, output), k)
    })
    if (holds) return { outputs: run.outputs, cost }
    failed = cost
  }
}

function hasStretch(search: Search, { skeleton }: Spanner, estimates: SkeletonEstimates, k: number): boolean {
  return skeleton.every((from, at) => {
    const exact = search.run(from).distance
    const estimate = estimates(at)
    return skeleton.every((to, other) => estimate[other] <= (2 * k - 1) * exact[to])
  })
}
