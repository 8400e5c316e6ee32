/**
 * The distance sketches of §5.1 as one node's program: k short-range stages, then the spanner of their skeleton, in
 * which each node finds the upper levels by itself. Those levels are the spanner's marked leaders, so where no search
 * was cut off, the spanner has the exact distance to each listed node and the sketches are those of the batch build.
 */
import { indexOfSorted } from "../../base/arrays.js"
import type { Graph } from "../../graph/graph.js"
import { Search } from "../../metric/search/dijkstra.js"
import { sketches } from "../../pipeline/outputs.js"
import { hierarchyOf, raiseLeaders } from "../../schemes/lenzen-patt-shamir/hierarchy.js"
import { SKETCH_LAYOUT } from "../../schemes/lenzen-patt-shamir/oracle.js"
import { sketchShape } from "../../schemes/lenzen-patt-shamir/sampling.js"
import { skeletonGraph } from "../../schemes/lenzen-patt-shamir/skeleton-graph.js"
import {
  bySkeletonNode,
  type Listing,
  skeletonListings,
  writeNodeSketch,
} from "../../schemes/lenzen-patt-shamir/sketch-lists.js"
import type { Sketching } from "../construction.js"
import { bfsTree } from "../primitives/bfs-tree.js"
import type { Node, Steps } from "../simulator/model.js"
import { type SkeletonEstimates, type SpannerRunOptions, simulateWithSpanner } from "./checked-run.js"
import { fromSpanner, type KnownSpanner, type LongRange, longRange } from "./long-range.js"
import { shortRange } from "./short-range.js"
import type { SpannerSettings } from "./skeleton-spanner.js"

type Learned = LongRange & { readonly near: ReadonlyArray<readonly [node: number, distance: number]> }

function* program(node: Node, settings: SpannerSettings): Steps<Learned> {
  const tree = yield* bfsTree(node)
  const short = yield* shortRange(node, tree, sketchShape(settings.k))
  const near = short.lists.flat().map(({ source, distance }) => [source, distance] as const)
  return { ...(yield* longRange(node, tree, short, settings)), near }
}

export async function constructSketches(graph: Graph, options: SpannerRunOptions): Promise<Sketching> {
  const { k } = options
  const { outputs, cost } = await simulateWithSpanner(graph, program, options, (spanner, { leaders }) =>
    throughListings(upperLevels(spanner, leaders, k)),
  )
  return {
    cost,
    sketches: sketches({
      version: 1,
      layout: SKETCH_LAYOUT,
      inputs: {},
      run() {
        const listingsOf = fromSpanner((spanner, { leaders }) => upperLevels(spanner, leaders, k))
        return (block, out) => {
          for (const learned of outputs.slice(block.start, block.end)) {
            const { target, distance } = learned.nearest
            writeNodeSketch(out, learned.near, distance, listingsOf(learned).get(target) as Listing)
          }
        }
      },
    }),
  }
}

/** H_s(k + 1) … H_s(2k) for each skeleton node s in ascending order, by the spanner's distances. */
function upperLevels(
  { skeleton, edges }: KnownSpanner,
  leaders: ReadonlyArray<number>,
  k: number,
): Map<number, Listing> {
  const spanner = skeletonGraph(skeleton, edges)
  const level = new Uint8Array(skeleton.length).fill(k)
  const ranked = leaders.map((leader) => indexOfSorted(skeleton, leader))
  raiseLeaders(level, ranked, skeleton.length, k)
  const hierarchy = hierarchyOf(spanner, sketchShape(k), level)
  const listings = bySkeletonNode(hierarchy, k, [skeletonListings(new Search(spanner), hierarchy, k, 0, 1)])
  const byId = (listing: Listing): Listing => new Map(Array.from(listing, ([at, length]) => [skeleton[at], length]))
  return new Map(Array.from(listings, ([at, listing]) => [skeleton[at], byId(listing)]))
}

/** What the sketches of two skeleton nodes would estimate. The factor's proof needs that within 2k − 1. */
function throughListings(listings: ReadonlyMap<number, Listing>): SkeletonEstimates {
  const all = [...listings.values()]
  return (from) =>
    all.map((other) => {
      let best = Infinity
      for (const [via, distance] of all[from]) best = Math.min(best, distance + (other.get(via) ?? Infinity))
      return best
    })
}
