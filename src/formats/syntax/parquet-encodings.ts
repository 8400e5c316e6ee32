/** Checks every count, length and run within a page of Parquet against the bytes that the page has. */
import type { SchemaElement } from "hyparquet"
import { Cursor } from "../bytes/cursor.js"

export const [PLAIN, RLE] = [0, 3]
const [OLD_DICTIONARY, DELTA, DELTA_LENGTHS, DELTA_PREFIXES, DICTIONARY, SPLIT, ALP] = [2, 5, 6, 7, 8, 9, 10]
const BYTES: Record<string, number> = { BOOLEAN: 1 / 8, INT32: 4, FLOAT: 4, INT64: 8, DOUBLE: 8, INT96: 12 }
/** Writers fill their last group of packed values up, DuckDB to 256. */
const MOST_PADDING = 2 ** 12

interface Values {
  readonly encoding: number
  readonly count: number
  readonly element: SchemaElement
  /** The size of the column's dictionary. */
  readonly entries: number | undefined
  /** Accounts for bytes that the values take beyond the page's. */
  spend(bytes: number): void
}

export const widthOf = (most: number): number => 32 - Math.clz32(most)

export function checkValues(page: Cursor, { encoding, count, element, entries, spend }: Values): void {
  const { type = "", type_length: length = 0 } = element
  const only = (...types: string[]): void => {
    if (!types.includes(type)) throw new Error("a page's encoding does not fit its type")
  }
  if (count === 0) return
  if (encoding === PLAIN && type === "BYTE_ARRAY") {
    for (let left = count; left > 0; left--) {
      page.skip(4)
      page.skip(page.bytes.readUInt32LE(page.at - 4))
    }
  } else if (encoding === PLAIN || encoding === SPLIT) {
    page.skip(Math.ceil(count * (BYTES[type] ?? (length > 0 ? length : Infinity))))
  } else if (encoding === DICTIONARY || encoding === OLD_DICTIONARY) {
    if (!entries) throw new Error("a page lacks its dictionary")
    const width = page.byte()
    if (width > 0 || page.left > 0) countRuns(page, width, count, entries - 1)
  } else if (encoding === RLE) {
    only("BOOLEAN")
    countRuns(new Cursor(page.take(page.take(4).readUInt32LE())), 1, count, 1)
  } else if (encoding === DELTA) {
    only("INT32", "INT64")
    walkDeltas(page, count, type === "INT32")
  } else if (encoding === DELTA_LENGTHS || encoding === DELTA_PREFIXES) {
    only("BYTE_ARRAY", "FIXED_LEN_BYTE_ARRAY")
    const prefixes = encoding === DELTA_PREFIXES ? walkDeltas(page, count, true, new Int32Array(count)) : undefined
    const suffixes = walkDeltas(page, count, true, new Int32Array(count)) as Int32Array
    for (let at = 0, last = 0; at < count; at++) {
      const prefix = prefixes?.[at] ?? 0
      if (prefix < 0 || prefix > last) throw new Error("a value shares more with the one before than that has")
      page.skip(suffixes[at])
      spend(prefix)
      last = prefix + suffixes[at]
    }
  } else if (encoding === ALP) {
    if (page.take(7).readInt32LE(3) !== count) throw new Error("a page miscounts its values")
  } else throw new Error("a page has no known encoding")
}

/** The number that starts at a bit, lowest bit first, cut to 32 bits. */
function bitsAt(bytes: Buffer, bit: number, width: number): number {
  const [at, shift] = [Math.floor(bit / 8), bit % 8]
  const low = (bytes[at] | (bytes[at + 1] << 8) | (bytes[at + 2] << 16) | (bytes[at + 3] << 24)) >>> shift
  const all = shift > 0 ? low | (bytes[at + 4] << (32 - shift)) : low
  return (width >= 32 ? all : all & ((1 << width) - 1)) >>> 0
}

/** The last group of a page should be filled up to its `length`, but only the values that are `used` need be there. */
const takePacked = (page: Cursor, width: number, length: number, used: number): Buffer =>
  page.take(Math.max(Math.ceil((Math.min(used, length) * width) / 8), Math.min((length * width) / 8, page.left)))

/** Walks `count` values in runs and packed groups, none of them above `most`. Returns how many equal it. */
export function countRuns(page: Cursor, width: number, count: number, most: number): number {
  if (width > 32) throw new Error("a page has an impossible width")
  let equal = 0
  const see = (value: number, times: number): void => {
    if (value > most) throw new Error("a page holds a value that its column can't have")
    if (value === most) equal += times
  }
  for (let left = count; left > 0; ) {
    const header = page.varint()
    const isPacked = header % 2 === 1
    const length = isPacked ? 4 * (header - 1) : header / 2
    if (length > left + (isPacked ? MOST_PADDING : 0)) throw new Error("a run is longer than its page")
    const bytes = isPacked ? takePacked(page, width, length, left) : page.take(Math.ceil(width / 8))
    if (!isPacked) see(bitsAt(bytes, 0, 32), length)
    else for (let at = 0; at < Math.min(length, left); at++) see(bitsAt(bytes, at * width, width), 1)
    left -= length
  }
  return equal
}

/** Walks values that are stored as differences, and decodes those of 32 bits if there is an array to put them in. */
function walkDeltas(page: Cursor, count: number, isNarrow: boolean, values?: Int32Array): Int32Array | undefined {
  const [blockSize, groups, stated] = [page.varint(), page.varint(), page.varint()]
  const size = blockSize / groups
  if (stated !== count || !(size > 0 && size % 8 === 0 && blockSize < 2 ** 31)) {
    throw new Error("a page miscounts its values")
  }
  const next = (): number => (isNarrow ? narrow(page) : page.varint())
  let value = next()
  if (values) values[0] = value
  for (let done = 1; done < count; ) {
    const least = next()
    for (const width of page.take(groups)) {
      if (done >= count) break
      if (width > 64) throw new Error("a page has an impossible width")
      const used = Math.min(size, count - done)
      const bytes = takePacked(page, width, size, used)
      for (let at = 0; values && at < used; at++) {
        value = (value + least + bitsAt(bytes, at * width, width)) | 0
        values[done + at] = value
      }
      done += used
    }
  }
  return values
}

/**
 * Reads a signed number of 32 bits. For an unsigned column some writers store one of 33 bits or more, which the library
 * would cut before it takes the sign off; so it is written back, in as many bytes, as the one that it wraps to.
 */
function narrow(page: Cursor): number {
  const start = page.at
  page.varint()
  const bytes = page.bytes.subarray(start, page.at)
  const zigzag = bytes.reduceRight((sum, byte) => (sum << 7n) | BigInt(byte & 0x7f), 0n)
  const value = Number(BigInt.asIntN(32, (zigzag >> 1n) ^ -(zigzag & 1n)))
  for (let at = 0, rest = ((value << 1) ^ (value >> 31)) >>> 0; at < bytes.length; at++, rest >>>= 7) {
    bytes[at] = (bytes[at] & 0x80) | (rest & 0x7f)
  }
  return value
}
