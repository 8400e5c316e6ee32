/**
 * Thorup and Zwick, "Approximate distance oracles", 2001. A node's sketch holds its distance to each pivot and to each
 * member of its bunches. An estimate is the length of a real walk through a node that both sketches hold. We try the
 * pivots of both ends at every level: that includes the source's alternation, so it is within 2k−1, and is symmetric.
 */
import { ByteReader, malformed } from "../../tables/bytes.js"
import { KeySet } from "../../tables/key-set.js"
import type { Oracle } from "../scheme.js"

/** One level of a sketch. At level 0 the keys are nodes, and the pivot is the node itself. */
class SketchLevel {
  readonly pivot: number
  readonly toPivot: number
  /** Absent at the top level, whose keys are all numbers below `size`. */
  private readonly keys: KeySet | undefined
  private readonly size: number
  private readonly bytes: Uint8Array
  /** The distances are `width` bytes each, lowest first, from `start`. */
  private readonly width: number
  private readonly start: number

  constructor(reader: ByteReader, isTop: boolean) {
    this.pivot = reader.varint()
    this.toPivot = reader.varint()
    this.keys = isTop ? undefined : new KeySet(reader)
    this.size = this.keys?.size ?? reader.varint()
    this.bytes = reader.source
    this.width = reader.byte()
    if (this.width > 7) throw malformed("a distance is too wide")
    this.start = reader.position
    reader.raw(this.size * this.width)
  }

  /** The distance to the other node by way of its pivot; Infinity if this bunch lacks that pivot. */
  through(other: SketchLevel): number {
    const rank = this.keys ? this.keys.rankOf(other.pivot) : other.pivot
    if (rank < 0 || rank >= this.size) return Infinity
    const from = this.start + rank * this.width
    let distance = 0
    for (let at = from + this.width - 1; at >= from; at--) distance = 256 * distance + this.bytes[at]
    return distance + other.toPivot
  }
}

interface Sketch {
  /** The first node of its component. */
  readonly component: number
  readonly levels: ReadonlyArray<SketchLevel>
}

export const levelOracle = (k: number): Oracle<Sketch> => ({
  open({ own }) {
    const reader = new ByteReader(own)
    const component = reader.varint()
    const levels = Array.from({ length: k }, (_, level) => new SketchLevel(reader, level === k - 1))
    reader.end()
    return { component, levels }
  },
  estimate(from, to) {
    if (from.component !== to.component) return Infinity
    if (from.levels[0].pivot === to.levels[0].pivot) return 0
    let least = Infinity
    for (let level = 0; level < k; level++) {
      const here = from.levels[level]
      const there = to.levels[level]
      least = Math.min(least, here.through(there), there.through(here))
    }
    return least
  },
})
