/** Walks bytes whose lengths can't be trusted: nothing is taken that isn't there. */
export class Cursor {
  at = 0

  constructor(readonly bytes: Buffer) {}

  get left(): number {
    return this.bytes.length - this.at
  }

  skip(length: number): void {
    if (!(length >= 0 && length <= this.left)) throw new Error("it states more bytes than it has")
    this.at += length
  }

  take(length: number): Buffer {
    this.skip(length)
    return this.bytes.subarray(this.at - length, this.at)
  }

  byte(): number {
    this.skip(1)
    return this.bytes[this.at - 1]
  }

  /** Seven bits a byte, the lowest first. Exact up to 2^53. */
  varint(): number {
    for (let value = 0, scale = 1; scale < 2 ** 64; scale *= 128) {
      const byte = this.byte()
      value += (byte & 0x7f) * scale
      if (byte < 0x80) return value
    }
    throw new Error("a number has no end")
  }

  skipZeros(): void {
    while (this.bytes[this.at] === 0) this.at++
  }
}

export const varint = (value: number): number[] =>
  value < 0x80 ? [value] : [(value % 0x80) + 0x80, ...varint(Math.floor(value / 0x80))]
