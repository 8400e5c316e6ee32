/**
 * The weighted diameter within a factor 2k + 1 (Lenzen and Patt-Shamir, §5.2): the diameter of the skeleton's spanner,
 * plus twice the farthest that any node is from the skeleton. With several components it is the largest of theirs.
 */

import { pacer } from "../base/pause.js"
import { drawLevels } from "../congest/lenzen-patt-shamir/short-range.js"
import {
  EDGE,
  type SpannerPart,
  type SpannerSettings,
  skeletonSpanner,
} from "../congest/lenzen-patt-shamir/skeleton-spanner.js"
import { bfsTree } from "../congest/primitives/bfs-tree.js"
import { boundedPaths } from "../congest/primitives/bounded-paths.js"
import { largest, spread } from "../congest/primitives/broadcast.js"
import type { Cost } from "../congest/simulator/cost.js"
import type { Node, Steps } from "../congest/simulator/model.js"
import { componentCount, components, type Graph, toUserUnits } from "../graph/graph.js"
import { Search } from "../metric/search/dijkstra.js"
import { skeletonShape } from "../schemes/lenzen-patt-shamir/sampling.js"
import { type SpannerEdge, skeletonGraph } from "../schemes/lenzen-patt-shamir/skeleton-graph.js"
import { centralSpanner, type SkeletonOptions, simulateOnSkeleton } from "./on-skeleton.js"

export interface Diameter {
  /** In the user's units: at least the diameter, and at most `factor` times it. */
  readonly estimate: number
  readonly factor: number
  readonly components: number
  readonly simulation: Cost | null
}

export async function diameter(graph: Graph, options: SkeletonOptions): Promise<Diameter> {
  const { estimates, cost } = await (options.simulate ? simulated(graph, options) : central(graph, options))
  const estimate = toUserUnits(graph, highest(estimates))
  return { estimate, factor: 2 * options.k + 1, components: componentCount(graph), simulation: cost }
}

interface Estimates {
  /** One for each component. */
  readonly estimates: ReadonlyArray<number>
  readonly cost: Cost | null
}

function highest(values: Iterable<number>): number {
  let most = 0
  for (const value of values) most = Math.max(most, value)
  return most
}

/** For each skeleton node, the farthest that the spanner leads from it. */
function* eccentricities(skeleton: Uint32Array, edges: ReadonlyArray<SpannerEdge>): Generator<number> {
  const search = new Search(skeletonGraph(skeleton, edges))
  for (let from = 0; from < skeleton.length; from++) {
    const { distance, settled, count } = search.run(from)
    yield distance[settled[count - 1]]
  }
}

async function central(graph: Graph, options: SkeletonOptions): Promise<Estimates> {
  const { hierarchy, edges } = await centralSpanner(graph, options)
  const { node, first } = hierarchy.skeleton
  const across: number[] = []
  const breathe = pacer(options.signal)
  for (const farthest of eccentricities(node, edges)) {
    across.push(farthest)
    await breathe()
  }
  const toSkeleton = hierarchy.cells[0].distance
  const estimates = Array.from(
    components(graph),
    ({ start, end }, at) =>
      highest(across.slice(first[at], first[at + 1])) + 2 * highest(toSkeleton.subarray(start, end)),
  )
  return { estimates, cost: null }
}

/** The tree's root ends with the estimate. */
function* program(node: Node, settings: SpannerSettings): Steps<Pick<SpannerPart, "spanner"> & { estimate: number }> {
  const tree = yield* bfsTree(node)
  const inSkeleton = (yield* drawLevels(node, tree, skeletonShape(settings.k))).level > 0
  const { spanner } = yield* skeletonSpanner(node, tree, inSkeleton, settings)
  yield* spread(node, tree, EDGE)
  node.phase("distance to the skeleton")
  const own = inSkeleton ? { source: 0, marked: true, distance: 0 } : undefined
  const { list } = yield* boundedPaths(node, tree, { own, hops: Infinity, width: 1 })
  const farthest = yield* largest(node, tree, list[0].distance)
  return { spanner, estimate: spanner ? highest(eccentricities(spanner.skeleton, spanner.edges)) + 2 * farthest : 0 }
}

async function simulated(graph: Graph, options: SkeletonOptions): Promise<Estimates> {
  const { outputs, cost } = await simulateOnSkeleton(graph, program, options)
  return { estimates: outputs.map(({ estimate }) => estimate), cost }
}
