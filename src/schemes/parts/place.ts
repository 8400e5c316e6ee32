/** How most tables begin: which node this is, and which nodes it can reach. */
import type { Range } from "../../base/arrays.js"
import type { ByteReader, ByteWriter } from "../../tables/codecs/bytes.js"

/** `start` and `end` are those of the node's component. */
export interface Place extends Range {
  readonly node: number
}

export const writePlace = (out: ByteWriter, node: number, { start, end }: Range): ByteWriter =>
  out
    .varint(start)
    .varint(end - start)
    .varint(node - start)

export function readPlace(reader: ByteReader): Place {
  const start = reader.varint()
  return { start, end: start + reader.varint(), node: start + reader.varint() }
}

export const reaches = ({ start, end }: Place, node: number): boolean => node >= start && node < end
