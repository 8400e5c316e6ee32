/**
 * A bundle stores plain data that holds typed arrays: a JSON description, then the arrays, each aligned so that it
 * can be used in place. It is the form of the stored graph and of all that stages hand to each other.
 */
import type { NumberArray } from "../../base/arrays.js"
import { DamagedError } from "../../base/errors.js"

const arrayTypes = { u8: Uint8Array, u16: Uint16Array, u32: Uint32Array, i32: Int32Array, f64: Float64Array }
type ArrayType = keyof typeof arrayTypes

const padding = (length: number): number => (8 - (length % 8)) % 8

function typeOf(array: ArrayBufferView): ArrayType {
  for (const [name, type] of Object.entries(arrayTypes)) if (array instanceof type) return name as ArrayType
  throw new TypeError(`A bundle can't hold a ${array.constructor.name}`)
}

/** The bundle of `data`, in chunks that share memory with its arrays. Its length is a multiple of 8. */
export function packBundle(data: unknown): Uint8Array[] {
  const chunks: Uint8Array[] = []
  let offset = 0
  const text = JSON.stringify(data ?? null, function (this: Record<string, unknown>, key: string): unknown {
    const value = this[key]
    if (typeof value === "number" && !Number.isFinite(value)) return { $number: String(value) }
    if (value instanceof Map || value instanceof Set) throw new TypeError("A bundle holds only plain data")
    if (!ArrayBuffer.isView(value)) return value
    const reference = { $array: typeOf(value), offset, length: (value as NumberArray).length }
    chunks.push(new Uint8Array(value.buffer, value.byteOffset, value.byteLength))
    if (padding(value.byteLength) > 0) chunks.push(new Uint8Array(padding(value.byteLength)))
    offset += value.byteLength + padding(value.byteLength)
    return reference
  })
  const description = new TextEncoder().encode(text)
  const head = new Uint8Array(4 + description.length + padding(4 + description.length))
  new DataView(head.buffer).setUint32(0, description.length, true)
  head.set(description, 4)
  return [head, ...chunks]
}

export const chunksLength = (chunks: ReadonlyArray<Uint8Array>): number =>
  chunks.reduce((total, chunk) => total + chunk.length, 0)

export function joinChunks(
  chunks: ReadonlyArray<Uint8Array>,
  allocate = (n: number): Uint8Array => new Uint8Array(n),
): Uint8Array {
  const joined = allocate(chunksLength(chunks))
  let at = 0
  for (const chunk of chunks) {
    joined.set(chunk, at)
    at += chunk.length
  }
  return joined
}

const descriptionEnd = (bundle: Uint8Array): number =>
  4 + new DataView(bundle.buffer, bundle.byteOffset, bundle.length).getUint32(0, true)

/** A bundle's length without its description. */
export const arrayBytes = (bundle: Uint8Array): number => bundle.length - 8 * Math.ceil(descriptionEnd(bundle) / 8)

/** The data of a bundle that starts at a multiple of 8. Its arrays are views of `bytes`. */
export function unpackBundle(bytes: Uint8Array): unknown {
  try {
    const textEnd = descriptionEnd(bytes)
    const start = textEnd + padding(textEnd)
    return JSON.parse(new TextDecoder().decode(bytes.subarray(4, textEnd)), (_, value) => {
      if (value?.$number !== undefined) return Number(value.$number)
      if (value?.$array === undefined) return value
      const type = arrayTypes[value.$array as ArrayType]
      const end = start + value.offset + value.length * type.BYTES_PER_ELEMENT
      if (!(value.offset >= 0 && end <= bytes.length)) throw new RangeError("an array lies outside the bundle")
      return new type(bytes.buffer as ArrayBuffer, bytes.byteOffset + start + value.offset, value.length)
    })
  } catch (cause) {
    throw new DamagedError({ message: "Stored data is malformed.", remedy: "Build the tables again.", cause })
  }
}
