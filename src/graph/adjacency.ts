/**
 * From a list of edges to adjacency arrays, by counting sorts alone: linear time, and no comparison of nodes.
 * First touching memory costs more than sorting in it, so each step writes over arrays that an earlier one is done with.
 */

import { accumulate } from "../base/arrays.js"
import type { ArcSorter } from "./arc-sorter.js"
import type { Adjacency } from "./graph.js"
import { PREFETCHED, prefetchArcs } from "./prefetch.js"

/** Edges as a file lists them. */
export interface EdgeRecords {
  readonly source: Uint32Array
  readonly target: Uint32Array
  readonly weight: Float64Array
  /** `EDGE`, `ARC` or `ROW`. */
  readonly kind: Uint8Array
}

/**
 * A row is a record whose file doesn't say which of the other two it is. In a directed graph it is a two-way street:
 * it also leads back, unless another row or an arc gives the weight of that way.
 */
export const [EDGE, ARC, ROW] = [0, 1, 2]

/** What became of the records that are not an edge of their own. */
export interface Merged {
  loops: number
  /** Records that repeat an earlier one. */
  parallelEdges: number
  /** Pairs of opposite arcs that differ in weight. */
  unequalArcs: number
  /** Arcs with no opposite. */
  oneWayArcs: number
}

/** What became of the records. */
export interface Tallies {
  readonly records: number
  readonly merged: Merged
  readonly rows: RowPairs
  /** Pairs of nodes whose records all have an infinite weight. */
  closed: number
}

/** The pairs of nodes that rows join: in one order only, in both, and of those the ones with unequal weights. */
export interface RowPairs {
  once: number
  bothWays: number
  unequal: number
}

/** A record's flags: it leads to its higher end, or to its lower, or it is a row and counts for both. */
const UP = 1
const DOWN = 2
const EITHER = 4
const FLAG_BITS = 3
const FLAGS = (1 << FLAG_BITS) - 1

/** Arrays that may be written over. */
export type Room = Pick<Adjacency, "head" | "weight">

export const newRoom = (arcs: number): Room => ({ head: new Uint32Array(arcs), weight: new Float64Array(arcs) })

/** Lists each record under its higher end. `head` holds the lower end, shifted to make room for the flags. */
export function groupByHigherEnd(nodeCount: number, records: EdgeRecords, room: Room, sorter: ArcSorter): Adjacency {
  sorter.start({ firstArc: countHigherEnds(nodeCount, records), ...room })
  addRecords(records, sorter)
  return sorter.finish()
}

function addRecords({ source, target, weight, kind }: EdgeRecords, sorter: ArcSorter): void {
  for (let record = 0; record < source.length; record++) {
    const from = source[record]
    const to = target[record]
    const flags = kind[record] === EDGE ? UP | DOWN : (from < to ? UP : DOWN) | (kind[record] === ROW ? EITHER : 0)
    if (from !== to) sorter.add(Math.max(from, to), (Math.min(from, to) << FLAG_BITS) | flags, weight[record])
  }
}

function countHigherEnds(nodeCount: number, { source, target }: EdgeRecords): Uint32Array {
  const counts = new Uint32Array(nodeCount + 1)
  for (let record = 0; record < source.length; record++) {
    if (source[record] !== target[record]) counts[Math.max(source[record], target[record]) + 1]++
  }
  return accumulate(counts)
}

/** Moves grouped records to their lower ends. Going through the higher ends in order leaves each list ascending. */
export function regroupByLowerEnd({ firstArc, head, weight }: Adjacency, room: Room, sorter: ArcSorter): Adjacency {
  sorter.start({ firstArc: countHeads({ firstArc, head }, FLAG_BITS), ...room })
  for (let node = 0; node < firstArc.length - 1; node++) {
    for (let arc = firstArc[node], end = firstArc[node + 1]; arc < end; arc++) {
      sorter.add(head[arc] >> FLAG_BITS, (node << FLAG_BITS) | (head[arc] & FLAGS), weight[arc])
    }
  }
  return sorter.finish()
}

/**
 * Keeps the lightest record of each pair, in place, and counts the others. The result lists higher neighbours only.
 * Given `upWeight`, it keeps the lightest each way, or Infinity: the way up there, and the way down in the result.
 * A pair that is closed both ways is left out.
 */
export function mergeParallel(
  { firstArc, head, weight }: Adjacency,
  tallies: Tallies,
  upWeight?: Float64Array,
): Adjacency {
  const { merged, rows } = tallies
  const nodeCount = firstArc.length - 1
  let kept = 0
  for (let node = 0, arc = 0; node < nodeCount; node++) {
    firstArc[node] = kept
    for (const end = firstArc[node + 1]; arc < end; ) {
      const other = head[arc] >> FLAG_BITS
      // In a directed graph: the ways that have a row or an open arc of their own.
      let written = 0
      for (let next = arc; upWeight && next < end && head[next] >> FLAG_BITS === other; next++) {
        const flags = head[next] & FLAGS
        if (flags & EITHER || (flags !== (UP | DOWN) && weight[next] < Infinity)) written |= flags & (UP | DOWN)
      }
      // The lightest weight each way: of all records, and of the rows as they are written.
      let up = Infinity
      let down = Infinity
      let rowUp = Infinity
      let rowDown = Infinity
      for (; arc < end && head[arc] >> FLAG_BITS === other; arc++) {
        if (weight[arc] === Infinity) continue
        const leadsUp = head[arc] & (written & UP ? UP : UP | EITHER)
        const leadsDown = head[arc] & (written & DOWN ? DOWN : DOWN | EITHER)
        if ((leadsUp && up < Infinity) || (leadsDown && down < Infinity)) merged.parallelEdges++
        if (leadsUp) up = Math.min(up, weight[arc])
        if (leadsDown) down = Math.min(down, weight[arc])
        if ((head[arc] & FLAGS) === (EITHER | UP)) rowUp = Math.min(rowUp, weight[arc])
        if ((head[arc] & FLAGS) === (EITHER | DOWN)) rowDown = Math.min(rowDown, weight[arc])
      }
      if (Math.min(up, down) === Infinity) {
        tallies.closed++
        continue
      }
      head[kept] = other
      if (upWeight) upWeight[kept] = up
      weight[kept++] = upWeight ? down : Math.min(up, down)
      if (Math.max(up, down) === Infinity) merged.oneWayArcs++
      else if (up !== down) merged.unequalArcs++
      if (Math.max(rowUp, rowDown) < Infinity) {
        rows.bothWays++
        if (rowUp !== rowDown) rows.unequal++
      } else if (rowUp !== rowDown) rows.once++
    }
  }
  firstArc[nodeCount] = kept
  return { firstArc, head: head.subarray(0, kept), weight: weight.subarray(0, kept) }
}

/** Both arcs of every edge, with neighbours ascending, from ascending lists of higher ones. The new arcs get `added`. */
export function mirror(
  { firstArc, head, weight }: Adjacency,
  room: Room,
  sorter: ArcSorter,
  added = weight,
): Adjacency {
  sorter.start({ firstArc: countHeads({ firstArc, head }, 0).map((lower, node) => lower + firstArc[node]), ...room })
  for (let node = 0; node < firstArc.length - 1; node++) {
    for (let arc = firstArc[node], end = firstArc[node + 1]; arc < end; arc++) {
      sorter.add(head[arc], node, added[arc])
      sorter.add(node, head[arc], weight[arc])
    }
  }
  return sorter.finish()
}

/** A copy with only the arcs that pass the test. */
export function filterArcs(
  { firstArc, head, weight }: Adjacency,
  keep: (arc: number, tail: number) => boolean,
): Adjacency {
  const kept = { firstArc: new Uint32Array(firstArc.length), ...newRoom(head.length) }
  let count = 0
  for (let node = 0; node < firstArc.length - 1; kept.firstArc[++node] = count) {
    for (let arc = firstArc[node]; arc < firstArc[node + 1]; arc++) {
      if (!keep(arc, node)) continue
      kept.head[count] = head[arc]
      kept.weight[count++] = weight[arc]
    }
  }
  return { firstArc: kept.firstArc, head: kept.head.subarray(0, count), weight: kept.weight.subarray(0, count) }
}

/** Without the arcs of infinite weight. */
export const openArcs = (arcs: Adjacency): Adjacency => filterArcs(arcs, (arc) => arcs.weight[arc] < Infinity)

/** Where each node's arcs would start if all were reversed. The lowest `flagBits` of a head are no part of it. */
function countHeads({ firstArc, head }: Omit<Adjacency, "weight">, flagBits: number): Uint32Array {
  const counts = new Uint32Array(firstArc.length)
  for (let arc = 0; arc < head.length; arc++) counts[(head[arc] >> flagBits) + 1]++
  return accumulate(counts)
}

/**
 * The same links with old node `order[u]` as node u; `position` is the inverse of `order`. Each arc takes the weight
 * of its opposite, which is what sorts them. Spoils `old.head`.
 */
export function renumber(old: Adjacency, order: Uint32Array, position: Uint32Array, sorter: ArcSorter): Adjacency {
  substitute(old.head, position)
  sorter.start({ firstArc: reorderDegrees(old.firstArc, order), ...newRoom(old.head.length) })
  addReversedInOrder(old, order, sorter)
  return sorter.finish()
}

function substitute(nodes: Uint32Array, position: Uint32Array): void {
  for (let at = 0; at < nodes.length; at++) nodes[at] = position[nodes[at]]
}

function addReversedInOrder({ firstArc, head, weight }: Adjacency, order: Uint32Array, sorter: ArcSorter): void {
  for (let node = 0; node < order.length; node++) {
    if (node % PREFETCHED === 0) {
      const to = Math.min(order.length, node + PREFETCHED)
      prefetchArcs(firstArc, head, order, node, to)
      prefetchArcs(firstArc, weight, order, node, to)
    }
    for (let arc = firstArc[order[node]], end = firstArc[order[node] + 1]; arc < end; arc++) {
      sorter.add(head[arc], node, weight[arc])
    }
  }
}

function reorderDegrees(firstArc: Uint32Array, order: Uint32Array): Uint32Array {
  const reordered = new Uint32Array(firstArc.length)
  for (let node = 0; node < order.length; node++) {
    reordered[node + 1] = reordered[node] + firstArc[order[node] + 1] - firstArc[order[node]]
  }
  return reordered
}

/** Arcs are in order of their tails, so the k-th arc into a node comes from the neighbour behind its port k. */
export function reversePorts(
  { firstArc, head }: Adjacency,
  reversePort: Uint32Array = new Uint32Array(head.length),
): Uint32Array {
  const seen = new Uint32Array(firstArc.length)
  for (let arc = 0; arc < head.length; arc++) reversePort[arc] = seen[head[arc]]++
  return reversePort
}
