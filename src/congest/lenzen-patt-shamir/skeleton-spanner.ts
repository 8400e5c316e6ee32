/**
 * The Baswana–Sen spanner of the skeleton (Algorithms 3 and 4), without ever building the skeleton graph: each phase
 * is one bounded search, in which a cluster is one source. A member starts at its distance from the cluster's leader.
 */
import { NONE } from "../../base/arrays.js"
import { clustersAfter, drawPriority, enoughTries } from "../../schemes/lenzen-patt-shamir/sampling.js"
import { distinctEdges, type SpannerEdge } from "../../schemes/lenzen-patt-shamir/skeleton-graph.js"
import type { Way } from "../../schemes/lenzen-patt-shamir/write-table.js"
import type { BfsTree } from "../primitives/bfs-tree.js"
import { boundedPaths, type Source } from "../primitives/bounded-paths.js"
import { anywhere, gather, largest, spread } from "../primitives/broadcast.js"
import { kind, type Node, type Steps } from "../simulator/model.js"
import { PathReversal } from "./path-reversal.js"

const RANK = kind("skeleton node: id, priority", "count", "count")
export const EDGE = kind("spanner edge: ends, weight", "count", "count", "length")

export interface SpannerSettings {
  readonly k: number
  /** Scales the bound on hops. At 1 it is h, within which a shortest path is all but sure to meet the skeleton. */
  readonly reach: number
}

export interface Spanner {
  /** Ascending. */
  readonly skeleton: Uint32Array
  readonly edges: ReadonlyArray<SpannerEdge>
  /** No search was cut off by the bound on hops, so the stretch is certain. */
  readonly certain: boolean
}

export interface SpannerPart {
  readonly pointers: ReadonlyMap<number, Way>
  /** At the tree's root only. */
  readonly spanner: Spanner | undefined
}

/** It ends with the edges gathered at the root, so `spread` must follow. */
export function* skeletonSpanner(
  node: Node,
  tree: BfsTree,
  inSkeleton: boolean,
  settings: SpannerSettings,
): Steps<SpannerPart & Pick<Ranking, "leaders">> {
  for (let draw = 0; ; draw++) {
    const ranking = yield* rankClusters(node, tree, inSkeleton, settings.k, draw)
    const reversal = new PathReversal(node, tree, inSkeleton)
    const outcome = yield* chooseEdges(node, tree, inSkeleton, settings, ranking, reversal)
    if (!outcome) continue
    const own = (yield* reversal.walkBack()).map(({ from, to, weight }) => [from, to, weight])
    node.phase("spanner broadcast")
    const all = yield* gather(node, tree, EDGE, own)
    const edges = distinctEdges(all.map(([from, to, weight]) => ({ from, to, weight })))
    const spanner = tree.parent === NONE ? { skeleton: ranking.skeleton, edges, ...outcome } : undefined
    return { pointers: reversal.pointers, spanner, leaders: ranking.leaders }
  }
}

interface Ranking {
  readonly skeletonSize: number
  /** The leaders that are marked in the first phase. Each later phase marks the first few. */
  readonly leaders: ReadonlyArray<number>
  /** At the root. */
  readonly skeleton: Uint32Array
}

/** One random order of the skeleton settles the marks of all phases. */
function* rankClusters(node: Node, tree: BfsTree, inSkeleton: boolean, k: number, draw: number): Steps<Ranking> {
  node.phase("cluster marks")
  const own = inSkeleton ? [[node.id, drawPriority(tree.size, (...item) => node.random(...item), draw)]] : []
  const all = (yield* gather(node, tree, RANK, own)).sort((a, b) => a[1] - b[1] || a[0] - b[0])
  const leaders: number[] = []
  yield* spread(node, tree, RANK, k > 1 ? all.slice(0, clustersAfter(all.length, k, 1)) : [], (leader) => {
    leaders.push(leader)
  })
  const skeletonSize = yield* largest(node, tree, all.length)
  return { skeletonSize, leaders, skeleton: Uint32Array.from(all, ([id]) => id).sort() }
}

/** The k phases. Returns nothing if some list filled up before it reached a marked cluster. */
function* chooseEdges(
  node: Node,
  tree: BfsTree,
  inSkeleton: boolean,
  { k, reach }: SpannerSettings,
  { skeletonSize, leaders }: Ranking,
  reversal: PathReversal,
): Steps<{ certain: boolean } | undefined> {
  const hops = Math.ceil(reach * enoughTries(tree.size, 1 / Math.sqrt(tree.size)))
  let cluster: Omit<Source, "marked"> | undefined = inSkeleton ? { source: node.id, distance: 0 } : undefined
  let certain = true
  for (let phase = 1; phase <= k; phase++) {
    node.phase(`spanner ${phase}`)
    const clusters = clustersAfter(skeletonSize, k, phase - 1)
    const marks = phase < k ? clustersAfter(skeletonSize, k, phase) : 0
    const width = Math.min(clusters, enoughTries(tree.size, marks / clusters))
    const own: Source | undefined = cluster && { ...cluster, marked: leaders.slice(0, marks).includes(cluster.source) }
    const { list, ways, settled } = yield* boundedPaths(node, tree, { own, hops, width })
    certain &&= settled

    const chosen = own && !own.marked ? list : []
    const joined = chosen.find(({ marked }) => marked)
    if (width < clusters && (yield* anywhere(node, tree, chosen.length === width && !joined))) return undefined
    node.phase("path reversal")
    const others = chosen.map(({ source }) => source).filter((source) => source !== own?.source)
    yield* reversal.walkOut(ways, others)
    if (!own?.marked) cluster = joined
  }
  return { certain }
}
