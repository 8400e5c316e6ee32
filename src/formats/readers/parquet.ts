/** A Parquet table with an edge a row. Only the columns that matter are decoded, a row group at a time. */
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
import { InputError, isHopwiseError, quote } from "../../base/errors.js"
import { pause } from "../../base/pause.js"
import { limits, overLimit } from "../../graph/limits.js"
import type { Chunks } from "../bytes/chunks.js"
import { at } from "../faults.js"
import { toWeight } from "../numbers.js"
import type { Reading } from "../reading.js"
import { namedColumns } from "../records/columns.js"
import { addName } from "../records/node-attributes.js"

/** Parquet's index is at its end, so a stream is held in memory; a plain file is read in place. */
type ParquetSource = { readonly path: string; readonly size: number } | { readonly chunks: Chunks }

export async function readParquet(reading: Reading, source: ParquetSource): Promise<void> {
  try {
    await readTable(reading, "chunks" in source ? await inMemory(source.chunks) : onDisk(source.path, source.size))
  } catch (cause) {
    if (isHopwiseError(cause)) throw cause
    throw new InputError({
      message: `The Parquet file is cut short, damaged or encrypted: ${quote(String((cause as Error).message))}.`,
      remedy: "Write or copy the file again.",
      cause,
    })
  }
}

async function readTable(reading: Reading, file: AsyncBuffer): Promise<void> {
  const metadata = await parquetMetadataAsync(file)
  if (metadata.num_rows > limits.edges) throw overLimit("edges", limits.edges)
  const fields = parquetSchema(metadata).children.map(({ element }) => element)
  const attributes = fields.map(({ name, type, converted_type }) => ({
    name,
    numeric: /^(INT32|INT64|FLOAT|DOUBLE)$/.test(type ?? "") || converted_type === "DECIMAL",
  }))
  const { source, target, weight, reverse } = namedColumns(attributes, reading)
  let start = 0
  for (const group of metadata.row_groups) {
    const end = start + Number(group.num_rows)
    const column = (index: number): Promise<unknown[]> => readColumn(file, metadata, fields[index], start, end)
    const columns: unknown[][] = []
    for (const index of [source, target, weight, reverse]) if (index >= 0) columns.push(await column(index))
    await addEdges(reading, start, columns)
    start = end
    reading.options.onProgress?.(
      Math.round((file.byteLength * end) / (Number(metadata.num_rows) || 1)),
      file.byteLength,
    )
  }
}

async function addEdges(
  reading: Reading,
  start: number,
  [from, to, weights, reverseWeights]: unknown[][],
): Promise<void> {
  const { builder } = reading
  for (let row = 0; row < from.length; row++) {
    if (row % 2 ** 18 === 0) await pause(reading.options.signal)
    try {
      builder.addEdge(
        addName(builder.names, from[row]),
        addName(builder.names, to[row]),
        weights && toWeight(weights[row], reverseWeights !== undefined),
      )
      if (reverseWeights) builder.setReverseWeight(toWeight(reverseWeights[row], true))
    } catch (error) {
      throw at(`row ${start + row + 1}`, error)
    }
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
