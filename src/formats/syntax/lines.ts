import { shiftDecimal } from "../../graph/decimals.js"
import { limits, overLimit } from "../../graph/limits.js"
import type { Key, NameTable } from "../../graph/name-table.js"
import type { Chunks } from "../bytes/chunks.js"
import { at as atLine } from "../faults.js"
import { toWeight } from "../numbers.js"

const LF = 0x0a
const SPACE = 0x20
const POINT = 0x2e
const ZERO = 0x30
/** A double holds every number of this many digits. */
const EXACT_DIGITS = 15

/** The text in blocks of whole lines. Only the last block, which is then one line, may lack its line end. */
export async function* wholeLines(text: Chunks, nextLine: () => number): Chunks {
  let rest: Buffer[] = []
  let restLength = 0
  for await (const chunk of text) {
    const end = chunk.lastIndexOf(LF) + 1
    if (end > 0) {
      // Only the line that spans two chunks is copied.
      const start = restLength > 0 ? chunk.indexOf(LF) + 1 : 0
      if (start > 0) yield Buffer.concat([...rest, chunk.subarray(0, start)])
      if (end > start) yield chunk.subarray(start, end)
      rest = []
      restLength = 0
    }
    rest.push(chunk.subarray(end))
    restLength += chunk.length - end
    if (restLength > limits.lineBytes) throw atLine(nextLine(), overLimit("bytes in a line", limits.lineBytes))
  }
  if (restLength > 0) yield Buffer.concat(rest)
}

/** A cursor over lines of UTF-8, each split into fields at white space. It makes no string unless asked for one. */
export class Line {
  /** From 1. */
  number = 0
  /** How many fields the line has. */
  count = 0
  /** The last line had no line end. */
  unterminated = false
  private bytes: Buffer = Buffer.alloc(0)
  private next = 0
  /** Each field's start, end, and value if it is a whole number of up to nine digits (else -1). */
  private fields = new Int32Array(3 * 16)

  /** `separator` is one more byte that parts fields. */
  constructor(private readonly separator = SPACE) {}

  /** Calls `visit` at every line, blank ones too, and marks any error with its line. */
  async scan(text: Chunks, visit: (line: Line) => void): Promise<void> {
    for await (const block of wholeLines(text, () => this.number + 1)) {
      this.unterminated = block[block.length - 1] !== LF
      this.visitAll(this.unterminated ? Buffer.concat([block, Buffer.of(LF)]) : block, visit)
    }
  }

  /** The first byte of the first field, or -1 on a blank line. */
  get first(): number {
    return this.count > 0 ? this.bytes[this.fields[0]] : -1
  }

  /** Whether the field is this one character. */
  is(field: number, byte: number): boolean {
    return this.length(field) === 1 && this.byte(field) === byte
  }

  /** The field's first byte. */
  byte(field: number): number {
    return this.bytes[this.fields[3 * field]]
  }

  text(field: number): string {
    return field < this.count ? this.bytes.toString("utf8", this.fields[3 * field], this.fields[3 * field + 1]) : ""
  }

  /** The line from this field on. */
  rest(field = 0): string {
    return field < this.count
      ? this.bytes.toString("utf8", this.fields[3 * field], this.fields[3 * this.count - 2])
      : ""
  }

  /** The value of a field of up to nine digits, or -1 for any other. */
  whole(field: number): number {
    return this.fields[3 * field + 2]
  }

  /** Adds the field, as text, to the names. */
  name(field: number, names: NameTable): Key {
    const value = this.whole(field)
    if (value >= 0 && this.byte(field) !== ZERO) return names.addNumber(value)
    return names.addBytes(this.bytes, this.fields[3 * field], this.fields[3 * field + 1])
  }

  weight(field: number): number {
    const value = this.whole(field)
    return value >= 0 ? value : this.decimal(field)
  }

  private length(field: number): number {
    return this.fields[3 * field + 1] - this.fields[3 * field]
  }

  private decimal(field: number): number {
    const from = this.fields[3 * field]
    const to = this.fields[3 * field + 1]
    let digits = 0
    let point = -1
    let at = from
    for (; at < to; at++) {
      const digit = this.bytes[at] - ZERO
      if (digit >= 0 && digit <= 9) digits = 10 * digits + digit
      else if (this.bytes[at] === POINT && point < 0 && at > from) point = at
      else break
    }
    if (at < to || to - from > EXACT_DIGITS) return toWeight(this.text(field))
    return point < 0 ? digits : shiftDecimal(digits, point + 1 - to)
  }

  /** `bytes` ends with a line end, which lets the scan run without checking for the end of the array. */
  private visitAll(bytes: Buffer, visit: (line: Line) => void): void {
    this.bytes = bytes
    try {
      for (this.next = 0; this.next < bytes.length; ) {
        this.split()
        visit(this)
      }
    } catch (error) {
      throw atLine(this.number, error)
    }
  }

  private split(): void {
    const { bytes, separator } = this
    let { next: at, fields } = this
    let filled = 0
    let byte = bytes[at]
    while (byte !== LF) {
      if (byte <= SPACE || byte === separator) {
        byte = bytes[++at]
        continue
      }
      const start = at
      let value = 0
      for (; byte >= ZERO && byte <= ZERO + 9; byte = bytes[++at]) value = (Math.imul(value, 10) + byte - ZERO) | 0
      if (at - start > 9) value = -1
      for (; byte > SPACE && byte !== separator; byte = bytes[++at]) value = -1
      if (filled === fields.length) fields = this.growFields()
      fields[filled] = start
      fields[filled + 1] = at
      fields[filled + 2] = value
      filled += 3
    }
    this.next = at + 1
    this.count = (filled / 3) | 0
    this.number++
  }

  private growFields(): Int32Array<ArrayBuffer> {
    const larger = new Int32Array(2 * this.fields.length)
    larger.set(this.fields)
    this.fields = larger
    return larger
  }
}
