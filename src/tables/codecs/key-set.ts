/**
 * A set of whole numbers, such as nodes, stored as runs; and a map from such a set to ports.
 * Close nodes have close numbers, so a ball or a cluster is few runs. A scattered set costs one gap a member.
 */
import { lowerBound } from "../../base/arrays.js"
import { bitsFor } from "../../base/bits.js"
import { ByteReader, type ByteWriter, malformed, unpack } from "./bytes.js"

/** The index of each run's first key. Every call reuses it. */
let runFirst = new Uint32Array(1024)

/** Writes the first `count` of the strictly ascending `keys`. */
export function writeKeySet(out: ByteWriter, keys: ArrayLike<number>, count = keys.length): void {
  if (runFirst.length <= count) runFirst = new Uint32Array(2 * count)
  const first = runFirst
  first[0] = 0
  let runs = Math.min(1, count)
  // Where a run ends can't be predicted, so this loop has no branch.
  for (let at = 1, before = keys[0] | 0; at < count; at++) {
    const key = keys[at] | 0
    const gap = (key - before - 1) | 0
    first[runs] = at
    runs += (gap | (0 - gap)) >>> 31
    before = key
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

/** A set that is asked this often gets an index. Until then it is read in place, since most are opened for a few look-ups. */
const SCANS = 12

/** Each run's first key; and how many keys come before each run, and last the size. */
type RunIndex = { readonly start: Uint32Array; readonly rank: Uint32Array }

export class KeySet {
  readonly size: number
  private readonly source: Uint8Array
  private readonly position: number
  private scans = 0
  private built: RunIndex | undefined

  constructor(reader: ByteReader) {
    this.source = reader.source
    this.position = reader.position
    let size = 0
    for (let runs = reader.count(), end = 0; runs > 0; runs--) {
      const code = reader.varint()
      const length = code % 2 === 1 ? reader.varint() + 2 : 1
      end += Math.floor(code / 2) + length
      if (end >= 2 ** 32) throw malformed("a key is too large")
      size += length
    }
    this.size = size
  }

  /** How many keys are smaller than `key`, or -1 if it is absent. Use it to index values stored beside the set. */
  rankOf(key: number): number {
    if (this.built === undefined && this.scans++ < SCANS) {
      let found = -1
      this.eachRun((start, length, rank) => {
        if (key >= start && key < start + length) found = rank + key - start
        return key >= start + length
      })
      return found
    }
    const { start, rank } = this.index
    const run = lowerBound(start, key + 1) - 1
    return run >= 0 && rank[run] + key - start[run] < rank[run + 1] ? rank[run] + key - start[run] : -1
  }

  /** The `areaBit`s of all keys. Close keys share few, so a test of this mask spares most look-ups of absent ones. */
  areas(shift: number): number {
    let mask = 0
    this.eachRun((start, length) => {
      const further = Math.min(AREAS, ((start + length - 1) >>> shift) - (start >>> shift))
      for (let area = 0; area <= further; area++) mask |= areaBit(start + area * (1 << shift), shift)
      return true
    })
    return mask
  }

  keyAt(wanted: number): number {
    const { start, rank } = this.index
    const run = lowerBound(rank, wanted + 1) - 1
    return start[run] + wanted - rank[run]
  }

  /** As `rankOf`, among the whole numbers that are absent. */
  absentRank(number: number): number {
    if (this.size === 0) return number
    const { start, rank } = this.index
    return this.rankOf(number) < 0 ? number - rank[lowerBound(start, number + 1)] : -1
  }

  /** The inverse of `absentRank`. */
  absentAt(wanted: number): number {
    if (this.size === 0) return wanted
    const { start, rank } = this.index
    let low = 0
    for (let high = start.length; low < high; ) {
      const middle = (low + high) >>> 1
      if (start[middle] - rank[middle] <= wanted) low = middle + 1
      else high = middle
    }
    return wanted + rank[low]
  }

  /** Visits the keys in ascending order. */
  forEach(visit: (key: number, rank: number) => void): void {
    this.eachRun((start, length, rank) => {
      for (let at = 0; at < length; at++) visit(start + at, rank + at)
      return true
    })
  }

  private eachRun(goOn: (start: number, length: number, rank: number) => boolean): void {
    const reader = new ByteReader(this.source, this.position)
    for (let runs = reader.varint(), end = 0, rank = 0; runs > 0; runs--) {
      const code = reader.varint()
      const start = end + Math.floor(code / 2)
      const length = code % 2 === 1 ? reader.varint() + 2 : 1
      if (!goOn(start, length, rank)) return
      end = start + length
      rank += length
    }
  }

  private get index(): RunIndex {
    if (this.built) return this.built
    const runs = new ByteReader(this.source, this.position).varint()
    const both = new Uint32Array(2 * runs + 1).fill(this.size)
    let run = 0
    this.eachRun((start, _, rank) => {
      both[runs + run] = rank
      both[run++] = start
      return true
    })
    this.built = { start: both.subarray(0, runs), rank: both.subarray(runs) }
    return this.built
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
