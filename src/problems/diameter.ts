/**
 * The weighted diameter; with several components, the largest of theirs. Bounding searches mostly settle it exactly.
 * The simulator gets it within a factor 2k + 1 (Lenzen and Patt-Shamir, §5.2): the diameter of the skeleton's spanner,
 * plus twice the farthest that any node is from the skeleton.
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
import { DiameterBounds } from "../metric/diameter-bounds.js"
import { Search } from "../metric/search/dijkstra.js"
import { skeletonShape } from "../schemes/lenzen-patt-shamir/sampling.js"
import { type SpannerEdge, skeletonGraph } from "../schemes/lenzen-patt-shamir/skeleton-graph.js"
import { type SkeletonOptions, simulateOnSkeleton } from "./on-skeleton.js"

export interface DiameterOptions extends SkeletonOptions {
  /** The most searches in each component. A simulation makes none. */
  readonly searches?: number | undefined
}

export interface Diameter {
  /** In the user's units: at least the diameter, and at most `factor` times it. */
  readonly estimate: number
  /** 1 if the estimate is exact. */
  readonly factor: number
  /** At most the diameter. */
  readonly atLeast: number
  /** How many were made, in all components together. */
  readonly searches: number
  readonly components: number
  readonly simulation: Cost | null
}

export const diameter = (graph: Graph, options: DiameterOptions): Promise<Diameter> =>
  (options.simulate ? simulated : searched)(graph, options)

const DEFAULT_SEARCHES = 1000
/** A factor is rounded up to a multiple of one over this, with room for the rounding of products with it. */
const FACTOR_STEPS = 10_000

async function searched(graph: Graph, options: DiameterOptions): Promise<Diameter> {
  const bounds = new DiameterBounds(graph)
  const breathe = pacer(options.signal)
  let searches = 0
  for (const nodes of components(graph)) {
    for (const _ of bounds.measure(nodes, options.searches ?? DEFAULT_SEARCHES)) {
      searches++
      await breathe()
    }
  }
  const { atLeast, atMost } = bounds
  return {
    estimate: toUserUnits(graph, atMost),
    factor: atMost === atLeast ? 1 : Math.min(2, (Math.round((atMost / atLeast) * FACTOR_STEPS) + 1) / FACTOR_STEPS),
    atLeast: toUserUnits(graph, atLeast),
    searches,
    components: componentCount(graph),
    simulation: null,
  }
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

async function simulated(graph: Graph, options: SkeletonOptions): Promise<Diameter> {
  const { outputs, cost } = await simulateOnSkeleton(graph, program, options)
  const estimate = highest(outputs.map((output) => output.estimate))
  const factor = 2 * options.k + 1
  return {
    estimate: toUserUnits(graph, estimate),
    factor,
    atLeast: toUserUnits(graph, Math.ceil(estimate / factor)),
    searches: 0,
    components: componentCount(graph),
    simulation: cost,
  }
}
