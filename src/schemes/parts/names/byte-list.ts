/** Lists of items of any length that are read in place: an index points to every 16th, and a scan finds the rest. */
import { bitsFor } from "../../../base/bits.js"
import { ByteReader, ByteWriter, malformed, unpack } from "../../../tables/codecs/bytes.js"

export const GROUP = 16

/** Collects the items of one list after another. */
export class ListWriter {
  private readonly body = new ByteWriter()
  private readonly groupStarts: number[] = []
  private count = 0

  /** Where to write the next item, which must take a byte or more. */
  next(): ByteWriter {
    if (this.count > 0 && this.count % GROUP === 0) this.groupStarts.push(this.body.length)
    this.count++
    return this.body
  }

  /** Writes the list, and starts an empty one. */
  finish(out: ByteWriter): void {
    this.finishItems(out.varint(this.count))
  }

  /** The same without the count. */
  finishItems(out: ByteWriter): void {
    const { body, groupStarts, count } = this
    if (count > 0) out.bytes(body.view()).packed(groupStarts, bitsFor(body.length))
    this.count = groupStarts.length = 0
    body.reset()
  }
}

/** What a ListWriter wrote. Opening it reads no item. */
export class GroupedList {
  readonly size: number
  private readonly body: Uint8Array
  private readonly groupStarts: Uint8Array

  constructor(reader: ByteReader, size = reader.varint()) {
    this.size = size
    this.body = reader.raw(this.size > 0 ? reader.varint() : 0)
    if (this.size > this.body.length) throw malformed(`it announces ${this.size} items in ${this.body.length} bytes`)
    this.groupStarts = reader.packed(bitsFor(this.body.length), Math.max(0, this.groupCount - 1))
  }

  protected get groupCount(): number {
    return Math.ceil(this.size / GROUP)
  }

  /** A reader at the first item of a group. */
  protected group(index: number): ByteReader {
    const { body, groupStarts } = this
    return new ByteReader(body, index === 0 ? 0 : unpack(groupStarts, bitsFor(body.length), index - 1))
  }
}

/** A list of byte strings, each written by `next().bytes(item)`. */
export class ByteList extends GroupedList {
  at(index: number): Uint8Array {
    if (!(index >= 0 && index < this.size)) throw malformed(`a list of ${this.size} has no item ${index}`)
    const reader = this.group(Math.floor(index / GROUP))
    for (let skipped = 0; skipped < index % GROUP; skipped++) {
      const length = reader.varint()
      reader.position += length
    }
    return reader.bytes()
  }
}
