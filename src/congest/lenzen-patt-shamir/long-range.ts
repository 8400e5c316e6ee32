/** The long-range scheme (§4.3): the spanner is built and told to all, and each node works out the rest by itself. */
import { SkeletonRow, type SpannerEdge, spannerDistances } from "../../schemes/lenzen-patt-shamir/skeleton-graph.js"
import type { Way } from "../../schemes/lenzen-patt-shamir/write-table.js"
import { ByteReader, ByteWriter, sameBytes } from "../../tables/codecs/bytes.js"
import type { BfsTree } from "../primitives/bfs-tree.js"
import { spread } from "../primitives/broadcast.js"
import type { Node, Steps } from "../simulator/model.js"
import { centerOf, type ShortRange, wayOf } from "./short-range.js"
import { EDGE, type Spanner, type SpannerPart, type SpannerSettings, skeletonSpanner } from "./skeleton-spanner.js"

export interface LongRange extends SpannerPart {
  readonly node: number
  /** How many draws of the levels failed. */
  readonly draw: number
  /** The way to the nearest skeleton node. */
  readonly nearest: Way
  /** The marked leaders, in order of rank. */
  readonly leaders: ReadonlyArray<number>
  /** The node's own copy of the spanner: the ends and weight of each edge. */
  readonly heard: Uint8Array
}

export function* longRange(
  node: Node,
  tree: BfsTree,
  { level, draw, lists }: ShortRange,
  settings: SpannerSettings,
): Steps<LongRange> {
  const part = yield* skeletonSpanner(node, tree, level === lists.length, settings)
  const heard = new ByteWriter()
  const edges = part.spanner?.edges.map(({ from, to, weight }) => [from, to, weight])
  yield* spread(node, tree, EDGE, edges, (from, to, weight) => heard.varint(from).varint(to).varint(weight))
  const nearest = wayOf(centerOf(lists[lists.length - 1]))
  return { ...part, node: node.id, draw, nearest, heard: heard.toBytes() }
}

export type KnownSpanner = Pick<Spanner, "skeleton" | "edges">

/** A local step. Nodes that heard the same spanner would come to the same result, so a run of them shares one. */
export function fromSpanner<T>(work: (spanner: KnownSpanner, known: LongRange) => T): (known: LongRange) => T {
  let last: { heard: Uint8Array; result: T } | undefined
  return (known) => {
    const { heard } = known
    if (!last || heard.length === 0 || !sameBytes(heard, last.heard)) {
      last = { heard, result: work(readSpanner(known), known) }
    }
    return last.result
  }
}

function readSpanner({ heard, nearest }: LongRange): KnownSpanner {
  const edges: SpannerEdge[] = []
  for (const reader = new ByteReader(heard); reader.remaining > 0; ) {
    edges.push({ from: reader.varint(), to: reader.varint(), weight: reader.varint() })
  }
  const ends = edges.flatMap(({ from, to }) => [from, to])
  return { skeleton: Uint32Array.from(new Set([nearest.target, ...ends])).sort(), edges }
}

/** Each node's skeleton row, valid until the next call. */
export function rowFinder(): (known: LongRange) => SkeletonRow {
  const blank = fromSpanner(({ skeleton, edges }) => new SkeletonRow(skeleton, spannerDistances(skeleton, edges)))
  return (known) => {
    const row = blank(known).start(known.node)
    for (const { target, distance, port } of [known.nearest, ...known.pointers.values()]) {
      row.addPointer(target, distance, port)
    }
    return row
  }
}
