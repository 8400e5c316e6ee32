import { accumulate, sequence } from "../base/arrays.js"

/** Names in no order: name i is `bytes[start[i]..start[i + 1])`. */
export interface NameList {
  readonly bytes: Uint8Array
  readonly start: Uint32Array
}

const LENGTH_DIGITS = 2
const FEW = 24

/** The indices of distinct names, shorter first and then bytewise. A radix sort on the length, then on the bytes. */
export function sortNames(names: NameList): Uint32Array {
  const order = sequence(0, names.start.length - 1)
  const spare = new Uint32Array(order.length)
  const digits = new Uint8Array(order.length)
  const ends = new Uint32Array(257)
  const pending = [{ from: 0, to: order.length, depth: 0 }]
  for (let range = pending.pop(); range; range = pending.pop()) {
    const { from, to, depth } = range
    if (to - from <= FEW) {
      insertionSort(names, order, from, to, depth)
      continue
    }
    ends.fill(0)[0] = from
    for (let at = from; at < to; at++) {
      digits[at] = digit(names, order[at], depth)
      ends[digits[at] + 1]++
    }
    accumulate(ends)
    for (let value = 0; value < 256; value++) {
      if (ends[value + 1] - ends[value] > 1) pending.push({ from: ends[value], to: ends[value + 1], depth: depth + 1 })
    }
    for (let at = from; at < to; at++) spare[ends[digits[at]]++] = order[at]
    order.set(spare.subarray(from, to), from)
  }
  return order
}

function digit({ bytes, start }: NameList, name: number, depth: number): number {
  if (depth >= LENGTH_DIGITS) return bytes[start[name] + depth - LENGTH_DIGITS]
  const length = start[name + 1] - start[name]
  return depth === 0 ? length >>> 8 : length & 0xff
}

function insertionSort(names: NameList, order: Uint32Array, from: number, to: number, depth: number): void {
  for (let next = from + 1; next < to; next++) {
    const name = order[next]
    let at = next
    for (; at > from && precedes(names, name, order[at - 1], depth); at--) order[at] = order[at - 1]
    order[at] = name
  }
}

/** The two names are distinct, so some digit differs. */
function precedes(names: NameList, first: number, second: number, sharedDigits: number): boolean {
  let depth = sharedDigits
  while (digit(names, first, depth) === digit(names, second, depth)) depth++
  return digit(names, first, depth) < digit(names, second, depth)
}

/** The list whose name i is the given list's name `order[i]`. */
export function reorderNames(names: NameList, order: Uint32Array): NameList {
  const bytes = new Uint8Array(names.bytes.length)
  const start = new Uint32Array(order.length + 1)
  let filled = 0
  for (let at = 0; at < order.length; at++) {
    const end = names.start[order[at] + 1]
    for (let from = names.start[order[at]]; from < end; from++) bytes[filled++] = names.bytes[from]
    start[at + 1] = filled
  }
  return { bytes, start }
}

export function invert(order: Uint32Array): Uint32Array {
  const position = new Uint32Array(order.length)
  for (let at = 0; at < order.length; at++) position[order[at]] = at
  return position
}
