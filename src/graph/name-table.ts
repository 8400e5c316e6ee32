import { Growable } from "../base/arrays.js"
import { lowestBit } from "../base/bits.js"
import { InputError, quote } from "../base/errors.js"
import { limits, overLimit } from "./limits.js"
import { invert, type NameList, reorderNames, sortNames } from "./name-sort.js"
import { hashBytes } from "./names.js"

/** Stands for a name while a graph is read. A whole number below `FIRST_TEXT_KEY` is its own key. */
export type Key = number

const FIRST_TEXT_KEY = 2 ** 27
const ZERO = 0x30
const SHORT_NAME = 32

export interface RankedNames {
  /** All names, in order. */
  readonly names: NameList
  /** Replaces each key by the place of its name in `names`. */
  rank(keys: Uint32Array): void
}

/** A set of names. Small whole numbers, the usual case, take one bit each; other names go into a hash table. */
export class NameTable {
  private numbers = new Int32Array(1024)
  private numberCount = 0
  private readonly bytes = new Growable(Uint8Array)
  private readonly start = new Growable(Uint32Array)
  /** Open addressing. A slot is a hash and a key; key 0 marks a free one. */
  private slots = new Int32Array(2 * 64)
  private scratch = Buffer.allocUnsafe(256)

  constructor() {
    this.start.push(0)
  }

  get size(): number {
    return this.numberCount + this.start.length - 1
  }

  /** Some name is not a small whole number. */
  get hasText(): boolean {
    return this.start.length > 1
  }

  /** Adds the name that is this non-negative safe integer in decimal. */
  addNumber(value: number): Key {
    if (value >= FIRST_TEXT_KEY) return this.addText(String(value))
    const word = value >> 5
    if (word >= this.numbers.length) this.growNumbers(word)
    const bits = this.numbers[word]
    this.numberCount += (~bits >>> value) & 1
    this.numbers[word] = bits | (1 << value)
    return value
  }

  hasNumber(value: number): boolean {
    return value >> 5 < this.numbers.length && ((this.numbers[value >> 5] >>> value) & 1) === 1
  }

  addText(name: string): Key {
    const length = this.encode(name)
    return this.addBytes(this.scratch, 0, length)
  }

  /** Adds the name whose UTF-8 is `bytes[from..to)`. */
  addBytes(bytes: Uint8Array, from: number, to: number): Key {
    const value = smallNumber(bytes, from, to)
    if (value >= 0) return this.addNumber(value)
    const hash = hashBytes(bytes, from, to)
    const slot = this.slotOf(hash, bytes, from, to)
    const { slots } = this
    if (slots[slot + 1] !== 0) return slots[slot + 1]
    const key = this.store(bytes, from, to)
    slots[slot] = hash
    slots[slot + 1] = key
    if (4 * this.start.length > slots.length) this.growSlots()
    return key
  }

  /** Undefined if the name was never added. */
  keyOf(name: string): Key | undefined {
    if (!name.isWellFormed()) return undefined
    const length = this.encode(name)
    const value = smallNumber(this.scratch, 0, length)
    if (value >= 0) return this.hasNumber(value) ? value : undefined
    return this.slots[this.slotOf(hashBytes(this.scratch, 0, length), this.scratch, 0, length) + 1] || undefined
  }

  /** The names that are not small whole numbers. */
  *texts(): Generator<string> {
    for (let at = 0; at + 1 < this.start.length; at++) yield this.text(FIRST_TEXT_KEY + at)
  }

  /** Puts the name's UTF-8 in `scratch`, and returns its length. */
  private encode(name: string): number {
    if (name.length <= SHORT_NAME && this.copyAscii(name)) return name.length
    if (!name.isWellFormed()) throw new InputError({ message: `The node name ${quote(name)} is not valid Unicode.` })
    if (3 * name.length > this.scratch.length) this.scratch = Buffer.allocUnsafe(3 * name.length)
    return this.scratch.write(name)
  }

  /** The name's slot, or the free one where it would go. */
  private slotOf(hash: number, bytes: Uint8Array, from: number, to: number): number {
    const { slots } = this
    const mask = slots.length - 2
    let slot = hash & mask
    while (slots[slot + 1] !== 0 && !(slots[slot] === hash && this.holds(slots[slot + 1], bytes, from, to)))
      slot = (slot + 2) & mask
    return slot
  }

  text(key: Key): string {
    if (key < FIRST_TEXT_KEY) return String(key)
    const [from, to] = this.start.values.subarray(key - FIRST_TEXT_KEY)
    return Buffer.from(this.bytes.values.subarray(from, to)).toString()
  }

  ranked(): RankedNames {
    if (this.size > limits.nodes) throw overLimit("nodes", limits.nodes)
    const { numbers, numberCount } = this
    const { list, numbersBefore } = this.list()
    const order = this.hasText ? sortNames(list) : undefined
    const position = order && invert(order)
    const rank = (keys: Uint32Array): void => {
      for (let at = 0; at < keys.length; at++) {
        const key = keys[at]
        const index =
          key < FIRST_TEXT_KEY
            ? numbersBefore[key >> 5] + bitCount(numbers[key >> 5] & ~(-1 << key))
            : numberCount + key - FIRST_TEXT_KEY
        keys[at] = position ? position[index] : index
      }
    }
    return { names: order ? reorderNames(list, order) : list, rank }
  }

  /** The small numbers in ascending order, then the other names as they came. */
  private list(): { list: NameList; numbersBefore: Uint32Array } {
    const { numbers } = this
    const bytes = new Uint8Array(9 * this.numberCount + this.bytes.length)
    const start = new Uint32Array(this.size + 1)
    const numbersBefore = new Uint32Array(numbers.length)
    const count = spellNumbers(numbers, numbersBefore, bytes, start)
    bytes.set(this.bytes.view(), start[count])
    for (let text = 1; text < this.start.length; text++) start[count + text] = start[count] + this.start.values[text]
    return { list: { bytes: bytes.subarray(0, start[this.size]), start }, numbersBefore }
  }

  /** For a short name this is faster than a call of the encoder. Returns false if the name is not ASCII. */
  private copyAscii(name: string): boolean {
    let bits = 0
    for (let at = 0; at < name.length; at++) {
      const unit = name.charCodeAt(at)
      this.scratch[at] = unit
      bits |= unit
    }
    return bits < 0x80
  }

  private holds(key: Key, bytes: Uint8Array, from: number, to: number): boolean {
    const first = this.start.values[key - FIRST_TEXT_KEY]
    if (this.start.values[key - FIRST_TEXT_KEY + 1] - first !== to - from) return false
    const stored = this.bytes.values
    for (let at = from; at < to; at++) if (bytes[at] !== stored[first + at - from]) return false
    return true
  }

  private store(bytes: Uint8Array, from: number, to: number): Key {
    if (to === from) throw new InputError({ message: "A node has an empty name.", remedy: "Give every node a name." })
    if (to - from > limits.nameBytes) throw overLimit("bytes in a node's name", limits.nameBytes)
    if (this.size >= limits.nodes) throw overLimit("nodes", limits.nodes)
    if (this.bytes.length >= 2 ** 31) throw overLimit("bytes in all names", 2 ** 31)
    for (let at = from; at < to; at++) this.bytes.push(bytes[at])
    this.start.push(this.bytes.length)
    return FIRST_TEXT_KEY + this.start.length - 2
  }

  private growNumbers(word: number): void {
    const larger = new Int32Array(2 ** (32 - Math.clz32(word)))
    larger.set(this.numbers)
    this.numbers = larger
  }

  private growSlots(): void {
    const old = this.slots
    const slots = new Int32Array(2 * old.length)
    const mask = slots.length - 2
    for (let from = 0; from < old.length; from += 2) {
      if (old[from + 1] === 0) continue
      let slot = old[from] & mask
      while (slots[slot + 1] !== 0) slot = (slot + 2) & mask
      slots[slot] = old[from]
      slots[slot + 1] = old[from + 1]
    }
    this.slots = slots
  }
}

/** Writes the members of a bit set in decimal, notes how many precede each word, and returns how many there are. */
function spellNumbers(numbers: Int32Array, before: Uint32Array, bytes: Uint8Array, start: Uint32Array): number {
  let count = 0
  let digits = 1
  let longer = 10
  for (let word = 0; word < numbers.length; word++) {
    if (numbers[word] !== 0) before[word] = count
    for (let bits = numbers[word]; bits !== 0; bits &= (bits - 1) | 0) {
      let value = 32 * word + lowestBit(bits)
      for (; value >= longer; longer *= 10) digits++
      const end = start[count] + digits
      for (let at = end - 1; at >= end - digits; at--, value = (value / 10) | 0) bytes[at] = ZERO + (value % 10)
      start[++count] = end
    }
  }
  return count
}

/** The value of a small whole number written without leading zeros, or -1. */
function smallNumber(bytes: Uint8Array, from: number, to: number): number {
  if (to === from || to - from > 9 || (bytes[from] === ZERO && to - from > 1)) return -1
  let value = 0
  for (let at = from; at < to; at++) {
    const digit = bytes[at] - ZERO
    if (digit < 0 || digit > 9) return -1
    value = 10 * value + digit
  }
  return value < FIRST_TEXT_KEY ? value : -1
}

function bitCount(word: number): number {
  const pairs = (word - ((word >>> 1) & 0x55555555)) | 0
  const nibbles = ((pairs & 0x33333333) + ((pairs >>> 2) & 0x33333333)) | 0
  return Math.imul((nibbles + (nibbles >>> 4)) & 0x0f0f0f0f, 0x01010101) >>> 24
}
