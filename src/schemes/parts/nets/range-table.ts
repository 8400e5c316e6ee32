/** Reads the tables that tree-stages.ts writes. */
import { bitsFor } from "../../../base/bits.js"
import { ByteReader, malformed, unpack } from "../../../tables/codecs/bytes.js"
import type { Entry } from "../../../tables/router.js"
import { type Place, reaches, readPlace } from "../place.js"

/** Table: place (with the label for the node), then the component's labels cut into ranges, each with a port. */
export class RangeTable {
  readonly place: Place
  private readonly count: number
  private readonly labelBits: number
  private readonly portBits: number
  private readonly starts: Uint8Array
  private readonly ports: Uint8Array

  constructor(reader: ByteReader, degree: number) {
    this.place = readPlace(reader)
    const size = this.place.end - this.place.start
    this.count = reader.varint()
    if (this.count > size) throw malformed(`it has ${this.count} ranges of ${size} labels`)
    this.labelBits = bitsFor(size)
    this.portBits = bitsFor(degree)
    this.starts = reader.packed(this.labelBits, this.count)
    this.ports = reader.packed(this.portBits, this.count)
    if (size >= 2 ** 32) throw malformed("its component is too large")
  }

  /** The port toward another label of this component. */
  portToward(label: number): number {
    if (this.count === 0 || !reaches(this.place, label)) throw malformed(`no range holds label ${label}`)
    let low = 0
    for (let high = this.count - 1; low < high; ) {
      const middle = (low + high + 1) >>> 1
      if (this.startOf(middle) <= label) low = middle
      else high = middle - 1
    }
    return unpack(this.ports, this.portBits, low)
  }

  *entries(): Generator<Entry> {
    for (let range = 0; range < this.count; range++) {
      const last = (range + 1 < this.count ? this.startOf(range + 1) : this.place.end) - 1
      yield {
        kind: "range",
        key: this.startOf(range),
        port: unpack(this.ports, this.portBits, range),
        detail: { last },
      }
    }
  }

  private startOf(range: number): number {
    return this.place.start + unpack(this.starts, this.labelBits, range)
  }
}

export function readLabel(bytes: Uint8Array): number {
  const reader = new ByteReader(bytes)
  const label = reader.varint()
  reader.end()
  return label
}
