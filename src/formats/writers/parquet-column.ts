/**
 * One column of a row group, encoded as its cells arrive. The library's own path takes arrays of values and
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
  long: { type: "INT64" },
  number: { type: "DOUBLE" },
  boolean: { type: "BOOLEAN" },
} as const

export const schemaElement = ({ name, type, nullable }: Column): SchemaElement => ({
  name,
  ...TYPES[type],
  repetition_type: nullable ? "OPTIONAL" : "REQUIRED",
})

export type ColumnChunk = ParquetWriter["row_groups"][number]["columns"][number]
type PageHeader = Omit<Parameters<typeof writePageHeader>[1], "uncompressed_page_size" | "compressed_page_size">

/** How the cells that are not null are held, and then written. */
interface Values {
  readonly encoding: "PLAIN" | "RLE_DICTIONARY"
  add(cell: string | number): void
  /** Adds them to the page and forgets them. Returns the dictionary, if there is one. */
  flush(page: ByteWriter): unknown[] | undefined
}

function inDictionary({ type }: Column): Values {
  const dictionary = new Map<Cell, number>()
  const indexes = new Growable(Uint32Array)
  let [last, lastIndex]: [Cell, number] = [null, 0]
  return {
    encoding: "RLE_DICTIONARY",
    add(cell) {
      if (cell !== last) {
        last = cell
        lastIndex = dictionary.get(cell) ?? dictionary.set(cell, dictionary.size).size - 1
      }
      indexes.push(lastIndex)
    },
    flush(page) {
      const width = Math.max(1, bitsFor(dictionary.size))
      page.appendUint8(width)
      writeRleBitPackedHybrid(page, indexes.view(), width)
      const cells = [...dictionary.keys()]
      dictionary.clear()
      indexes.length = 0
      last = null
      return type === "integer"
        ? cells
        : cells.map((cell) => (type === "long" ? BigInt(`${cell}`) : Buffer.from(`${cell}`)))
    },
  }
}

/** Distances seldom repeat, and not every reader takes a dictionary of truth values. */
function plain({ type }: Column): Values {
  const values = new Growable(Float64Array)
  return {
    encoding: "PLAIN",
    add: (cell) => values.push(typeof cell === "number" ? cell : Number(cell === "true")),
    flush(page) {
      if (type === "boolean") writePlain(page, Array.from(values.view(), Boolean), "BOOLEAN", undefined)
      else page.appendBytes(new Uint8Array(values.values.buffer, 0, 8 * values.length))
      values.length = 0
      return undefined
    },
  }
}

export class ColumnEncoder {
  /** For each row, 0 if it is null. */
  private readonly present = new Growable(Uint8Array)
  private readonly values: Values

  constructor(private readonly column: Column) {
    this.values = column.type === "number" || column.type === "boolean" ? plain(column) : inDictionary(column)
  }

  add(cell: Cell): void {
    this.present.push(cell === null ? 0 : 1)
    if (cell !== null) this.values.add(cell)
  }

  /** Writes the rows added so far, and forgets them. */
  flush(out: ByteWriter): ColumnChunk {
    const { type } = TYPES[this.column.type]
    const { encoding } = this.values
    const rows = this.present.length
    const page = new ByteWriter()
    if (this.column.nullable) {
      page.appendUint32(0)
      const length = writeRleBitPackedHybrid(page, this.present.view(), 1)
      page.view.setUint32(0, length, true)
    }
    this.present.length = 0
    const words = this.values.flush(page)
    const start = out.offset
    let size = 0
    if (words) {
      const dictionary = new ByteWriter()
      writePlain(dictionary, words, type, undefined)
      size = writePage(out, dictionary, {
        type: "DICTIONARY_PAGE",
        dictionary_page_header: { num_values: words.length, encoding: "PLAIN" },
      })
    }
    const dataStart = out.offset
    size += writePage(out, page, {
      type: "DATA_PAGE",
      data_page_header: {
        num_values: rows,
        encoding,
        definition_level_encoding: "RLE",
        repetition_level_encoding: "RLE",
      },
    })
    return {
      file_offset: 0n,
      meta_data: {
        type,
        path_in_schema: [this.column.name],
        encodings: words ? ["PLAIN", "RLE", encoding] : ["PLAIN", "RLE"],
        codec: "SNAPPY",
        num_values: BigInt(rows),
        total_uncompressed_size: BigInt(size),
        total_compressed_size: BigInt(out.offset - start),
        ...(words && { dictionary_page_offset: BigInt(start) }),
        data_page_offset: BigInt(dataStart),
      },
    }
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
