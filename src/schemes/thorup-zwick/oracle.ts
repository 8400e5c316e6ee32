/**
 * Thorup and Zwick, "Approximate distance oracles", 2001. A node's sketch holds its distance to each pivot and to each
 * member of its bunches. An estimate is the length of a real walk through a node that both sketches hold. We try the
 * pivots of both ends at every level: that includes the paper's alternation, so it is within 2k−1, and is symmetric.
 *
 * In a directed graph a sketch has the distances from its bunch and from its pivot, and those to all landmarks. So only
 * two of the walks are real: straight from a member of the destination's bunch, and by way of the destination's pivot.
 */
import { ByteReader, malformed } from "../../tables/codecs/bytes.js"
import { areaBit, KeySet } from "../../tables/codecs/key-set.js"
import type { Oracle } from "../scheme.js"

/** A bunch of landmarks is far smaller than one of nodes, and so are its areas. */
const areaShift = (level: number): number => (level === 0 ? 8 : 2)

/**
 * A sketch from one level on. Opening it only finds where its parts are, and a query reads the one distance that it
 * needs from each. At level 0 the keys are nodes, and the pivot is the node itself. The top level holds every landmark.
 */
class Level {
  readonly pivot: number
  readonly toPivot: number
  readonly above: Level | undefined
  private readonly keys: KeySet | undefined
  private readonly shift: number
  private readonly areas: number
  private readonly size: number
  /** From `start` on the distances are `width` bytes each, lowest first. */
  private readonly bytes: Uint8Array
  private readonly start: number
  private readonly width: number

  constructor(
    reader: ByteReader,
    readonly component: number,
    level: number,
    k: number,
  ) {
    this.pivot = reader.varint()
    this.toPivot = reader.varint()
    this.keys = level < k - 1 ? new KeySet(reader) : undefined
    this.shift = areaShift(level)
    this.areas = this.keys?.areas(this.shift) ?? 0
    this.size = this.keys?.size ?? reader.varint()
    this.width = reader.byte()
    if (this.width < 1 || this.width > 7) throw malformed(`a distance has ${this.width} bytes`)
    this.bytes = reader.source
    this.start = reader.position
    if (this.size * this.width > reader.remaining) throw malformed("it ends early")
    reader.position += this.size * this.width
    this.above = this.keys && new Level(reader, component, level + 1, k)
  }

  /** The walk from this node to the other's pivot and on; Infinity if this one lacks that pivot. */
  through({ pivot, toPivot }: Level): number {
    const rank = !this.keys ? pivot : this.areas & areaBit(pivot, this.shift) ? this.keys.rankOf(pivot) : -1
    if (rank < 0 || rank >= this.size) return Infinity
    let distance = 0
    for (let first = this.start + rank * this.width, at = first + this.width - 1; at >= first; at--) {
      distance = 256 * distance + this.bytes[at]
    }
    return distance + toPivot
  }
}

export const levelOracle = (k: number, directed: boolean): Oracle<Level> => ({
  open({ own }) {
    const reader = new ByteReader(own)
    const sketch = new Level(reader, reader.varint(), 0, k)
    reader.end()
    return sketch
  },
  estimate(from, to) {
    if (from.component !== to.component) return Infinity
    if (from.pivot === to.pivot) return 0
    if (directed) return Math.min(to.through(from), from.above && to.above ? from.above.through(to.above) : Infinity)
    let least = Infinity
    for (
      let one: Level | undefined = from, other: Level | undefined = to;
      one && other;
      one = one.above, other = other.above
    ) {
      least = Math.min(least, one.through(other), other.through(one))
    }
    return least
  },
})
