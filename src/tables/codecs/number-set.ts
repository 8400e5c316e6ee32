/** A set of whole numbers below 2^51, searched in place: the gaps between them, and an index to every 64th. */
import { BitReader, BitWriter, ORDER_BITS, orderForGaps } from "./bits.js"
import { type ByteReader, ByteWriter, malformed } from "./bytes.js"
import { NumberRow, writeNumberRow } from "./number-row.js"

const GROUP = 64

const body = new ByteWriter()

/** The numbers strictly ascend, and there is one at least. Their count is not stored. */
export function writeNumberSet(out: ByteWriter, numbers: ArrayLike<number>): void {
  out.varint(numbers[0])
  if (numbers.length === 1) return
  const order = orderForGaps(numbers, numbers.length)
  const bits = new BitWriter(body.reset()).bits(order, ORDER_BITS)
  const [firsts, offsets]: number[][] = [[], []]
  for (let at = 1; at < numbers.length; at++) {
    if (at % GROUP > 0) bits.golomb(numbers[at] - numbers[at - 1] - 1, order)
    else {
      firsts.push(numbers[at] - numbers[0])
      offsets.push(bits.position)
    }
  }
  bits.finish()
  out.bytes(body.view())
  for (const row of firsts.length > 0 ? [firsts, offsets] : []) writeNumberRow(out, row)
}

export class NumberSet {
  private readonly lowest: number
  private readonly gaps: Uint8Array
  private readonly order: number
  /** Of each group but the first: its first number, less the lowest, and where its gaps begin. */
  private readonly index: readonly [firsts: NumberRow, offsets: NumberRow] | undefined

  constructor(
    reader: ByteReader,
    readonly size: number,
  ) {
    this.lowest = reader.varint()
    this.gaps = reader.raw(size > 1 ? reader.varint() : 0)
    if (size > 1 + 16 * this.gaps.length) throw malformed(`it announces ${size} numbers in ${this.gaps.length} bytes`)
    this.order = size > 1 ? new BitReader(this.gaps).bits(ORDER_BITS) : 0
    const groups = Math.ceil(size / GROUP) - 1
    this.index = groups > 0 ? [new NumberRow(reader, groups), new NumberRow(reader, groups)] : undefined
  }

  /** How many numbers are smaller than `wanted`, or -1 if it is absent. */
  rankOf(wanted: number): number {
    const group = (this.index?.[0].lastUpTo(wanted - this.lowest) ?? -1) + 1
    let [number, bits] = this.open(group)
    let rank = group * GROUP
    for (const last = Math.min(this.size, rank + GROUP) - 1; rank < last && number < wanted; rank++) {
      number += 1 + bits.golomb(this.order)
    }
    return number === wanted ? rank : -1
  }

  *[Symbol.iterator](): Generator<number> {
    for (let first = 0; first < this.size; first += GROUP) {
      let [number, bits] = this.open(first / GROUP)
      yield number
      for (let left = Math.min(GROUP, this.size - first) - 1; left > 0; left--) {
        number += 1 + bits.golomb(this.order)
        yield number
      }
    }
  }

  private open(group: number): [first: number, gaps: BitReader] {
    if (!this.index || group === 0) return [this.lowest, new BitReader(this.gaps, ORDER_BITS)]
    return [this.lowest + this.index[0].get(group - 1), new BitReader(this.gaps, this.index[1].get(group - 1))]
  }
}
