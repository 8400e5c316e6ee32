/** A map from the numbers 0, 1, 2, … to a few symbols, such as ports, stored as the ranges on which it is constant. */
import { lowerBound } from "../../base/arrays.js"
import { bitsFor } from "../../base/bits.js"
import { BitReader, BitWriter, ORDER_BITS, orderForGaps } from "./bits.js"
import { type ByteReader, type ByteWriter, malformed } from "./bytes.js"

/** Starts ascend from 0, and no range has the symbol of the one before. The last range has no end. */
export type RangeMap = { readonly starts: Uint32Array; readonly symbols: Uint32Array }

/** There must be a range. */
export const symbolAt = ({ starts, symbols }: RangeMap, key: number): number =>
  symbols[Math.max(0, lowerBound(starts, key + 1) - 1)]

/**
 * A symbol is never the last one, and often the one before that, which one bit says. Any other is counted among the
 * rest. So with two symbols only the first takes a bit, and with three each takes one.
 */
export function writeRangeMap(out: ByteWriter, choices: number, { starts, symbols }: RangeMap): void {
  out.varint(starts.length)
  if (starts.length === 0) return
  const bits = new BitWriter(out).bits(symbols[0], bitsFor(choices))
  const order = orderForGaps(starts, starts.length)
  if (starts.length > 1) bits.bits(order, ORDER_BITS)
  for (let at = 1; at < starts.length; at++) {
    const [symbol, last] = [symbols[at], symbols[at - 1]]
    bits.golomb(starts[at] - starts[at - 1] - 1, order)
    if (at === 1 || choices === 2) bits.bits(symbol - +(symbol > last), bitsFor(choices - 1))
    else if (symbol === symbols[at - 2]) bits.bits(1, 1)
    else bits.bits(0, 1).bits(symbol - +(symbol > last) - +(symbol > symbols[at - 2]), bitsFor(choices - 2))
  }
  bits.finish()
}

export function readRangeMap(reader: ByteReader, choices: number): RangeMap {
  const count = reader.varint()
  // Every range but the first takes a bit.
  if (count > 1 + 8 * reader.remaining) throw malformed(`it announces ${count} ranges in ${reader.remaining} bytes`)
  const both = new Uint32Array(2 * count)
  const [starts, symbols] = [both.subarray(0, count), both.subarray(count)]
  if (count === 0) return { starts, symbols }
  const bits = new BitReader(reader.source, 8 * reader.position)
  symbols[0] = bits.bits(bitsFor(choices))
  const order = count > 1 ? bits.bits(ORDER_BITS) : 0
  const past = (index: number, skipped: number): number => index + +(index >= skipped)
  for (let at = 1, start = 0; at < count; at++) {
    start += 1 + bits.golomb(order)
    if (start >= 2 ** 32) throw malformed("a key is too large")
    starts[at] = start
    const last = symbols[at - 1]
    if (at === 1 || choices === 2) symbols[at] = past(bits.bits(bitsFor(choices - 1)), last)
    else if (bits.bits(1) === 1) symbols[at] = symbols[at - 2]
    else
      symbols[at] = past(
        past(bits.bits(bitsFor(choices - 2)), Math.min(last, symbols[at - 2])),
        Math.max(last, symbols[at - 2]),
      )
  }
  reader.position = Math.ceil(bits.position / 8)
  return { starts, symbols }
}
