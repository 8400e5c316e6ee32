/** Small tools for typed arrays. */

export type NumberArray = Uint8Array | Uint16Array | Uint32Array | Int32Array | Float64Array

/** Marks "no node", "no port" or "no index" in a Uint32Array. */
export const NONE = 0xffffffff

/** The numbers from `start` up to, but without, `end`. */
export interface Range {
  readonly start: number
  readonly end: number
}

export function sequence(start: number, end: number): Uint32Array {
  const numbers = new Uint32Array(end - start)
  for (let at = 0; at < numbers.length; at++) numbers[at] = start + at
  return numbers
}

/** The first index in the ascending `values[start..end)` whose value is at least `value`; `end` if none is. */
export function lowerBound(values: ArrayLike<number>, value: number, start = 0, end = values.length): number {
  let low = start
  let high = end
  while (low < high) {
    const middle = (low + high) >>> 1
    if (values[middle] < value) low = middle + 1
    else high = middle
  }
  return low
}

/** The index of `value` in the ascending `values[start..end)`, or -1. */
export function indexOfSorted(values: ArrayLike<number>, value: number, start = 0, end = values.length): number {
  const at = lowerBound(values, value, start, end)
  return at < end && values[at] === value ? at : -1
}

/** Turns counts into their running totals, in place. Keep the count of item i at i + 1 to get start offsets. */
export function accumulate<T extends NumberArray>(counts: T): T {
  for (let at = 1; at < counts.length; at++) counts[at] += counts[at - 1]
  return counts
}

/** The median of at least one value. They must ascend. */
export const median = (sorted: Uint32Array): number =>
  (sorted[(sorted.length - 1) >> 1] + sorted[sorted.length >> 1]) / 2

/** A typed array that grows. */
export class Growable<T extends NumberArray> {
  length = 0
  /** The backing array, valid up to `length` and until the next push. */
  values: T

  constructor(
    private readonly type: new (length: number) => T,
    capacity = 16,
  ) {
    this.values = new type(capacity)
  }

  push(value: number): void {
    if (this.length === this.values.length) this.reserve(1)
    this.values[this.length++] = value
  }

  append(values: ArrayLike<number>): void {
    this.reserve(values.length)
    this.values.set(values, this.length)
    this.length += values.length
  }

  /** Makes room for `extra` more values. */
  reserve(extra: number): void {
    if (this.length + extra <= this.values.length) return
    const larger = new this.type(Math.max(this.length + extra, 2 * this.values.length))
    larger.set(this.values)
    this.values = larger
  }

  /** The values so far, not copied. */
  view(): T {
    return this.values.subarray(0, this.length) as T
  }
}

/** Items in groups: those of group g are `item[first[g]..first[g + 1])`. */
export type Groups = { readonly first: Uint32Array; readonly item: Uint32Array }

/** A stable counting sort of `items` into the groups 0 to `count - 1`. */
export function groupBy(items: Uint32Array, count: number, groupOf: (item: number) => number): Groups {
  const groups = new Uint32Array(items.length)
  for (let at = 0; at < items.length; at++) groups[at] = groupOf(items[at])
  const first = new Uint32Array(count + 1)
  for (let at = 0; at < groups.length; at++) first[groups[at] + 1]++
  const next = accumulate(first).slice()
  const item = new Uint32Array(items.length)
  for (let at = 0; at < items.length; at++) item[next[groups[at]]++] = items[at]
  return { first, item }
}

export const groupAt = ({ first, item }: Groups, group: number): Uint32Array =>
  item.subarray(first[group], first[group + 1])

/** Adds an item to the list of its key. */
export function append<Key, Item>(lists: Map<Key, Item[]>, key: Key, item: Item): void {
  if (!lists.get(key)?.push(item)) lists.set(key, [item])
}

export const mapValues = <A, B>(
  record: Readonly<Record<string, A>>,
  map: (value: A, key: string) => B,
): Record<string, B> => Object.fromEntries(Object.entries(record).map(([key, value]) => [key, map(value, key)]))
