/** The byte codec of tables, addresses and headers. It has no dependencies, so that routers can use it. */
import { DamagedError } from "../../base/errors.js"

export const malformed = (what: string): DamagedError =>
  new DamagedError({
    message: `Malformed table, address or header: ${what}.`,
    remedy: "Use a table and an address from one build, and pass headers on unchanged.",
  })

/** Whatever goes wrong in reading bytes from outside, the caller sees a DamagedError. */
export const asMalformed = (error: unknown): DamagedError =>
  error instanceof DamagedError ? error : Object.assign(malformed("its parts don't fit together"), { cause: error })

export function varintLength(value: number): number {
  let length = 1
  for (let rest = value; rest >= 0x80; rest = Math.floor(rest / 0x80)) length++
  return length
}

export class ByteWriter {
  length = 0
  /** The backing array, valid up to `length` and until the next write. */
  buffer: Uint8Array

  constructor(capacity = 64) {
    this.buffer = new Uint8Array(capacity)
  }

  byte(value: number): this {
    this.reserve(1)
    this.buffer[this.length++] = value
    return this
  }

  /** A whole number below 2^53: seven bits a byte, lowest first, with the top bit set on all but the last. */
  varint(value: number): this {
    if ((value & 0x7fffffff) !== value) return this.longVarint(value)
    this.reserve(5)
    const { buffer } = this
    let { length } = this
    let rest = value
    for (; rest >= 0x80; rest >>= 7) buffer[length++] = rest | 0x80
    buffer[length++] = rest
    this.length = length
    return this
  }

  /** Past 31 bits, shifts no longer serve. */
  private longVarint(value: number): this {
    if (!(value >= 0 && Number.isSafeInteger(value))) throw new RangeError(`${value} is not a varint`)
    return this.byte(value | 0x80).varint(Math.floor(value / 0x80))
  }

  /** Bytes as they are. */
  raw(bytes: Uint8Array): this {
    this.reserve(bytes.length)
    this.buffer.set(bytes, this.length)
    this.length += bytes.length
    return this
  }

  /** A few bytes from the middle of an array, without the cost of a view. */
  copy(source: Uint8Array, start: number, end: number): this {
    this.reserve(end - start)
    const { buffer } = this
    let { length } = this
    for (let at = start; at < end; at++) buffer[length++] = source[at]
    this.length = length
    return this
  }

  /** Bytes after their length. */
  bytes(bytes: Uint8Array): this {
    return this.varint(bytes.length).raw(bytes)
  }

  /** The first `count` values at `width` bits each (0 to 32), lowest bit first, padded to a whole byte. */
  packed(values: ArrayLike<number>, width: number, count = values.length): this {
    this.reserve(Math.ceil((count * width) / 8))
    const { buffer } = this
    let { length } = this
    let pending = 0
    let bits = 0
    let at = 0
    // The ports of most road junctions, four to a byte.
    for (; width === 2 && at + 4 <= count; at += 4) {
      buffer[length++] = values[at] | (values[at + 1] << 2) | (values[at + 2] << 4) | (values[at + 3] << 6)
    }
    for (; at < count && width > 0; at++) {
      const value = values[at]
      pending |= value << bits
      bits += width
      if (bits < 32) continue
      for (let shift = 0; shift < 32; shift += 8) buffer[length++] = pending >>> shift
      bits -= 32
      pending = bits === 0 ? 0 : value >>> (width - bits)
    }
    for (let shift = 0; shift < bits; shift += 8) buffer[length++] = pending >>> shift
    this.length = length
    return this
  }

  /** Makes room for `extra` more bytes. */
  reserve(extra: number): void {
    if (this.length + extra <= this.buffer.length) return
    const larger = new Uint8Array(Math.max(this.length + extra, 2 * this.buffer.length))
    larger.set(this.view())
    this.buffer = larger
  }

  /** The bytes so far, not copied. */
  view(): Uint8Array {
    return this.buffer.subarray(0, this.length)
  }

  /** A copy of the bytes so far. */
  toBytes(): Uint8Array {
    return this.buffer.slice(0, this.length)
  }

  reset(): this {
    this.length = 0
    return this
  }
}

/** Reads what ByteWriter wrote. Running past the end throws a DamagedError. */
export class ByteReader {
  constructor(
    readonly source: Uint8Array,
    public position = 0,
  ) {}

  get remaining(): number {
    return this.source.length - this.position
  }

  byte(): number {
    if (this.position >= this.source.length) throw malformed("it ends early")
    return this.source[this.position++]
  }

  varint(): number {
    let byte = this.byte()
    let value = byte & 0x7f
    for (let scale = 0x80; byte >= 0x80; scale *= 0x80) {
      if (scale > 2 ** 49) throw malformed("a number is too long")
      byte = this.byte()
      value += (byte & 0x7f) * scale
    }
    return value
  }

  /** The number of items that follow, each of a byte or more; so it is safe to allocate for. */
  count(): number {
    const count = this.varint()
    if (count > this.remaining) throw malformed(`it announces ${count} items in ${this.remaining} bytes`)
    return count
  }

  /** The next `length` bytes, not copied. */
  raw(length: number): Uint8Array {
    if (length > this.remaining) throw malformed("it ends early")
    this.position += length
    return this.source.subarray(this.position - length, this.position)
  }

  bytes(): Uint8Array {
    return this.raw(this.varint())
  }

  /** The bytes of `count` packed values, for `unpack`. */
  packed(width: number, count: number): Uint8Array {
    if (width > 32) throw malformed("a field is too wide")
    return this.raw(Math.ceil((count * width) / 8))
  }

  /** Asserts that nothing is left. */
  end(): void {
    if (this.remaining > 0) throw malformed(`${this.remaining} bytes follow its end`)
  }
}

/** Value number `index` of those that `ByteWriter.packed` wrote. */
export function unpack(bytes: Uint8Array, width: number, index: number): number {
  const position = index * width
  let at = Math.floor(position / 8)
  let value = 0
  for (let shift = -(position & 7); shift < width; shift += 8, at++) {
    value |= shift < 0 ? bytes[at] >>> -shift : bytes[at] << shift
  }
  return width === 0 ? 0 : (value << (32 - width)) >>> (32 - width)
}

/** Overwrites value number `index` of the packed values that begin at `start`. */
export function repack(bytes: Uint8Array, start: number, width: number, index: number, value: number): void {
  for (let bit = 0, position = index * width; bit < width; bit++, position++) {
    const at = start + Math.floor(position / 8)
    bytes[at] = (bytes[at] & ~(1 << (position & 7))) | (((value >>> bit) & 1) << (position & 7))
  }
}

export function sameBytes(a: Uint8Array, b: Uint8Array): boolean {
  if (a.length !== b.length) return false
  for (let at = 0; at < a.length; at++) if (a[at] !== b[at]) return false
  return true
}
