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
  /** 1 for an arc, 0 for an undirected edge. */
  readonly directed: Uint8Array
}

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

const UP = 1
const DOWN = 2
const BOTH = UP | DOWN

/** Arrays that may be written over. */
type Room = Pick<Adjacency, "head" | "weight">

export const newRoom = (arcs: number): Room => ({ head: new Uint32Array(arcs), weight: new Float64Array(arcs) })

/** Lists each record under its higher end. `head` holds the lower end times 4, plus the directions. */
export function groupByHigherEnd(nodeCount: number, records: EdgeRecords, room: Room, sorter: ArcSorter): Adjacency {
  sorter.start({ firstArc: countHigherEnds(nodeCount, records), ...room })
  addRecords(records, sorter)
  return sorter.finish()
}

function addRecords({ source, target, weight, directed }: EdgeRecords, sorter: ArcSorter): void {
  for (let record = 0; record < source.length; record++) {
    const from = source[record]
    const to = target[record]
    const ways = directed[record] === 0 ? BOTH : from < to ? UP : DOWN
    if (from !== to) sorter.add(Math.max(from, to), (Math.min(from, to) << 2) | ways, weight[record])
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
  sorter.start({ firstArc: countHeads({ firstArc, head }, 2), ...room })
  for (let node = 0; node < firstArc.length - 1; node++) {
    for (let arc = firstArc[node], end = firstArc[node + 1]; arc < end; arc++) {
      sorter.add(head[arc] >> 2, (node << 2) | (head[arc] & BOTH), weight[arc])
    }
  }
  return sorter.finish()
}

/** Keeps the lightest record of each pair, in place, and counts the others. The result lists higher neighbours only. */
export function mergeParallel({ firstArc, head, weight }: Adjacency, merged: Merged): Adjacency {
  const nodeCount = firstArc.length - 1
  let kept = 0
  for (let node = 0, arc = 0; node < nodeCount; node++) {
    firstArc[node] = kept
    for (const end = firstArc[node + 1]; arc < end; ) {
      const other = head[arc] >> 2
      // The lightest weight each way.
      let up = Infinity
      let down = Infinity
      for (; arc < end && head[arc] >> 2 === other; arc++) {
        if ((head[arc] & UP && up < Infinity) || (head[arc] & DOWN && down < Infinity)) merged.parallelEdges++
        if (head[arc] & UP) up = Math.min(up, weight[arc])
        if (head[arc] & DOWN) down = Math.min(down, weight[arc])
      }
      head[kept] = other
      weight[kept++] = Math.min(up, down)
      if (Math.max(up, down) === Infinity) merged.oneWayArcs++
      else if (up !== down) merged.unequalArcs++
    }
  }
  firstArc[nodeCount] = kept
  return { firstArc, head: head.subarray(0, kept), weight: weight.subarray(0, kept) }
}

/** Both arcs of every edge, with neighbours ascending, from ascending lists of higher ones. */
export function mirror({ firstArc, head, weight }: Adjacency, room: Room, sorter: ArcSorter): Adjacency {
  sorter.start({ firstArc: countHeads({ firstArc, head }, 0).map((lower, node) => lower + firstArc[node]), ...room })
  for (let node = 0; node < firstArc.length - 1; node++) {
    for (let arc = firstArc[node], end = firstArc[node + 1]; arc < end; arc++) {
      sorter.add(head[arc], node, weight[arc])
      sorter.add(node, head[arc], weight[arc])
    }
  }
  return sorter.finish()
}

/** Where each node's arcs would start if all were reversed. The lowest `flagBits` of a head are no part of it. */
function countHeads({ firstArc, head }: Omit<Adjacency, "weight">, flagBits: number): Uint32Array {
  const counts = new Uint32Array(firstArc.length)
  for (let arc = 0; arc < head.length; arc++) counts[(head[arc] >> flagBits) + 1]++
  return accumulate(counts)
}

/** The same graph with old node `order[u]` as node u; `position` is the inverse of `order`. Spoils `old.head`. */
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
