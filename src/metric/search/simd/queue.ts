/**
 * The rows that have changed since they were last scanned, by their smallest changed value: an indexed binary heap.
 *
 * Scanning in this order makes at least one lane of a row final each time, and carries the other lanes along in the
 * hope that they are final too. So the lanes never take more scans than a search each, and few more than one search
 * when their sources are close.
 */
import { untouched } from "./lanes"

let keys = new StaticArray<Distance>(0)
let items = new StaticArray<u32>(0)
/** By item: its place in the heap, which counts from 1; or 0. */
let place = new StaticArray<u32>(0)
let size: u32 = 0

export function createQueue(capacity: i32): void {
  keys = untouched<Distance>(capacity + 2)
  items = untouched<u32>(capacity + 2)
  place = untouched<u32>(capacity)
}

export function isEmpty(): bool {
  return size === 0
}

function put(at: u32, key: Distance, item: u32): void {
  keys[at] = key
  items[at] = item
  place[item] = at
}

/** Adds an item, or lowers its key. */
export function enqueue(item: u32, key: Distance): void {
  let at = place[item]
  if (at === 0) at = ++size
  else if (keys[at] <= key) return
  for (; at > 1 && keys[at >> 1] > key; at >>= 1) put(at, keys[at >> 1], items[at >> 1])
  put(at, key, item)
}

export function dequeue(): u32 {
  const top = items[1]
  const key = keys[size]
  const item = items[size--]
  let at: u32 = 1
  // The slot past the end still holds the moving key, so `child + 1` needs no bounds test.
  for (let child: u32 = 2; child <= size; child = 2 * at) {
    child += u32(keys[child + 1] < keys[child])
    if (keys[child] >= key) break
    put(at, keys[child], items[child])
    at = child
  }
  put(at, key, item)
  place[top] = 0
  return top
}
