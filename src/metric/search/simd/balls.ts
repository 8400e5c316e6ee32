/**
 * A sweep that stays within each lane's radius. `../balls.ts` explains it.
 *
 * Between searches every row is FAR. A search *wakes* a row by setting it to the limits, so one minimum both relaxes an arc
 * and confines the search.
 */
import { allocateRows, below, copy, FAR, fill, improve, LANES, lower, rowAt, set, tight, untouched } from "./lanes"
import { createMarks, drainMarks, mark } from "./marks"
import { dequeue, enqueue, isEmpty } from "./queue"
import { firstArc, firstUp, head, rankOf, rows, upHead, upWeight, weight } from "./sweep"

export * from "./sweep"

/** By lane: the centre, and the distance that members stay below. */
export const centers = new StaticArray<u32>(LANES)
export const limits = allocateRows(1)
/** Lane i has the indexes from i times what `search` returns up to `ends[i]`. */
export let members = new StaticArray<u32>(0)
export let ports = new StaticArray<u32>(0)
export const ends = new StaticArray<u32>(LANES)

/** By rank: the node, and the eliminated nodes whose links lead up to it. */
let nodeOf = new StaticArray<u32>(0)
let firstDown = new StaticArray<u32>(0)
let downHead = new StaticArray<u32>(0)
/** The ranks that are awake: a bit each, a bit for each word of those, and a list. */
let awake = new StaticArray<u64>(0)
let awakeWords = new StaticArray<u64>(0)
let woken = new StaticArray<u32>(0)
let wokenCount: u32 = 0
/** The nodes that are in some ball, ascending. */
let reached = new StaticArray<u32>(0)
let coreSize: u32 = 0

/** Once the sweep's arrays are filled. */
export function prepareBalls(nodes: u32, core: u32): void {
  coreSize = core
  members = untouched<u32>(nodes * LANES)
  ports = untouched<u32>(nodes * LANES)
  awake = untouched<u64>((nodes >> 6) + 1)
  awakeWords = new StaticArray<u64>((nodes >> 12) + 1)
  woken = untouched<u32>(nodes)
  reached = untouched<u32>(nodes)
  nodeOf = untouched<u32>(nodes)
  createMarks(nodes)
  for (let node: u32 = 0; node < nodes; node++) {
    nodeOf[rankOf[node]] = node
    fill(row(node), FAR)
  }
  listDownward(nodes)
}

function listDownward(nodes: u32): void {
  firstDown = untouched<u32>(nodes + 1)
  downHead = untouched<u32>(firstUp[nodes])
  for (let arc = firstUp[coreSize]; arc < firstUp[nodes]; arc++) firstDown[upHead[arc]]++
  for (let rank: u32 = 0; rank < nodes; rank++) firstDown[rank + 1] += firstDown[rank]
  for (let rank = coreSize; rank < nodes; rank++) {
    for (let arc = firstUp[rank]; arc < firstUp[rank + 1]; arc++) downHead[--firstDown[upHead[arc]]] = rank
  }
}

function row(rank: u32): usize {
  return rowAt(rows, rank)
}

function wake(rank: u32): void {
  const bit = (<u64>1) << (rank & 63)
  if ((awake[rank >> 6] & bit) !== 0) return
  awake[rank >> 6] |= bit
  awakeWords[rank >> 12] |= (<u64>1) << ((rank >> 6) & 63)
  woken[wokenCount++] = rank
  copy(row(rank), limits)
}

/** Finds the balls of the first `count` centres, and lists them. Returns how many nodes they hold together. */
export function search(count: i32): u32 {
  for (let lane = 0; lane < count; lane++) {
    const rank = rankOf[centers[lane]]
    wake(rank)
    set(row(rank), lane, 0)
    enqueue(rank, 0)
  }
  climb()
  const size = descend()
  drainMarks(reached)
  list(size)
  for (; wokenCount > 0; wokenCount--) fill(row(woken[wokenCount - 1]), FAR)
  return size
}

function climb(): void {
  while (!isEmpty()) {
    const rank = dequeue()
    for (let arc = firstUp[rank], end = firstUp[rank + 1]; arc < end; arc++) {
      wake(upHead[arc])
      const smallest = improve(row(upHead[arc]), row(rank), upWeight[arc])
      if (smallest < FAR) enqueue(upHead[arc], smallest)
    }
  }
}

/** Takes the ranks that are awake in order. Each wakes only higher ones, so the bits are read anew at every step. */
function descend(): u32 {
  let size: u32 = 0
  for (let top = 0; top < awakeWords.length; top++) {
    for (; awakeWords[top] !== 0; awakeWords[top] &= awakeWords[top] - 1) {
      const word = (top << 6) + <i32>ctz(awakeWords[top])
      for (; awake[word] !== 0; awake[word] &= awake[word] - 1) size += u32(settle((word << 6) + <u32>ctz(awake[word])))
    }
  }
  return size
}

/** Returns whether the node is in any ball. */
function settle(rank: u32): bool {
  if (rank >= coreSize) {
    for (let arc = firstUp[rank], end = firstUp[rank + 1]; arc < end; arc++)
      lower(row(rank), row(upHead[arc]), upWeight[arc])
  }
  if (below(row(rank), limits) === 0) return false
  for (let arc = firstDown[rank], end = firstDown[rank + 1]; arc < end; arc++) wake(downHead[arc])
  mark(nodeOf[rank])
  return true
}

/** A member's port is its first arc along which the distance falls by the arc's whole weight. A centre has none. */
function list(size: u32): void {
  for (let lane = 0; lane < LANES; lane++) ends[lane] = lane * size
  for (let at: u32 = 0; at < size; at++) {
    const node = reached[at]
    const own = row(rankOf[node])
    let open = below(own, limits)
    for (let first = firstArc[node], arc = first, last = firstArc[node + 1]; arc < last && open !== 0; arc++) {
      const found = open & tight(own, row(head[arc]), weight[arc])
      open ^= found
      for (let rest = found; rest !== 0; rest &= rest - 1) {
        const end = ends[ctz(rest)]++
        members[end] = node
        ports[end] = arc - first
      }
    }
  }
}
