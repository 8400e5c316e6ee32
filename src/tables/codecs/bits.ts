/** Numbers as runs of bits, from the lowest bit of the first byte. It has no dependencies, so that routers can use it. */
import { type ByteWriter, malformed } from "./bytes.js"

/** Shifts serve this many bits beside those of a begun byte. */
const PIECE = 24
const MOST_BITS = 52
/** What stores the order of a Golomb code. */
export const ORDER_BITS = 6

/** `**` with an exponent that varies is a slow library call. */
const POWERS = Float64Array.from({ length: 64 }, (_, exponent) => 2 ** exponent)

const bitLength = (value: number): number =>
  value < 2 ** 32 ? 32 - Math.clz32(value) : 64 - Math.clz32(value / 2 ** 32)

/** Appends to `out`, which nothing else may write to until `finish`. */
export class BitWriter {
  private pending = 0
  private count = 0
  private readonly start: number

  constructor(private readonly out: ByteWriter) {
    this.start = out.length
  }

  /** How many bits it has taken. */
  get position(): number {
    return 8 * (this.out.length - this.start) + this.count
  }

  /** `value` must be below 2^width. */
  bits(value: number, width: number): this {
    if (width > PIECE) return this.bits(value % 2 ** PIECE, PIECE).bits(Math.floor(value / 2 ** PIECE), width - PIECE)
    this.pending |= value << this.count
    for (this.count += width; this.count >= 8; this.count -= 8, this.pending >>>= 8) this.out.byte(this.pending & 0xff)
    return this
  }

  /** The exponential Golomb code: `value` + 2^order has n + 1 bits. It is n − order zeros, a one, and its low n bits. */
  golomb(value: number, order: number): this {
    const shifted = value + POWERS[order]
    const low = bitLength(shifted) - 1
    return this.bits(0, low - order)
      .bits(1, 1)
      .bits(shifted - POWERS[low], low)
  }

  /** Pads to a whole byte. */
  finish(): void {
    this.bits(0, -this.count & 7)
  }
}

export class BitReader {
  constructor(
    private readonly source: Uint8Array,
    public position = 0,
  ) {}

  bits(width: number): number {
    if (width > PIECE) return this.bits(PIECE) + this.bits(width - PIECE) * 2 ** PIECE
    const value = this.peek() & ((1 << width) - 1)
    this.position += width
    if (this.position > 8 * this.source.length) throw malformed("it ends early")
    return value
  }

  golomb(order: number): number {
    let low = order
    for (; this.peek() === 0 && low <= MOST_BITS; low += PIECE) this.position += PIECE
    const next = this.peek()
    const zeros = 31 - Math.clz32(next & -next)
    if (next === 0 || low + zeros > MOST_BITS) throw malformed("a number is too long")
    this.position += zeros + 1
    low += zeros
    return this.bits(low) + (low < 31 ? (1 << low) - (1 << order) : 2 ** low - 2 ** order)
  }

  /** The next bits, with zeros past the end. */
  private peek(): number {
    const { source, position } = this
    const at = Math.floor(position / 8)
    const word = source[at] | (source[at + 1] << 8) | (source[at + 2] << 16) | (source[at + 3] << 24)
    return (word >>> (position & 7)) & (2 ** PIECE - 1)
  }
}

/** The order of the Golomb code that suits the gaps, each less 1, between the first `count` of ascending numbers. */
export function orderForGaps(ascending: ArrayLike<number>, count: number): number {
  const lengths: number[] = []
  for (let at = 1; at < count; at++) {
    const length = bitLength(ascending[at] - ascending[at - 1] - 1)
    while (lengths.length <= length) lengths.push(0)
    lengths[length]++
  }
  // Adding 2^order carries into a further bit for a share of the numbers of one length.
  const cost = (order: number): number =>
    lengths.reduce(
      (sum, gaps, length) =>
        sum + gaps * (length <= order ? order + 1 : 2 * length - order - 1 + 4 / POWERS[length - order]),
      0,
    )
  let best = 0
  while (best < lengths.length && cost(best + 1) < cost(best)) best++
  return best
}
