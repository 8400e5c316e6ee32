/** The two ways in which `diameter` and `steiner` get the skeleton's spanner: on the simulator, or directly. */

import { pause } from "../base/pause.js"
import { simulateWithSpanner } from "../congest/lenzen-patt-shamir/checked-run.js"
import type { SpannerPart, SpannerSettings } from "../congest/lenzen-patt-shamir/skeleton-spanner.js"
import type { Node, Steps } from "../congest/simulator/model.js"
import { requireSimulable, type Watched, withProgress } from "../congest/simulator/running.js"
import type { Simulation } from "../congest/simulator/simulator.js"
import { components, type Graph } from "../graph/graph.js"
import { drawComponent, type Hierarchy, hierarchyOf } from "../schemes/lenzen-patt-shamir/hierarchy.js"
import { samplingKey, skeletonShape } from "../schemes/lenzen-patt-shamir/sampling.js"
import { distinctEdges, type SpannerEdge } from "../schemes/lenzen-patt-shamir/skeleton-graph.js"
import { SpannerTracer } from "../schemes/lenzen-patt-shamir/spanner.js"

export interface SkeletonOptions extends Watched {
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

/** About how many nodes the searches settle between two chances for the process to hear a signal. */
const PATIENCE = 2 ** 21

/** `forced` nodes join the skeleton besides the sample. */
export async function centralSpanner(
  graph: Graph,
  { k, seed, signal }: SkeletonOptions,
  forced: ReadonlySet<number> = new Set(),
): Promise<{ hierarchy: Hierarchy; edges: SpannerEdge[] }> {
  const draw = { shape: skeletonShape(k), key: samplingKey(seed), forced }
  const level = new Uint8Array(graph.nodeCount)
  for (const nodes of components(graph)) drawComponent(draw, nodes, 0, level)
  const hierarchy = hierarchyOf(graph, draw.shape, level)
  const tracer = new SpannerTracer(graph, hierarchy, 1)
  const parts = Math.ceil((k * graph.nodeCount * hierarchy.skeleton.node.length ** (1 / k)) / PATIENCE)
  let edges: SpannerEdge[] = []
  for (let part = 0, distinct = 0; part < parts; part++) {
    tracer.trace({ edge: (edge) => edges.push(edge) }, part, parts)
    // Parts repeat each other's edges, the more so the denser the skeleton.
    if (edges.length > 2 * distinct || part + 1 === parts) {
      edges = distinctEdges(edges)
      distinct = edges.length
    }
    await pause(signal)
  }
  return { hierarchy, edges }
}
