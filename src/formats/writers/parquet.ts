/** Parquet, a row group at a time: any thread encodes groups, and one joins them into a file. */
import { ByteWriter, ParquetWriter } from "hyparquet-writer"
import { type ColumnChunk, ColumnEncoder, schemaElement } from "./parquet-column.js"
import type { Column, Row } from "./tidy.js"

/** Stands at the end of every file, and tells ours from other people's. */
export const CREATED_BY = "hopwise"

/** A row group's columns, with offsets from its first byte. */
export type RowGroup = ColumnChunk[]

export class RowGroupEncoder {
  private readonly columns: ColumnEncoder[]

  constructor(columns: ReadonlyArray<Column>) {
    this.columns = columns.map((column) => new ColumnEncoder(column))
  }

  add(row: Row): void {
    for (let at = 0; at < row.length; at++) this.columns[at].add(row[at])
  }

  flush(): { bytes: Uint8Array; rowGroup: RowGroup } {
    const out = new ByteWriter()
    const rowGroup = this.columns.map((column) => column.flush(out))
    return { bytes: out.getBytes(), rowGroup }
  }
}

/** A file is `start()`, the bytes of each group given to `add`, and `finish()`. */
export class ParquetFile {
  private readonly writer = new ByteWriter()
  private readonly parquet: ParquetWriter

  constructor(columns: ReadonlyArray<Column>) {
    const schema = [{ name: "root", num_children: columns.length }, ...columns.map(schemaElement)]
    this.parquet = new ParquetWriter({ writer: this.writer, schema, createdBy: CREATED_BY })
  }

  start(): Uint8Array {
    return this.drain()
  }

  add(columns: RowGroup, length: number): void {
    const offset = BigInt(this.writer.offset)
    const group = { columns, num_rows: 0n, total_byte_size: 0n }
    for (const column of columns.flatMap(({ meta_data }) => meta_data ?? [])) {
      column.data_page_offset += offset
      if (column.dictionary_page_offset !== undefined) column.dictionary_page_offset += offset
      group.num_rows = column.num_values
      group.total_byte_size += column.total_uncompressed_size
    }
    this.parquet.row_groups.push(group)
    this.parquet.num_rows += group.num_rows
    this.writer.offset += length
  }

  finish(): Uint8Array {
    this.parquet.finish()
    return this.drain()
  }

  /** Takes the bytes written so far; the writer goes on counting from there. */
  private drain(): Uint8Array {
    const bytes = this.writer.getBytes().slice()
    this.writer.index = 0
    return bytes
  }
}
