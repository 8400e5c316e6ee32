/** A bounded search gives each node that it reaches a *slot*, so that its rows are few and lie together. */
import { untouched } from "./lanes"
import { createMarks, drainMarks, mark } from "./marks"

/** The node of each slot. */
export let reached = new StaticArray<u32>(0)
/** By node: its slot plus 1, or 0. */
export let slotOf = new StaticArray<u32>(0)
export let slots: u32 = 0

export function createSlots(nodes: u32, capacity: u32): void {
  slotOf = untouched<u32>(nodes)
  reached = untouched<u32>(capacity)
  createMarks(nodes)
}

export function clearSlots(): void {
  for (let slot: u32 = 0; slot < slots; slot++) slotOf[reached[slot]] = 0
  slots = 0
}

export function newSlot(node: u32): u32 {
  reached[slots] = node
  slotOf[node] = slots + 1
  return slots++
}

/** Puts `reached` in ascending order. From then on only `slotOf` tells a node's slot. */
export function sortReached(): void {
  for (let slot: u32 = 0; slot < slots; slot++) mark(reached[slot])
  drainMarks(reached)
}
