/**
 * Like `queue.ts`, but only roughly in order: a ring of buckets of keys, each first in, first out. A search that scans a row
 * again whenever it changes is right in any order. This one costs less a step, and lanes that reach a row close together
 * share a scan.
 */
import { untouched } from "./lanes"

const BUCKETS: u32 = 64

/** Circular lists. The first places are the buckets' own; item i has place `BUCKETS + i`. */
let next = new StaticArray<u32>(0)
let previous = new StaticArray<u32>(0)
/** By item: its key, and its bucket plus 1, or 0. */
export let keyOf = new StaticArray<Distance>(0)
let bucketOf = new StaticArray<u32>(0)
let size: u32 = 0
let current: u32 = 0
let perKey: f64 = 1

export function createBuckets(capacity: u32): void {
  next = untouched<u32>(BUCKETS + capacity)
  previous = untouched<u32>(BUCKETS + capacity)
  keyOf = untouched<Distance>(capacity)
  bucketOf = untouched<u32>(capacity)
  for (let bucket: u32 = 0; bucket < BUCKETS; bucket++) next[bucket] = previous[bucket] = bucket
}

/** While it is empty: starts again from key 0, with buckets of this width. */
export function restart(width: f64): void {
  current = 0
  perKey = 1 / width
}

export function isEmpty(): bool {
  return size === 0
}

function unlink(place: u32): void {
  next[previous[place]] = next[place]
  previous[next[place]] = previous[place]
}

/** Adds an item, or lowers its key. One that lies beyond the ring goes into its last bucket. */
export function enqueue(item: u32, key: Distance): void {
  const old = bucketOf[item]
  if (old !== 0 && keyOf[item] <= key) return
  keyOf[item] = key
  const ahead = <i32>(<f64>key * perKey) - <i32>current
  const bucket = (current + <u32>max(0, min(ahead, <i32>BUCKETS - 1))) & (BUCKETS - 1)
  if (old === bucket + 1) return
  const place = BUCKETS + item
  if (old !== 0) unlink(place)
  else size++
  bucketOf[item] = bucket + 1
  previous[place] = previous[bucket]
  next[place] = bucket
  next[previous[bucket]] = place
  previous[bucket] = place
}

export function dequeue(): u32 {
  while (next[current & (BUCKETS - 1)] < BUCKETS) current++
  const place = next[current & (BUCKETS - 1)]
  unlink(place)
  bucketOf[place - BUCKETS] = 0
  size--
  return place - BUCKETS
}
