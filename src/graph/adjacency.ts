/** From a list of edges to adjacency arrays, by counting sorts alone: linear time, and no comparison of nodes. */
import { accumulate } from "../base/arrays.js"
import type { Graph } from "./graph.js"

export type Adjacency = Pick<Graph, "firstArc" | "head" | "weight">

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

/** Lists each record under its higher end. `head` holds the lower end times 4, plus the directions. */
export function groupByHigherEnd(nodeCount: number, records: EdgeRecords): Adjacency {
  const { source, target, directed } = records
  const firstArc = countHigherEnds(nodeCount, records)
  const next = firstArc.slice()
  const head = new Uint32Array(firstArc[nodeCount])
  const weight = new Float64Array(head.length)
  for (let record = 0; record < source.length; record++) {
    const from = source[record]
    const to = target[record]
    if (from === to) continue
    const arc = next[Math.max(from, to)]++
    head[arc] = (Math.min(from, to) << 2) | (directed[record] === 0 ? BOTH : from < to ? UP : DOWN)
    weight[arc] = records.weight[record]
  }
  return { firstArc, head, weight }
}

function countHigherEnds(nodeCount: number, { source, target }: EdgeRecords): Uint32Array {
  const counts = new Uint32Array(nodeCount + 1)
  for (let record = 0; record < source.length; record++) {
    if (source[record] !== target[record]) counts[Math.max(source[record], target[record]) + 1]++
  }
  return accumulate(counts)
}

/** Keeps the lightest record of each pair, in place, and counts the others. The result lists lower neighbours only. */
export function mergeParallel({ firstArc, head, weight }: Adjacency, merged: Merged): Adjacency {
  const nodeCount = firstArc.length - 1
  // Where a neighbour was last kept, plus one: it belongs to the present node if that is past the node's first arc.
  const keptAt = new Uint32Array(nodeCount)
  // The lightest weight each way, for the neighbours of the present node.
  const up = new Float64Array(nodeCount)
  const down = new Float64Array(nodeCount)
  let kept = 0
  for (let node = 0, arc = 0; node < nodeCount; node++) {
    const first = kept
    for (const end = firstArc[node + 1]; arc < end; arc++) {
      const other = head[arc] >> 2
      const ways = head[arc] & BOTH
      if (keptAt[other] <= first) {
        up[kept - first] = down[kept - first] = Infinity
        head[kept] = other
        keptAt[other] = ++kept
      }
      const port = keptAt[other] - 1 - first
      if ((ways & UP && up[port] < Infinity) || (ways & DOWN && down[port] < Infinity)) merged.parallelEdges++
      if (ways & UP) up[port] = Math.min(up[port], weight[arc])
      if (ways & DOWN) down[port] = Math.min(down[port], weight[arc])
    }
    for (let port = 0; port < kept - first; port++) {
      weight[first + port] = Math.min(up[port], down[port])
      if (Math.max(up[port], down[port]) === Infinity) merged.oneWayArcs++
      else if (up[port] !== down[port]) merged.unequalArcs++
    }
    firstArc[node] = first
  }
  firstArc[nodeCount] = kept
  return { firstArc, head: head.subarray(0, kept), weight: weight.subarray(0, kept) }
}

/** Both arcs of every edge, with each node's neighbours ascending, from lists of lower neighbours in any order. */
export function* mirror(lower: Adjacency): Generator<void, Adjacency> {
  const firstArc = countBothEnds(lower)
  const head = new Uint32Array(2 * lower.head.length)
  const whole = { firstArc, head, weight: new Float64Array(head.length) }
  // Listing edges at their other end, node by node, fills every list in ascending order.
  const firstHigher = firstArc.slice(0, -1)
  for (let node = 0; node < firstHigher.length; node++) {
    firstHigher[node] += lower.firstArc[node + 1] - lower.firstArc[node]
  }
  yield
  listAtOtherEnd(lower, lower.firstArc, whole, firstHigher.slice())
  yield
  listAtOtherEnd(whole, firstHigher, whole, firstArc.slice())
  return whole
}

function countBothEnds({ firstArc, head }: Adjacency): Uint32Array {
  const counts = new Uint32Array(firstArc.length)
  for (let arc = 0; arc < head.length; arc++) counts[head[arc] + 1]++
  for (let node = 1; node < counts.length; node++) counts[node] += firstArc[node] - firstArc[node - 1]
  return accumulate(counts)
}

/** Copies the reverse of each node's arcs from `start[node]` on into `into`, at the places that `next` gives. */
function listAtOtherEnd(from: Adjacency, start: Uint32Array, into: Adjacency, next: Uint32Array): void {
  const { firstArc, head, weight } = from
  for (let node = 0; node < firstArc.length - 1; node++) {
    for (let arc = start[node], end = firstArc[node + 1]; arc < end; arc++) {
      const reverse = next[head[arc]]++
      into.head[reverse] = node
      into.weight[reverse] = weight[arc]
    }
  }
}

/** The same graph with old node `order[u]` as node u; `position` is the inverse of `order`. */
export function renumber(old: Adjacency, order: Uint32Array, position: Uint32Array): Adjacency {
  const firstArc = reorderDegrees(old.firstArc, order)
  const next = firstArc.slice()
  const head = new Uint32Array(old.head.length)
  const weight = new Float64Array(head.length)
  for (let node = 0; node < order.length; node++) {
    for (let arc = old.firstArc[order[node]], end = old.firstArc[order[node] + 1]; arc < end; arc++) {
      const reverse = next[position[old.head[arc]]]++
      head[reverse] = node
      weight[reverse] = old.weight[arc]
    }
  }
  return { firstArc, head, weight }
}

function reorderDegrees(firstArc: Uint32Array, order: Uint32Array): Uint32Array {
  const reordered = new Uint32Array(firstArc.length)
  for (let node = 0; node < order.length; node++) {
    reordered[node + 1] = reordered[node] + firstArc[order[node] + 1] - firstArc[order[node]]
  }
  return reordered
}

/** Arcs are in order of their tails, so the k-th arc into a node comes from the neighbour behind its port k. */
export function reversePorts({ firstArc, head }: Adjacency): Uint32Array {
  const seen = new Uint32Array(firstArc.length)
  const reversePort = new Uint32Array(head.length)
  for (let arc = 0; arc < head.length; arc++) reversePort[arc] = seen[head[arc]]++
  return reversePort
}
