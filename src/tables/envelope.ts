/** The outer form of one node's table: format version, layout, degree, and the length of each part. */
import { DamagedError } from "../base/errors.js"
import { ByteReader, ByteWriter, malformed, varintLength } from "./codecs/bytes.js"
import type { Table } from "./router.js"

/** The version of this outer form, and of the files that hold tables. New layouts leave it as it is. */
export const TABLE_VERSION = 1

export function tableLength(degree: number, ownLength: number, shared: ReadonlyArray<Uint8Array>): number {
  let length = 2 + varintLength(degree) + varintLength(ownLength) + ownLength + varintLength(shared.length)
  for (const part of shared) length += varintLength(part.length) + part.length
  return length
}

export function encodeTable({ layout, degree, own, shared }: Table): Uint8Array {
  // A varint reserves eight bytes before it knows its length.
  const out = new ByteWriter(tableLength(degree, own.length, shared) + 8)
  out.byte(TABLE_VERSION).byte(layout).varint(degree).bytes(own).varint(shared.length)
  for (const part of shared) out.bytes(part)
  return out.toBytes()
}

export function decodeTable(bytes: Uint8Array): Table {
  if (!ArrayBuffer.isView(bytes)) throw malformed("a table must be a Uint8Array")
  const reader = new ByteReader(bytes)
  const version = reader.byte()
  if (version !== TABLE_VERSION) {
    throw new DamagedError({
      message: `This table has format version ${version}; this Hopwise reads version ${TABLE_VERSION}.`,
      remedy: "Check that the bytes are a Hopwise table, or upgrade Hopwise.",
    })
  }
  const layout = reader.byte()
  const degree = reader.varint()
  if (degree >= 2 ** 31) throw malformed("its degree is too large")
  const own = reader.bytes()
  const shared = Array.from({ length: reader.count() }, () => reader.bytes())
  reader.end()
  return { layout, degree, own, shared }
}
