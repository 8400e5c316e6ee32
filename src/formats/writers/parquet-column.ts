/**
 * One column of a row group, dictionary-encoded as its cells arrive. The library's own path takes arrays of values and
 * copies them several times, which is far slower at hundreds of millions of rows; so this calls its encoders directly,
 * and package.json pins its version.
 */
import { ByteWriter, type ParquetWriter, type SchemaElement } from "hyparquet-writer"
import { writePageHeader } from "hyparquet-writer/src/datapage.js"
import { writeRleBitPackedHybrid } from "hyparquet-writer/src/encoding.js"
import { writePlain } from "hyparquet-writer/src/plain.js"
import { snappyCompress } from "hyparquet-writer/src/snappy.js"
import { Growable } from "../../base/arrays.js"
import { bitsFor } from "../../base/bits.js"
import type { Cell, Column } from "./tidy.js"

const TYPES = {
  text: { type: "BYTE_ARRAY", converted_type: "UTF8" },
  json: { type: "BYTE_ARRAY", converted_type: "UTF8" },
  integer: { type: "INT32" },
  number: { type: "DOUBLE" },
} as const

export const schemaElement = ({ name, type, nullable }: Column): SchemaElement => ({
  name,
  ...TYPES[type],
  repetition_type: nullable ? "OPTIONAL" : "REQUIRED",
})

export type ColumnChunk = ParquetWriter["row_groups"][number]["columns"][number]
type PageHeader = Omit<Parameters<typeof writePageHeader>[1], "uncompressed_page_size" | "compressed_page_size">

export class ColumnEncoder {
  private readonly dictionary = new Map<Cell, number>()
  /** For each row, 0 if it is null. */
  private readonly present = new Growable(Uint8Array)
  /** For each row that is not, its place in the dictionary. */
  private readonly indexes = new Growable(Uint32Array)
  private last: Cell = null
  private lastIndex = 0

  constructor(private readonly column: Column) {}

  add(cell: Cell): void {
    this.present.push(cell === null ? 0 : 1)
    if (cell === null) return
    if (cell !== this.last) {
      this.last = cell
      this.lastIndex = this.dictionary.get(cell) ?? this.dictionary.set(cell, this.dictionary.size).size - 1
    }
    this.indexes.push(this.lastIndex)
  }

  /** Writes the rows added so far, and forgets them. */
  flush(out: ByteWriter): ColumnChunk {
    const { type } = TYPES[this.column.type]
    const rows = this.present.length
    const values = [...this.dictionary.keys()].map((cell) => (type === "BYTE_ARRAY" ? Buffer.from(String(cell)) : cell))
    const dictionary = new ByteWriter()
    writePlain(dictionary, values, type, undefined)
    const start = out.offset
    let size = writePage(out, dictionary, {
      type: "DICTIONARY_PAGE",
      dictionary_page_header: { num_values: values.length, encoding: "PLAIN" },
    })
    const dataStart = out.offset
    size += writePage(out, this.dataPage(), {
      type: "DATA_PAGE",
      data_page_header: {
        num_values: rows,
        encoding: "RLE_DICTIONARY",
        definition_level_encoding: "RLE",
        repetition_level_encoding: "RLE",
      },
    })
    this.dictionary.clear()
    this.present.length = this.indexes.length = 0
    this.last = null
    return {
      file_offset: 0n,
      meta_data: {
        type,
        path_in_schema: [this.column.name],
        encodings: ["PLAIN", "RLE", "RLE_DICTIONARY"],
        codec: "SNAPPY",
        num_values: BigInt(rows),
        total_uncompressed_size: BigInt(size),
        total_compressed_size: BigInt(out.offset - start),
        dictionary_page_offset: BigInt(start),
        data_page_offset: BigInt(dataStart),
      },
    }
  }

  private dataPage(): ByteWriter {
    const page = new ByteWriter()
    if (this.column.nullable) {
      page.appendUint32(0)
      const length = writeRleBitPackedHybrid(page, this.present.view(), 1)
      page.view.setUint32(0, length, true)
    }
    const width = Math.max(1, bitsFor(this.dictionary.size))
    page.appendUint8(width)
    writeRleBitPackedHybrid(page, this.indexes.view(), width)
    return page
  }
}

/** Returns the size that the page and its header would have without compression. */
function writePage(out: ByteWriter, page: ByteWriter, header: PageHeader): number {
  const start = out.offset
  const compressed = snappyCompress(page.getBytes())
  writePageHeader(out, { ...header, uncompressed_page_size: page.offset, compressed_page_size: compressed.length })
  const size = out.offset - start + page.offset
  out.appendBytes(compressed)
  return size
}
