/**
 * A set of whole numbers, such as nodes, stored as runs; and a map from such a set to ports.
 * Close nodes have close numbers, so a ball or a cluster is few runs. A scattered set costs one gap a member.
 */
import { lowerBound } from "../../base/arrays.js"
import { bitsFor } from "../../base/bits.js"
import { type ByteReader, type ByteWriter, malformed, unpack } from "./bytes.js"

/** The index of each run's first key. Every call reuses it. */
let runFirst = new Uint32Array(1024)

/** Writes the first `count` of the strictly ascending `keys`. */
export function writeKeySet(out: ByteWriter, keys: ArrayLike<number>, count = keys.length): void {
  if (runFirst.length <= count) runFirst = new Uint32Array(2 * count)
  const first = runFirst
  first[0] = 0
  let runs = Math.min(1, count)
  // Where a run ends can't be predicted, so this loop has no branch.
  for (let at = 1; at < count; at++) {
    first[runs] = at
    runs += +(keys[at] - keys[at - 1] > 1)
  }
  first[runs] = count
  out.varint(runs)
  for (let run = 0, previousEnd = 0; run < runs; run++) {
    const start = keys[first[run]]
    const length = first[run + 1] - first[run]
    out.varint(2 * (start - previousEnd) + +(length > 1))
    if (length > 1) out.varint(length - 2)
    previousEnd = start + length
  }
}

/** Thirty bits keep a mask among the integers that engines store in place. */
const AREAS = 30

/** Keys fall into areas of 2^shift each, and areas take turns at the bits of a mask. */
export const areaBit = (key: number, shift: number): number => 1 << ((key >>> shift) % AREAS)

export class KeySet {
  readonly size: number
  private readonly runStart: Uint32Array
  /** How many keys come before each run, and last the size. */
  private readonly runRank: Uint32Array

  constructor(reader: ByteReader) {
    const runs = reader.count()
    this.runStart = new Uint32Array(runs)
    this.runRank = new Uint32Array(runs + 1)
    for (let run = 0, end = 0; run < runs; run++) {
      const code = reader.varint()
      const start = end + Math.floor(code / 2)
      const length = code % 2 === 1 ? reader.varint() + 2 : 1
      end = start + length
      if (end >= 2 ** 32) throw malformed("a key is too large")
      this.runStart[run] = start
      this.runRank[run + 1] = this.runRank[run] + length
    }
    this.size = this.runRank[runs]
  }

  /** How many keys are smaller than `key`, or -1 if it is absent. Use it to index values stored beside the set. */
  rankOf(key: number): number {
    const run = lowerBound(this.runStart, key + 1) - 1
    if (run < 0) return -1
    const rank = this.runRank[run] + key - this.runStart[run]
    return rank < this.runRank[run + 1] ? rank : -1
  }

  /** The `areaBit`s of all keys. Close keys share few, so a test of this mask spares most look-ups of absent ones. */
  areas(shift: number): number {
    let mask = 0
    this.runStart.forEach((start, run) => {
      const last = start + this.runRank[run + 1] - this.runRank[run] - 1
      const further = Math.min(AREAS, (last >>> shift) - (start >>> shift))
      for (let area = 0; area <= further; area++) mask |= areaBit(start + area * 2 ** shift, shift)
    })
    return mask
  }

  keyAt(rank: number): number {
    const run = lowerBound(this.runRank, rank + 1) - 1
    return this.runStart[run] + rank - this.runRank[run]
  }

  /** As `rankOf`, among the whole numbers that are absent. */
  absentRank(number: number): number {
    const runs = lowerBound(this.runStart, number + 1)
    return this.rankOf(number) < 0 ? number - this.runRank[runs] : -1
  }

  /** The inverse of `absentRank`. */
  absentAt(rank: number): number {
    let low = 0
    for (let high = this.runStart.length; low < high; ) {
      const middle = (low + high) >>> 1
      if (this.runStart[middle] - this.runRank[middle] <= rank) low = middle + 1
      else high = middle
    }
    return rank + this.runRank[low]
  }

  /** Visits the keys in ascending order. */
  forEach(visit: (key: number, rank: number) => void): void {
    for (let run = 0, rank = 0; run < this.runStart.length; run++) {
      for (let key = this.runStart[run]; rank < this.runRank[run + 1]; ) visit(key++, rank++)
    }
  }
}

/** Writes the first `count` of the strictly ascending `keys`, each with its port at a node of this degree. */
export function writePortMap(
  out: ByteWriter,
  degree: number,
  keys: ArrayLike<number>,
  ports: ArrayLike<number>,
  count = keys.length,
): void {
  writeKeySet(out, keys, count)
  out.packed(ports, bitsFor(degree), count)
}

export class PortMap {
  readonly keys: KeySet
  private readonly width: number
  private readonly ports: Uint8Array

  constructor(reader: ByteReader, degree: number) {
    this.keys = new KeySet(reader)
    this.width = bitsFor(degree)
    this.ports = reader.packed(this.width, this.keys.size)
  }

  /** The port for `key`, or -1. */
  get(key: number): number {
    const rank = this.keys.rankOf(key)
    return rank < 0 ? -1 : this.portAt(rank)
  }

  portAt(rank: number): number {
    return unpack(this.ports, this.width, rank)
  }

  *[Symbol.iterator](): Generator<[key: number, port: number]> {
    for (let rank = 0; rank < this.keys.size; rank++) yield [this.keys.keyAt(rank), this.portAt(rank)]
  }
}
