/** The run of a routing construction, whichever labels its program gives out. */
import type { Graph } from "../../graph/graph.js"
import { type Landmarks, landmarksOf } from "../../metric/search/landmarks.js"
import { routingShape, type Shape } from "../../schemes/lenzen-patt-shamir/sampling.js"
import type { HierarchyParams } from "../../schemes/lenzen-patt-shamir/scheme.js"
import type { Construction } from "../construction.js"
import type { Node, Steps } from "../simulator/model.js"
import { type SpannerRunOptions, simulateWithSpanner } from "./checked-run.js"
import type { LongRange } from "./long-range.js"
import type { SpannerSettings } from "./skeleton-spanner.js"

interface RoutingRun<Learned> extends Pick<Construction, "cost" | "notes"> {
  readonly outputs: ReadonlyArray<Learned>
  readonly skeleton: Landmarks
}

/** The skeleton and the notes are what the roots of all components know together. */
export async function simulateRouting<Learned extends LongRange>(
  graph: Graph,
  program: (node: Node, shape: Shape, settings: SpannerSettings) => Steps<Learned>,
  { k, levels }: HierarchyParams,
  options: Omit<SpannerRunOptions, "k">,
): Promise<RoutingRun<Learned>> {
  const shape = routingShape(k, levels)
  const run = (node: Node, settings: SpannerSettings): Steps<Learned> => program(node, shape, settings)
  const { outputs, cost } = await simulateWithSpanner(graph, run, { ...options, k })
  const roots = outputs.flatMap(({ spanner, draw }) => (spanner ? [{ ...spanner, draw }] : []))
  const skeleton = roots.flatMap((root) => [...root.skeleton])
  const notes = {
    skeletonNodes: skeleton.length,
    spannerEdges: roots.reduce((sum, { edges }) => sum + edges.length, 0),
    redraws: roots.reduce((sum, { draw }) => sum + draw, 0),
  }
  return { outputs, cost, notes, skeleton: landmarksOf(graph, skeleton) }
}
