/**
 * A set of names, searched in place. Names are in the graph's order (shorter first, then bytewise), and each omits the
 * bytes that it shares with the one before, except the first of a group. If all are whole numbers, which that order
 * sorts by value, the gaps between them are stored instead. Values are stored beside the set, by rank.
 */
import type { Names } from "../../../graph/names.js"
import { type ByteReader, type ByteWriter, malformed } from "../../../tables/codecs/bytes.js"
import { NumberSet, writeNumberSet } from "../../../tables/codecs/number-set.js"
import { GROUP, GroupedList, ListWriter } from "./byte-list.js"

/** A name's first byte holds two lengths. In either half, this value says that a varint follows with the excess. */
const LONG = 15

const readLength = (reader: ByteReader, half: number): number => (half === LONG ? LONG + reader.varint() : half)

const MOST_DIGITS = 15

/** The number that a name spells in digits, without a leading zero; -1 for any other name. */
function numberIn(bytes: Uint8Array, start: number, end: number): number {
  if (end === start || end - start > MOST_DIGITS || (bytes[start] === 0x30 && end - start > 1)) return -1
  let number = 0
  for (let at = start; at < end; at++) {
    if (bytes[at] < 0x30 || bytes[at] > 0x39) return -1
    number = 10 * number + bytes[at] - 0x30
  }
  return number
}

/** Writes sets of one graph's names. Make one and use it many times. */
export class NameSetWriter {
  private readonly list = new ListWriter()
  private readonly rank: Uint32Array
  /** By node: what `numberIn` gives. */
  private readonly number: Float64Array
  private readonly numbers: Float64Array

  constructor(private readonly names: Names) {
    this.rank = new Uint32Array(names.sorted.length)
    for (let at = 0; at < names.sorted.length; at++) this.rank[names.sorted[at]] = at
    this.numbers = new Float64Array(names.sorted.length)
    this.number = this.numbers.map((_, node) => numberIn(names.bytes, names.start[node], names.start[node + 1]))
  }

  /** Puts distinct nodes in the order of their names, in place. */
  sort(nodes: Uint32Array): Uint32Array {
    for (let at = 0; at < nodes.length; at++) nodes[at] = this.rank[nodes[at]]
    nodes.sort()
    for (let at = 0; at < nodes.length; at++) nodes[at] = this.names.sorted[nodes[at]]
    return nodes
  }

  /** The nodes must be in the order that `sort` gives. */
  write(out: ByteWriter, nodes: Uint32Array): void {
    const { number, numbers } = this
    let count = 0
    for (; count < nodes.length && number[nodes[count]] >= 0; count++) numbers[count] = number[nodes[count]]
    if (count > 0 && count === nodes.length) writeNumberSet(out.varint(2 * count + 1), numbers.subarray(0, count))
    else this.writeText(out.varint(2 * nodes.length), nodes)
  }

  private writeText(out: ByteWriter, nodes: Uint32Array): void {
    const { bytes, start } = this.names
    for (let at = 0, before = 0, beforeEnd = 0; at < nodes.length; at++) {
      const from = start[nodes[at]]
      const end = start[nodes[at] + 1]
      const most = at % GROUP === 0 ? 0 : beforeEnd - before
      let shared = 0
      while (shared < most && bytes[before + shared] === bytes[from + shared]) shared++
      this.writeName(shared, from + shared, end)
      before = from
      beforeEnd = end
    }
    this.list.finishItems(out)
  }

  private writeName(shared: number, from: number, end: number): void {
    const rest = end - from
    const item = this.list.next().byte((Math.min(shared, LONG) << 4) | Math.min(rest, LONG))
    if (shared >= LONG) item.varint(shared - LONG)
    if (rest >= LONG) item.varint(rest - LONG)
    item.copy(this.names.bytes, from, end)
  }
}

/** It yields the names in order, as text. */
export interface NameSet extends Iterable<string> {
  readonly size: number
  /** How many names come before `name`, or -1 if it is absent. */
  rankOf(name: Uint8Array): number
}

export type NameSetReader = (reader: ByteReader) => NameSet

export const readNameSet: NameSetReader = (reader) => {
  const code = reader.varint()
  const size = Math.floor(code / 2)
  return code % 2 === 1 ? new NumberNames(new NumberSet(reader, size)) : new TextNames(reader, size)
}

/** The sets of format 1 are always text. */
export const readTextNames: NameSetReader = (reader) => new TextNames(reader)

class NumberNames implements NameSet {
  readonly size: number

  constructor(private readonly numbers: NumberSet) {
    this.size = numbers.size
  }

  rankOf(name: Uint8Array): number {
    return this.size === 0 ? -1 : this.numbers.rankOf(numberIn(name, 0, name.length))
  }

  *[Symbol.iterator](): Generator<string> {
    for (const number of this.numbers) yield String(number)
  }
}

class TextNames extends GroupedList implements NameSet {
  rankOf(name: Uint8Array): number {
    const group = this.groupFor(name)
    const reader = this.group(group)
    // How many leading bytes the name last read has in common with the wanted one.
    let matched = 0
    for (let rank = group * GROUP, end = Math.min(this.size, rank + GROUP); rank < end; rank++) {
      const lengths = reader.byte()
      const shared = readLength(reader, lengths >> 4)
      const rest = readLength(reader, lengths & LONG)
      if (rest > reader.remaining) throw malformed("it ends early")
      if (shared <= matched) {
        const offset = reader.position - shared
        matched = shared
        while (matched < shared + rest && reader.source[offset + matched] === name[matched]) matched++
      }
      if (matched === name.length && matched === shared + rest) return rank
      reader.position += rest
    }
    return -1
  }

  *[Symbol.iterator](): Generator<string> {
    const decoder = new TextDecoder("utf-8", { ignoreBOM: true })
    for (let group = 0; group < this.groupCount; group++) {
      const reader = this.group(group)
      let name = new Uint8Array(0)
      for (let left = Math.min(GROUP, this.size - group * GROUP); left > 0; left--) {
        const lengths = reader.byte()
        const shared = readLength(reader, lengths >> 4)
        const rest = reader.raw(readLength(reader, lengths & LONG))
        if (shared > name.length) throw malformed("a name shares more bytes than the one before it has")
        const before = name.subarray(0, shared)
        name = new Uint8Array(shared + rest.length)
        name.set(before)
        name.set(rest, shared)
        yield decoder.decode(name)
      }
    }
  }

  /** The last group whose first name is not after `name`; 0 if there is none. */
  private groupFor(name: Uint8Array): number {
    let low = 0
    for (let high = this.groupCount - 1; low < high; ) {
      const middle = (low + high + 1) >>> 1
      const reader = this.group(middle)
      let order = readLength(reader, reader.byte() & LONG) - name.length
      for (let at = 0; order === 0 && at < name.length; at++) order = reader.byte() - name[at]
      if (order <= 0) low = middle
      else high = middle - 1
    }
    return low
  }
}
