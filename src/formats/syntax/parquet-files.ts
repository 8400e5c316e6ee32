/** The Parquet files that make one table, and the checksums of their pages, which the library does not look at. */
import { open } from "node:fs/promises"
import { crc32 } from "node:zlib"
import { type AsyncBuffer, type ColumnMetaData, type FileMetaData, parquetMetadataAsync } from "hyparquet"
import { deserializeTCompactProtocol } from "hyparquet/src/thrift.js"
import type { Range } from "../../base/arrays.js"
import { collect } from "../bytes/chunks.js"
import type { Source } from "../bytes/source.js"

export interface ParquetFile {
  readonly file: AsyncBuffer
  readonly metadata: FileMetaData
}

const JOINT = "PAR1PAR1"
const WINDOW = 1 << 22

/** Parquet's index is at its end, so a stream is held in memory; a plain file is read in place. */
export async function parquetFiles({ chunks, inPlace, parts = inPlace && [inPlace] }: Source): Promise<ParquetFile[]> {
  const files: ParquetFile[] = []
  for (const whole of parts?.map(onDisk) ?? [inMemory(await collect(chunks))]) files.push(...(await cutApart(whole)))
  return files
}

/** Files that were joined by `cat` look like the last one alone, with room to spare before its index. */
async function cutApart(whole: AsyncBuffer): Promise<ParquetFile[]> {
  const found: ParquetFile[] = []
  for (let end = whole.byteLength; end > 0; ) {
    const metadata = await parquetMetadataAsync(section(whole, { start: 0, end }))
    const chunks = metadata.row_groups.flatMap(({ columns }) => columns.flatMap(({ meta_data }) => meta_data ?? []))
    const dataEnd = chunks.reduce((most, chunk) => Math.max(most, bytesOf(chunk).end), 4)
    const start = await lastJoint(whole, end - 8 - metadata.metadata_length - dataEnd)
    found.push({ file: section(whole, { start, end }), metadata })
    end = start
  }
  return found.reverse()
}

/** The last place up to `most` where one file ends and another starts; else 0. */
async function lastJoint(file: AsyncBuffer, most: number): Promise<number> {
  for (let end = most + 4; end >= JOINT.length; end -= WINDOW) {
    const start = Math.max(0, end - WINDOW - JOINT.length)
    const at = Buffer.from(await file.slice(start, end)).lastIndexOf(JOINT)
    if (at >= 0) return start + at + 4
  }
  return 0
}

function bytesOf({ dictionary_page_offset, data_page_offset, total_compressed_size }: ColumnMetaData): Range {
  const start = Number(dictionary_page_offset || data_page_offset)
  return { start, end: start + Number(total_compressed_size) }
}

export async function checkPages(file: AsyncBuffer, chunk: ColumnMetaData): Promise<void> {
  const { start, end } = bytesOf(chunk)
  const bytes = await file.slice(start, end)
  for (const reader = { view: new DataView(bytes), offset: 0 }; reader.offset < bytes.byteLength - 1; ) {
    const { field_3: length, field_4: checksum } = deserializeTCompactProtocol(reader)
    if (checksum === undefined) return
    if (!(length >= 0) || crc32(new Uint8Array(bytes, reader.offset, length)) !== checksum >>> 0) {
      throw new Error(`a page of the column ${chunk.path_in_schema[0]} fails its checksum`)
    }
    reader.offset += length
  }
}

const section = (file: AsyncBuffer, { start, end }: Range): AsyncBuffer => ({
  byteLength: end - start,
  slice: (from, to = end - start) => file.slice(start + from, Math.min(end, start + to)),
})

const inMemory = (bytes: Buffer): AsyncBuffer => ({
  byteLength: bytes.length,
  slice: (start, end) => new Uint8Array(bytes.subarray(start, end)).buffer,
})

const onDisk = ({ path, size }: { path: string; size: number }): AsyncBuffer => ({
  byteLength: size,
  async slice(start, end = size) {
    const handle = await open(path)
    try {
      const bytes = new Uint8Array(Math.min(end, size) - start)
      await handle.read(bytes, 0, bytes.length, start)
      return bytes.buffer
    } finally {
      await handle.close()
    }
  },
})
