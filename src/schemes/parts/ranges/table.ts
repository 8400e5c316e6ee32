/** A table that cuts its component's labels into ranges, each with a port. */
import type { Range } from "../../../base/arrays.js"
import { bitsFor } from "../../../base/bits.js"
import { ByteReader, type ByteWriter, malformed, unpack } from "../../../tables/codecs/bytes.js"
import { type RangeMap, readRangeMap, symbolAt, writeRangeMap } from "../../../tables/codecs/range-map.js"
import type { Entry } from "../../../tables/router.js"
import { type Place, reaches, readPlace, writePlace } from "../place.js"

/** The ranges count from the component's first label. */
export const writeRangeTable = (
  out: ByteWriter,
  label: number,
  component: Range,
  degree: number,
  ranges: RangeMap,
): void => writeRangeMap(writePlace(out, label, component), degree, ranges)

export type RangeReader = (reader: ByteReader, degree: number, labels: number) => RangeMap

/** Format 1 has all starts and then all ports, each at a fixed width. */
export const readPackedRanges: RangeReader = (reader, degree, labels) => {
  const count = reader.varint()
  if (count > labels) throw malformed(`it has ${count} ranges of ${labels} labels`)
  const [starts, symbols] = [bitsFor(labels), bitsFor(degree)].map((width) => {
    const packed = reader.packed(width, count)
    return new Uint32Array(count).map((_, at) => unpack(packed, width, at))
  })
  return { starts, symbols }
}

export class RangeTable {
  /** With the label for the node. */
  readonly place: Place
  private readonly ranges: RangeMap

  constructor(reader: ByteReader, degree: number, readRanges: RangeReader = readRangeMap) {
    this.place = readPlace(reader)
    const size = this.place.end - this.place.start
    if (size >= 2 ** 32) throw malformed("its component is too large")
    this.ranges = readRanges(reader, degree, size)
  }

  /** The port toward another label of this component. */
  portToward(label: number): number {
    if (this.ranges.starts.length === 0 || !reaches(this.place, label)) throw malformed(`no range holds label ${label}`)
    return symbolAt(this.ranges, label - this.place.start)
  }

  *entries(): Generator<Entry> {
    const { starts, symbols } = this.ranges
    const { start, end } = this.place
    for (let range = 0; range < starts.length; range++) {
      const last = (range + 1 < starts.length ? start + starts[range + 1] : end) - 1
      yield { kind: "range", key: start + starts[range], port: symbols[range], detail: { last } }
    }
  }
}

export function readLabel(bytes: Uint8Array): number {
  const reader = new ByteReader(bytes)
  const label = reader.varint()
  reader.end()
  return label
}
