// Changes one number in a Parquet file's footer or page headers, and keeps the rest consistent, so that the reader gets as far as using it.
import { pick } from "../../test/support/mutate.js"

const VALUES = [-1, 0, 1, 2, 3, 5, 6, 7, 8, 9, 33, 2 ** 16, 2 ** 24, 2 ** 27, 2 ** 30, 2 ** 31 - 1, -(2 ** 31), 2 ** 40]
/** Fields, by the ids that lead to them. */
const [PAGE_BYTES, CHUNK_BYTES, DATA_OFFSET, DICTIONARY_OFFSET] = [".3", ".4.1.3.7", ".4.1.3.9", ".4.1.3.11"]

/** The whole numbers of a struct in Thrift's compact protocol, and where it ends. Throws if it is none. */
function numbersOf(bytes, start) {
  const numbers = []
  let at = start
  const byte = () => bytes.readUInt8(at++)
  function varint() {
    const next = byte()
    return next < 128 ? next : next - 128 + 128 * varint()
  }
  function value(type, path) {
    if (type === 12) return struct(path)
    if (type === 9) return list(path)
    if (type > 9) throw new Error("Parquet has no sets or maps.")
    if (type < 4 || type > 6) {
      const skipped = type === 8 ? varint() : ({ 3: 1, 7: 8 }[type] ?? 0)
      at += skipped
      return
    }
    const [from, zigzag] = [at, varint()]
    numbers.push({ path, from, to: at, value: zigzag % 2 ? -(zigzag + 1) / 2 : zigzag / 2 })
  }
  function list(path) {
    const head = byte()
    const count = head >> 4 === 15 ? varint() : head >> 4
    for (let left = Math.min(count, bytes.length); left > 0; left--) value(Math.max(3, head & 15), path)
  }
  function struct(path) {
    for (let id = 0, head = byte(); head !== 0; head = byte()) {
      id = head >> 4 ? id + (head >> 4) : varint() / 2
      value(head & 15, `${path}.${id}`)
    }
  }
  struct("")
  return { numbers, end: at }
}

const varint = (rest) => (rest < 128 ? [rest] : [128 + (rest % 128), ...varint(Math.floor(rest / 128))])
const encode = (value) => Buffer.from(varint(value < 0 ? -2 * value - 1 : 2 * value))

/** The footer's start, its column chunks with the fields that place them, and all numbers. */
function survey(bytes) {
  const footer = bytes.length - 8 - bytes.readUInt32LE(bytes.length - 8)
  const inFooter = numbersOf(bytes, footer).numbers
  const inPages = []
  const chunks = inFooter.flatMap((size, at) => {
    if (size.path !== CHUNK_BYTES) return []
    const offsets = inFooter.slice(at, at + 4).filter(({ path }) => path === DATA_OFFSET || path === DICTIONARY_OFFSET)
    return { size, offsets, start: Math.min(...offsets.map(({ value }) => value)) }
  })
  for (const { size, start } of chunks) {
    for (let at = start; at < start + size.value; ) {
      const { numbers, end } = numbersOf(bytes, at)
      inPages.push(...numbers)
      at = end + Math.max(0, numbers.find(({ path }) => path === PAGE_BYTES).value)
    }
  }
  return { footer, chunks, inFooter, inPages }
}

export function changeParquetNumber(bytes, random) {
  let file
  try {
    file = survey(bytes)
  } catch {
    // It is damaged enough.
    return bytes
  }
  const target = pick(random, pick(random, [file.inFooter, file.inPages]))
  if (!target) return bytes
  const value = pick(random, [...VALUES, target.value - 1, target.value + 1, 2 * target.value])
  const growth = encode(value).length - (target.to - target.from)
  const edits = [{ ...target, value }]
  for (const { size, offsets, start } of target.from < file.footer ? file.chunks : []) {
    const moved = offsets.filter((offset) => offset.value > target.from)
    if (start <= target.from && target.from < start + size.value) moved.push(size)
    edits.push(...moved.map((field) => ({ ...field, value: field.value + growth })))
  }
  const changed = edits
    .sort((a, b) => b.from - a.from)
    .reduce(
      (all, { from, to, value }) => Buffer.concat([all.subarray(0, from), encode(value), all.subarray(to)]),
      bytes,
    )
  const footer = file.footer + (target.from < file.footer ? growth : 0)
  changed.writeUInt32LE(changed.length - 8 - footer, changed.length - 8)
  return changed
}
