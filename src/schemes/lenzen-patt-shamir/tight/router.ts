/** Forwarding by ranges of labels: the narrowest level that holds the label decides. The header is the label. */
import { bitsFor } from "../../../base/bits.js"
import { ByteReader, type ByteWriter, malformed, unpack } from "../../../tables/codecs/bytes.js"
import { NumberRow, readDistinctCount, writeNumberRow } from "../../../tables/codecs/number-row.js"
import {
  DELIVER,
  type Entry,
  forwardOn,
  type Layout,
  type Step,
  type Table,
  UNREACHABLE,
} from "../../../tables/router.js"
import { type Place, reaches, readPlace } from "../../parts/place.js"

/** A label in as few bytes as it takes, lowest first. */
export function writeLabel(out: ByteWriter, label: number): void {
  for (let rest = label; rest > 0; rest >>>= 8) out.byte(rest & 0xff)
}

function readLabel(bytes: Uint8Array): number {
  if (bytes.length === 0 || bytes.length > 4) throw malformed("a label takes one to four bytes")
  return unpack(bytes, 8 * bytes.length, 0)
}

export interface LabelRange {
  readonly first: number
  readonly size: number
  readonly port: number
}

/** The ranges must ascend and be disjoint. */
export function writeRanges(out: ByteWriter, degree: number, ranges: ReadonlyArray<LabelRange>): void {
  out.varint(ranges.length)
  if (ranges.length === 0) return
  const base = ranges[0].first
  const column = (value: (range: LabelRange) => number): number[] => ranges.map(value)
  writeNumberRow(
    out.varint(base),
    column(({ first }) => first - base),
  )
  writeNumberRow(
    out,
    column(({ size }) => size - 1),
  )
  out.packed(
    column(({ port }) => port),
    bitsFor(degree),
  )
}

class Ranges {
  private readonly base: number
  private readonly offsets: NumberRow
  private readonly extents: NumberRow
  private readonly ports: Uint8Array

  constructor(
    reader: ByteReader,
    readonly count: number,
    private readonly portWidth: number,
  ) {
    this.base = reader.varint()
    this.offsets = new NumberRow(reader, count)
    this.extents = new NumberRow(reader, count)
    this.ports = reader.packed(portWidth, count)
  }

  at(index: number): LabelRange {
    const first = this.base + this.offsets.get(index)
    return { first, size: this.extents.get(index) + 1, port: unpack(this.ports, this.portWidth, index) }
  }

  /** The port for a label, or -1. */
  portFor(label: number): number {
    const index = this.offsets.lastUpTo(label - this.base)
    if (index < 0) return -1
    const { first, size, port } = this.at(index)
    return label < first + size ? port : -1
  }
}

class RangeTable {
  /** Its `node` is the node's label less 1. */
  private readonly place: Place
  /** In the order in which they are tried. Empty ones are left out. */
  private readonly maps: Array<{ kind: "near" | "subtree"; level: number; ranges: Ranges }> = []
  /** Where each skeleton node's range begins, counted from the component's first label. */
  private readonly skeleton: NumberRow
  private readonly skeletonPorts: Uint8Array
  private readonly portWidth: number

  constructor({ own, shared, degree }: Table) {
    if (shared.length !== 1) throw malformed("it lacks the skeleton's ranges")
    const common = new ByteReader(shared[0])
    this.skeleton = new NumberRow(common, readDistinctCount(common))
    common.end()
    const reader = new ByteReader(own)
    this.place = readPlace(reader)
    this.portWidth = bitsFor(degree)
    for (let level = 0, levels = reader.count(); level < levels; level++) {
      for (const kind of ["near", "subtree"] as const) {
        const count = readDistinctCount(reader)
        if (count > 0) this.maps.push({ kind, level, ranges: new Ranges(reader, count, this.portWidth) })
      }
    }
    this.skeletonPorts = reader.packed(this.portWidth, this.skeleton.size)
    reader.end()
  }

  forward(header: Uint8Array): Step {
    const { place } = this
    const label = readLabel(header)
    if (label - 1 === place.node) return DELIVER
    if (!reaches(place, label - 1)) return UNREACHABLE
    for (const { ranges } of this.maps) {
      const port = ranges.portFor(label)
      if (port >= 0) return forwardOn(port, header)
    }
    const owner = this.skeleton.lastUpTo(label - 1 - place.start)
    if (owner < 0) throw malformed("no skeleton node owns a label")
    return forwardOn(unpack(this.skeletonPorts, this.portWidth, owner), header)
  }

  *entries(): Generator<Entry> {
    const { place, skeleton } = this
    for (const { kind, level, ranges } of this.maps) {
      for (let index = 0; index < ranges.count; index++) {
        const { first, size, port } = ranges.at(index)
        const key = kind === "near" ? first - 1 - place.start : first
        yield { kind, key, port, detail: { level, firstLabel: first, lastLabel: first + size - 1 } }
      }
    }
    for (let key = 0; key < skeleton.size; key++) {
      const firstLabel = place.start + skeleton.get(key) + 1
      const lastLabel = key + 1 < skeleton.size ? place.start + skeleton.get(key + 1) : place.end
      const port = firstLabel - 1 !== place.node && { port: unpack(this.skeletonPorts, this.portWidth, key) }
      yield { kind: "skeleton", key, ...port, detail: { firstLabel, lastLabel } }
    }
  }
}

export const rangeLayout: Layout = {
  code: 49,
  open(bytes) {
    const table = new RangeTable(bytes)
    const forward = (header: Uint8Array): Step => table.forward(header)
    return { send: forward, forward }
  },
  entries: (table) => new RangeTable(table).entries(),
  describeAddress: (address) => ({ label: readLabel(address) }),
}
