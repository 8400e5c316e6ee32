/**
 * The clusters of a row of centres in one search. `../clusters.ts` fills the arrays.
 *
 * A slot is a row of labels, each a distance times `portSpace` plus the first port, so
 * that one minimum decides both. Labels start at the node's limit, so the same minimum confines the search.
 */

import { createBuckets, dequeue, enqueue, isEmpty, keyOf, restart } from "./buckets"
import { allocateRows, below, FAR, fill, fillAtLeast, get, improve, LANES, rowAt, set, untouched } from "./lanes"
import { clearSlots, createSlots, newSlot, reached, slotOf, slots, sortReached } from "./slots"

/** Weights and limits come multiplied by `portSpace`. */
export let firstArc = new StaticArray<u32>(0)
export let head = new StaticArray<u32>(0)
export let weight = new StaticArray<Distance>(0)
export let limit = new StaticArray<Distance>(0)
export const centers = new StaticArray<u32>(LANES)
/** Lane i has the indexes from `i * slots` up to `ends[i]`. */
export let members = new StaticArray<u32>(0)
export let ports = new StaticArray<u32>(0)
/** No lane's limit counts as lower than its floor. */
export const floorOf = new StaticArray<Distance>(LANES)
export const ends = new StaticArray<u32>(LANES)

/** For each slot. A batch whose weights suit the buckets so badly is left to the plain search. */
const MOST_SCANS: u32 = 48

let rows: usize = 0
/** A row of the least limit in each lane, and the largest of them. */
const floors = allocateRows(1)
let highestFloor: Distance = 0
let capacity: u32 = 0

export function prepareClusters(nodes: u32, arcs: u32, mostSlots: u32): void {
  firstArc = untouched<u32>(nodes + 1)
  head = untouched<u32>(arcs)
  weight = untouched<Distance>(arcs)
  limit = untouched<Distance>(nodes)
  capacity = mostSlots
  members = untouched<u32>(capacity * LANES)
  ports = untouched<u32>(capacity * LANES)
  rows = allocateRows(capacity)
  createBuckets(capacity)
  createSlots(nodes, capacity)
}

function row(slot: u32): usize {
  return rowAt(rows, slot)
}

/** The slot of a node, made if need be; -1 if none is left. */
function slotFor(node: u32): i32 {
  if (slotOf[node] > 0) return slotOf[node] - 1
  if (slots === capacity) return -1
  fillAtLeast(row(slots), limit[node], floors)
  return newSlot(node)
}

/** Searches from the first `count` centres. Returns how many nodes it reached, or -1 if they are too many. */
export function search(count: i32): i32 {
  clearSlots()
  fill(floors, 0)
  highestFloor = 0
  for (let lane = 0; lane < count; lane++) {
    set(floors, lane, floorOf[lane])
    highestFloor = max(highestFloor, floorOf[lane])
  }
  restart(meanWeight(count))
  if (leaveCenters(count) && spread()) return slots
  while (!isEmpty()) dequeue()
  return -1
}

/** Of the centres' lightest arcs. It makes a good width for the buckets. */
function meanWeight(count: i32): f64 {
  let total: f64 = 0
  for (let lane = 0; lane < count; lane++) {
    let lightest = FAR
    for (let arc = firstArc[centers[lane]]; arc < firstArc[centers[lane] + 1]; arc++)
      lightest = min(lightest, weight[arc])
    if (lightest < FAR) total += <f64>lightest
  }
  return max<f64>(1, total / count)
}

function leaveCenters(count: i32): bool {
  for (let lane = 0; lane < count; lane++) {
    const first = firstArc[centers[lane]]
    for (let arc = first; arc < firstArc[centers[lane] + 1]; arc++) {
      if (weight[arc] >= max(limit[head[arc]], get(floors, lane))) continue
      const slot = slotFor(head[arc])
      if (slot < 0) return false
      const label = weight[arc] + <Distance>(arc - first)
      set(row(slot), lane, label)
      enqueue(slot, label)
    }
  }
  return true
}

function spread(): bool {
  for (let scans: u32 = 0; !isEmpty(); scans++) {
    if (scans > MOST_SCANS * slots) return false
    const slot = dequeue()
    const nearest = keyOf[slot]
    for (let arc = firstArc[reached[slot]], end = firstArc[reached[slot] + 1]; arc < end; arc++) {
      if (nearest + weight[arc] >= max(limit[head[arc]], highestFloor)) continue
      const next = slotFor(head[arc])
      if (next < 0) return false
      const smallest = improve(row(next), row(slot), weight[arc])
      if (smallest < FAR) enqueue(next, smallest)
    }
  }
  return true
}

const limits = allocateRows(1)

/** Lists each lane's members in ascending order. */
export function listMembers(portMask: u32): void {
  sortReached()
  for (let lane = 0; lane < LANES; lane++) ends[lane] = lane * slots
  for (let at: u32 = 0; at < slots; at++) {
    const node = reached[at]
    const labels = row(slotOf[node] - 1)
    fillAtLeast(limits, limit[node], floors)
    for (let rest = below(labels, limits); rest !== 0; rest &= rest - 1) {
      const lane = <i32>ctz(rest)
      // A centre's own lane may have come back to it.
      if (node === centers[lane]) continue
      const end = ends[lane]++
      members[end] = node
      ports[end] = <u32>(<i64>get(labels, lane)) & portMask
    }
  }
}

/** A member's label in one lane; FAR for any other node. */
export function labelOf(node: u32, lane: i32): Distance {
  if (slotOf[node] === 0) return FAR
  const label = get(row(slotOf[node] - 1), lane)
  return label < max(limit[node], get(floors, lane)) ? label : FAR
}
