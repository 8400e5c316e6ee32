/** A Parquet file as columns of values, a row group at a time. Only those that are asked for are decoded. */
import { open } from "node:fs/promises"
import {
  type AsyncBuffer,
  type ColumnData,
  type FileMetaData,
  parquetMetadataAsync,
  parquetRead,
  parquetSchema,
  type SchemaElement,
} from "hyparquet"
import { compressors } from "hyparquet-compressors"
import type { Range } from "../../base/arrays.js"
import { InputError, isHopwiseError, quote } from "../../base/errors.js"
import type { Chunks } from "../bytes/chunks.js"
import type { Source } from "../bytes/source.js"

export interface ParquetTable {
  readonly fields: ReadonlyArray<SchemaElement>
  readonly bytes: number
  readonly rows: number
  readonly groups: ReadonlyArray<Range>
  column(index: number, group: Range): Promise<unknown[]>
}

/** Parquet's index is at its end, so a stream is held in memory; a plain file is read in place. */
export const openParquet = ({ chunks, inPlace }: Source): Promise<ParquetTable> =>
  explained(async () => {
    const file = inPlace ? onDisk(inPlace.path, inPlace.size) : await inMemory(chunks)
    const metadata = await parquetMetadataAsync(file)
    const fields = parquetSchema(metadata).children.map(({ element }) => element)
    let end = 0
    const groups = metadata.row_groups.map(({ num_rows }) => {
      const start = end
      end += Number(num_rows)
      return { start, end }
    })
    const column: ParquetTable["column"] = (index, { start, end }) =>
      explained(() => readColumn(file, metadata, fields[index], start, end))
    return { fields, bytes: file.byteLength, rows: Number(metadata.num_rows), groups, column }
  })

async function explained<T>(read: () => Promise<T>): Promise<T> {
  try {
    return await read()
  } catch (cause) {
    if (isHopwiseError(cause)) throw cause
    throw new InputError({
      message: `The Parquet file is cut short, damaged or encrypted: ${quote(String((cause as Error).message))}.`,
      remedy: "Write or copy the file again.",
      cause,
    })
  }
}

async function readColumn(
  file: AsyncBuffer,
  metadata: FileMetaData,
  field: SchemaElement,
  rowStart: number,
  rowEnd: number,
): Promise<unknown[]> {
  const chunks: ColumnData[] = []
  const onChunk = (chunk: ColumnData): void => void chunks.push(chunk)
  const parsers = { stringFromBytes: (bytes: Uint8Array | undefined) => bytes && strictUtf8.decode(bytes) }
  await parquetRead({ file, metadata, columns: [field.name], rowStart, rowEnd, compressors, parsers, onChunk })
  const values: unknown[] = []
  for (const { columnData } of chunks.sort((first, second) => first.rowStart - second.rowStart)) {
    for (const value of columnData) values.push(typeof value === "number" ? asWritten(value, field) : value)
  }
  if (values.length !== rowEnd - rowStart) throw new Error("a column has the wrong number of values")
  return values
}

const strictUtf8 = new TextDecoder("utf-8", { fatal: true, ignoreBOM: true })

/** The decimal that was meant: 0.1 in single precision is not the double 0.1, nor is 3 × 0.1 the decimal 0.3. */
function asWritten(value: number, { type, converted_type }: SchemaElement): number {
  if (Number.isInteger(value) && type !== "FLOAT") return value
  if (converted_type === "DECIMAL") return Number(value.toPrecision(15))
  for (let digits = 6; type === "FLOAT" && digits <= 9; digits++) {
    const short = Number(value.toPrecision(digits))
    if (Math.fround(short) === value) return short
  }
  return value
}

async function inMemory(chunks: Chunks): Promise<AsyncBuffer> {
  const parts: Buffer[] = []
  for await (const chunk of chunks) parts.push(chunk)
  const bytes = Buffer.concat(parts)
  return { byteLength: bytes.length, slice: (start, end) => new Uint8Array(bytes.subarray(start, end)).buffer }
}

const onDisk = (path: string, size: number): AsyncBuffer => ({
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
