/**
 * The round-trip bunches of a row of destinations. `../bunches.ts` explains the three passes and fills the arrays.
 *
 * A slot has two rows: the node's distance from each lane's destination, and to it. Before a pass the row that it
 * lowers is set to that pass's limit, so one minimum both relaxes an arc and confines the search.
 */
import {
  allocateRows,
  below,
  copy,
  FAR,
  fill,
  get,
  improve,
  remainder,
  rowAt,
  set,
  slack,
  tight,
  untouched,
} from "./lanes"
import { createQueue, dequeue, enqueue, isEmpty } from "./queue"
import { clearSlots, createSlots, newSlot, reached, slotOf, slots, sortReached } from "./slots"

export { reached, slotOf }

export let firstOut = new StaticArray<u32>(0)
export let outHead = new StaticArray<u32>(0)
export let outWeight = new StaticArray<Distance>(0)
export let firstIn = new StaticArray<u32>(0)
export let inHead = new StaticArray<u32>(0)
export let inWeight = new StaticArray<Distance>(0)
/** By node: the round trip to its landmark, and the way from there. */
export let roundTrip = new StaticArray<Distance>(0)
export let fromLandmark = new StaticArray<Distance>(0)
/** By slot: the lanes whose bunches hold it. */
export let held = new StaticArray<u32>(0)
/** By slot: `held` as the second pass left it. */
let onWay = new StaticArray<u32>(0)
/** What `listPorts` finds: inward arcs, and the lanes for which each is its tail's port. */
export let portArcs = new StaticArray<u32>(0)
export let portLanes = new StaticArray<u32>(0)
/** Rows by slot. */
export let inward: usize = 0
let outward: usize = 0
let capacity: u32 = 0
/** The search needed more slots than there are, so its result is void. */
let overflowed = false

/** By lane: the round trip, and the limits at a node that has no slot yet. */
const budget = allocateRows(1)
const outLimit = allocateRows(1)
const inLimit = allocateRows(1)
const limits = allocateRows(1)

export function prepareBunches(nodes: u32, outArcs: u32, inArcs: u32, mostSlots: u32): void {
  capacity = mostSlots
  firstOut = untouched<u32>(nodes + 1)
  outHead = untouched<u32>(outArcs)
  outWeight = untouched<Distance>(outArcs)
  firstIn = untouched<u32>(nodes + 1)
  inHead = untouched<u32>(inArcs)
  inWeight = untouched<Distance>(inArcs)
  roundTrip = untouched<Distance>(nodes)
  fromLandmark = untouched<Distance>(nodes)
  held = untouched<u32>(capacity)
  onWay = untouched<u32>(capacity)
  portArcs = untouched<u32>(inArcs)
  portLanes = untouched<u32>(inArcs)
  inward = allocateRows(capacity)
  outward = allocateRows(capacity)
  createQueue(capacity)
  createSlots(nodes, capacity)
}

function slotFor(node: u32): u32 {
  if (slotOf[node] > 0) return slotOf[node] - 1
  if (slots === capacity) {
    overflowed = true
    return 0
  }
  copy(rowAt(outward, slots), outLimit)
  copy(rowAt(inward, slots), inLimit)
  held[slots] = onWay[slots] = 0
  return newSlot(node)
}

/** Finds the bunches of the `count` nodes from `first` on. Returns how many nodes it reached, now in ascending order; or -1. */
export function search(first: u32, count: i32): i32 {
  overflowed = false
  clearSlots()
  fill(budget, 0)
  fill(inLimit, 0)
  for (let lane = 0; lane < count; lane++) {
    set(budget, lane, roundTrip[first + lane])
    set(inLimit, lane, fromLandmark[first + lane])
  }
  remainder(outLimit, budget, inLimit, 0)
  spread(first, count, outward, outLimit, firstOut, outHead, outWeight)

  for (let slot: u32 = 0; slot < slots; slot++) remainder(rowAt(inward, slot), budget, rowAt(outward, slot), 0)
  spread(first, count, inward, inLimit, firstIn, inHead, inWeight)
  let doubtful: u32 = 0
  for (let slot: u32 = 0; slot < slots; slot++) {
    remainder(limits, budget, rowAt(outward, slot), 0)
    held[slot] = onWay[slot] = below(rowAt(inward, slot), limits)
    doubtful |= held[slot] & ~below(rowAt(outward, slot), outLimit)
  }
  if (doubtful !== 0) confirm(first, count)
  if (overflowed) return -1
  sortReached()
  return slots
}

/** The third pass. */
function confirm(first: u32, count: i32): void {
  remainder(outLimit, budget, inLimit, 1)
  for (let slot: u32 = 0; slot < slots; slot++) remainder(rowAt(outward, slot), budget, rowAt(inward, slot), 1)
  spread(first, count, outward, outLimit, firstOut, outHead, outWeight)
  for (let slot: u32 = 0; slot < slots; slot++) {
    remainder(limits, budget, rowAt(inward, slot), 1)
    held[slot] &= below(rowAt(outward, slot), limits)
  }
}

function spread(
  first: u32,
  count: i32,
  rows: usize,
  freshLimit: usize,
  firstArc: StaticArray<u32>,
  head: StaticArray<u32>,
  weight: StaticArray<Distance>,
): void {
  for (let lane = 0; lane < count; lane++) {
    if (get(budget, lane) === 0) continue
    const slot = slotFor(first + lane)
    set(rowAt(rows, slot), lane, 0)
    enqueue(slot, 0)
  }
  while (!isEmpty()) {
    const slot = dequeue()
    if (overflowed) continue
    const room = slack(rowAt(rows, slot), freshLimit)
    for (let arc = firstArc[reached[slot]], end = firstArc[reached[slot] + 1]; arc < end; arc++) {
      if (slotOf[head[arc]] === 0 && weight[arc] >= room) continue
      const next = slotFor(head[arc])
      const smallest = improve(rowAt(rows, next), rowAt(rows, slot), weight[arc])
      if (smallest < FAR) enqueue(next, smallest)
    }
  }
}

/**
 * Lists every member's lowest port, or `all` that tie, and returns how many arcs that takes. Ports ascend with their
 * neighbours, so going through the neighbours in order finds the lowest first. It spoils `held`.
 */
export function listPorts(all: bool): u32 {
  let count: u32 = 0
  for (let at: u32 = 0; at < slots; at++) {
    const node = reached[at]
    const own = rowAt(inward, slotOf[node] - 1)
    // Only a destination, or a node that the second pass entered, is on a member's way.
    if (onWay[slotOf[node] - 1] === 0) continue
    for (let arc = firstIn[node], end = firstIn[node + 1]; arc < end; arc++) {
      const slot = slotOf[inHead[arc]]
      if (slot === 0 || held[slot - 1] === 0) continue
      const found = held[slot - 1] & tight(rowAt(inward, slot - 1), own, inWeight[arc])
      if (found === 0) continue
      if (!all) held[slot - 1] ^= found
      portArcs[count] = arc
      portLanes[count++] = found
    }
  }
  return count
}
