/** Whole numbers below 2^53 at the width of the largest, so that any one can be read without the others. */
import { type ByteReader, type ByteWriter, malformed, unpack } from "./bytes.js"

const LOW_BITS = 32
const MOST_BITS = 53

/** The count is not stored. The width comes first, then each value's low 32 bits or fewer, then the rest of each. */
export function writeNumberRow(out: ByteWriter, values: ArrayLike<number>): void {
  let largest = 0
  for (let at = 0; at < values.length; at++) if (values[at] > largest) largest = values[at]
  if (!Number.isSafeInteger(largest)) throw new RangeError(`${largest} does not fit a number row`)
  const width = largest === 0 ? 0 : largest.toString(2).length
  out.byte(width)
  if (width <= LOW_BITS) out.packed(values, width)
  else {
    const lows = Uint32Array.from(values)
    const highs = Uint32Array.from(values, (value) => value / 2 ** LOW_BITS)
    out.packed(lows, LOW_BITS).packed(highs, width - LOW_BITS)
  }
}

export class NumberRow {
  private readonly width: number
  private readonly lows: Uint8Array
  private readonly highs: Uint8Array | undefined

  constructor(
    reader: ByteReader,
    readonly size: number,
  ) {
    this.width = reader.byte()
    if (this.width > MOST_BITS) throw malformed("a number is too long")
    this.lows = reader.packed(Math.min(this.width, LOW_BITS), size)
    this.highs = this.width > LOW_BITS ? reader.packed(this.width - LOW_BITS, size) : undefined
  }

  /** `index` must be below `size`. */
  get(index: number): number {
    const { width, lows, highs } = this
    if (!highs) return unpack(lows, width, index)
    return unpack(lows, LOW_BITS, index) + unpack(highs, width - LOW_BITS, index) * 2 ** LOW_BITS
  }

  /** In an ascending row, the index of the last value that is at most `value`, or -1. */
  lastUpTo(value: number): number {
    let low = 0
    for (let high = this.size; low < high; ) {
      const middle = Math.floor((low + high) / 2)
      if (this.get(middle) <= value) low = middle + 1
      else high = middle
    }
    return low - 1
  }
}

/** Reads how many distinct, ascending numbers a row holds. Distinct numbers take room, so it is safe to loop over. */
export function readDistinctCount(reader: ByteReader): number {
  const count = reader.varint()
  if (count > 8 * reader.remaining) throw malformed(`it announces ${count} items in ${reader.remaining} bytes`)
  return count
}
