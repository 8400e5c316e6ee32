/**
 * A set of names, searched in place. Names are in the graph's order (shorter first, then bytewise), and each omits the
 * bytes that it shares with the one before, except the first of a group. Values are stored beside the set, by rank.
 */
import type { Names } from "../../../graph/names.js"
import { type ByteReader, type ByteWriter, malformed } from "../../../tables/codecs/bytes.js"
import { GROUP, GroupedList, ListWriter } from "./byte-list.js"

/** A name's first byte holds two lengths. In either half, this value says that a varint follows with the excess. */
const LONG = 15

const readLength = (reader: ByteReader, half: number): number => (half === LONG ? LONG + reader.varint() : half)

/** Writes sets of one graph's names. Make one and use it many times. */
export class NameSetWriter {
  private readonly list = new ListWriter()
  private readonly rank: Uint32Array

  constructor(private readonly names: Names) {
    this.rank = new Uint32Array(names.sorted.length)
    for (let at = 0; at < names.sorted.length; at++) this.rank[names.sorted[at]] = at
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
    this.list.finish(out)
  }

  private writeName(shared: number, from: number, end: number): void {
    const rest = end - from
    const item = this.list.next().byte((Math.min(shared, LONG) << 4) | Math.min(rest, LONG))
    if (shared >= LONG) item.varint(shared - LONG)
    if (rest >= LONG) item.varint(rest - LONG)
    item.copy(this.names.bytes, from, end)
  }
}

export class NameSet extends GroupedList {
  /** How many names come before `name`, or -1 if it is absent. */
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

  /** The names in order, as text. */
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
