/** The values of one column in one row group of a Parquet file. */
import { isUtf8 } from "node:buffer"
import { type ColumnChunk, type ColumnData, parquetRead, type SchemaElement, type SchemaTree } from "hyparquet"
import type { Field, ParquetFile } from "./parquet-files.js"
import { soundPages } from "./parquet-pages.js"

export const isDecimal = ({ converted_type, logical_type }: SchemaElement): boolean =>
  converted_type === "DECIMAL" || logical_type?.type === "DECIMAL"

const elementsOf = ({ element, children }: SchemaTree): SchemaElement[] => [element, ...children.flatMap(elementsOf)]

export async function readColumn(part: ParquetFile, { tree, leaves }: Field, at: number): Promise<unknown[]> {
  const { name, type, converted_type, logical_type, ...plain } = tree.element
  const group = part.metadata.row_groups[at]
  if (Number(group.num_rows) === 0) return []
  // The library is shown a file of this column and this group alone.
  const pages: Buffer[] = []
  const columns: ColumnChunk[] = []
  let byteLength = 0
  for (const leaf of leaves) {
    const { meta_data: chunk, crypto_metadata } = group.columns[leaf.chunk]
    if (!chunk || crypto_metadata) throw new Error("unsupported: an encrypted column")
    const start = byteLength
    for (const page of await soundPages(part.file, chunk, leaf)) byteLength += pages[pages.push(page) - 1].length
    const size = BigInt(byteLength - start)
    const meta_data = {
      ...{ type: chunk.type, encodings: [], path_in_schema: leaf.tree.path, num_values: chunk.num_values },
      ...{ data_page_offset: BigInt(start), total_compressed_size: size, total_uncompressed_size: size },
    }
    columns.push({ file_offset: 0n, meta_data: { ...meta_data, codec: "UNCOMPRESSED" } })
  }
  const bytes = new Uint8Array(byteLength)
  pages.splice(0).reduce((start, page) => start + page.copy(bytes, start), 0)
  // The library would turn a decimal into a double, so it is shown the column as plain integers or bytes.
  const decimal = isDecimal(tree.element)
  const own = decimal ? [{ ...plain, name, ...(type && { type }) }] : elementsOf(tree)
  const chunks: ColumnData[] = []
  const binary = (value: Uint8Array | undefined): string | undefined => value && asText(value, true)
  await parquetRead({
    file: {
      byteLength,
      slice: (start, end = byteLength) => (end - start === byteLength ? bytes.buffer : bytes.buffer.slice(start, end)),
    },
    metadata: {
      ...{ version: 2, metadata_length: 0, schema: [{ name: "", num_children: 1 }, ...own], num_rows: group.num_rows },
      row_groups: [{ columns, num_rows: group.num_rows, total_byte_size: BigInt(byteLength) }],
    },
    utf8: !decimal,
    parsers: {
      stringFromBytes: (value: Uint8Array | undefined) =>
        value && asText(value, converted_type === undefined && !logical_type),
      geometryFromBytes: binary,
      geographyFromBytes: binary,
    },
    onChunk: (chunk) => void chunks.push(chunk),
  })
  const scale = logical_type?.type === "DECIMAL" ? logical_type.scale : (plain.scale ?? 0)
  const values: unknown[] = []
  for (const { columnData } of chunks.sort((first, second) => first.rowStart - second.rowStart)) {
    for (const value of columnData) {
      if (value === null || value === undefined) values.push(null)
      else if (decimal) values.push(digitsOf(value, scale))
      else if (type === "FLOAT") values.push(asWritten(value))
      else values.push(value instanceof Uint8Array ? asText(value, true) : value)
    }
  }
  if (values.length !== Number(group.num_rows)) throw new Error("a column has the wrong number of values")
  return values
}

const strictUtf8 = new TextDecoder("utf-8", { fatal: true, ignoreBOM: true })

function asText(bytes: Uint8Array, mayBeBinary: boolean): string {
  const isBinary = mayBeBinary && (!isUtf8(bytes) || bytes.some((byte) => byte < 9))
  return isBinary ? `0x${Buffer.from(bytes).toString("hex")}` : strictUtf8.decode(bytes)
}

function digitsOf(unscaled: number | bigint | Uint8Array, scale: number): string {
  if (unscaled instanceof Uint8Array && unscaled.length > 400) throw new Error("a decimal has too many digits")
  const whole =
    unscaled instanceof Uint8Array
      ? BigInt.asIntN(8 * unscaled.length, BigInt(`0x0${Buffer.from(unscaled).toString("hex")}`))
      : BigInt(unscaled)
  if (!(scale >= 0 && scale <= 400)) throw new Error(`a decimal has the scale ${scale}`)
  const digits = String(whole < 0n ? -whole : whole).padStart(scale + 1, "0")
  const fraction = digits.slice(digits.length - scale).replace(/0+$/, "")
  return `${whole < 0n ? "-" : ""}${digits.slice(0, digits.length - scale)}${fraction && `.${fraction}`}`
}

/** The decimal that was meant: 0.1 in single precision is not the double 0.1. */
function asWritten(value: number): number {
  for (let digits = 6; digits <= 9; digits++) {
    const short = Number(value.toPrecision(digits))
    if (Math.fround(short) === value) return short
  }
  return value
}
