/** Thrift's compact protocol, in which Parquet writes its index and the headers of its pages. */
import { type Cursor, varint } from "../bytes/cursor.js"

/** By field number. Only numbers, truth values and structures are kept. */
export interface Struct {
  [field: number]: number | boolean | Struct | undefined
}

const [TRUE, FALSE, BYTE, I16, I32, I64, DOUBLE, BINARY, LIST, STRUCT] = [1, 2, 3, 4, 5, 6, 7, 8, 9, 12]
/** Parquet's own structures go eight deep. */
const MOST_DEPTH = 32

const signed = (zigzag: number): number => (zigzag % 2 === 0 ? zigzag / 2 : -(zigzag + 1) / 2)

/** Throws unless every list and text is as long as it states. */
export function readStruct(from: Cursor, depth = 0): Struct {
  const struct: Struct = {}
  for (let field = 0, byte = from.byte(); (byte & 15) !== 0; byte = from.byte()) {
    const type = byte & 15
    field = byte >> 4 ? field + (byte >> 4) : signed(from.varint())
    struct[field] = type === TRUE || type === FALSE ? type === TRUE : readValue(from, type, depth + 1)
  }
  return struct
}

function readValue(from: Cursor, type: number, depth: number): Struct[number] {
  if (depth > MOST_DEPTH) throw new Error("a header is nested too deeply")
  if (type === I16 || type === I32 || type === I64) return signed(from.varint())
  if (type === STRUCT) return readStruct(from, depth)
  if (type === TRUE || type === FALSE || type === BYTE) from.skip(1)
  else if (type === DOUBLE) from.skip(8)
  else if (type === BINARY) from.skip(from.varint())
  else if (type === LIST) {
    const byte = from.byte()
    for (let left = byte >> 4 === 15 ? from.varint() : byte >> 4; left > 0; left--)
      readValue(from, byte & 15, depth + 1)
  } else throw new Error("a header holds a value of no known type")
  return undefined
}

/** For fields from 1 to 15, which hold structures, or numbers of 32 bits that are not negative. */
export function writeStruct(struct: Struct): number[] {
  let last = 0
  const fields = Object.entries(struct).flatMap(([field, value]) => {
    if (value === undefined || typeof value === "boolean") return []
    const step = (Number(field) - last) << 4
    last = Number(field)
    return typeof value === "number" ? [step | I32, ...varint(2 * value)] : [step | STRUCT, ...writeStruct(value)]
  })
  return [...fields, 0]
}
