/** A tidy table as a file: any thread encodes batches of rows, and one joins them. */
import { gzipSync } from "node:zlib"
import { UsageError } from "../../base/errors.js"
import { isStandardOutput } from "../../base/paths.js"
import { ParquetFile, type RowGroup, RowGroupEncoder } from "./parquet.js"
import { csvHeader, csvLine, jsonLines } from "./text-formats.js"
import type { Column, Row, TableFormat } from "./tidy.js"

/** A Parquet file's footer grows with its row groups, so these are large. */
export const BATCH_ROWS = { csv: 20_000, jsonl: 20_000, parquet: 250_000 }

export interface Batch {
  readonly bytes: Uint8Array
  readonly rows: number
  readonly rowGroup?: RowGroup
}

/** Gzip members that follow one another are one gzip file. */
const textBytes = (text: string, { gzip }: TableFormat): Uint8Array => (gzip ? gzipSync(text) : Buffer.from(text))

/** Text is turned into bytes in pieces of this length, which spares the garbage collector. */
const PIECE = 1 << 14

export class BatchEncoder {
  /** Since the last flush. */
  rows = 0
  private readonly sink: RowGroupEncoder | ((row: Row) => string)
  private readonly pieces: Uint8Array[] = []
  private text = ""

  constructor(
    columns: ReadonlyArray<Column>,
    private readonly format: TableFormat,
  ) {
    const { to, raw } = format
    this.sink =
      to === "parquet" ? new RowGroupEncoder(columns) : to === "csv" ? (row) => csvLine(row, raw) : jsonLines(columns)
  }

  /** It does not keep the row. */
  add(row: Row): void {
    this.rows++
    if (typeof this.sink !== "function") this.sink.add(row)
    else this.text += this.sink(row)
    if (this.text.length > PIECE) this.cut()
  }

  flush(): Batch {
    const { rows } = this
    this.rows = 0
    if (rows === 0) return { bytes: new Uint8Array(0), rows }
    if (typeof this.sink !== "function") return { ...this.sink.flush(), rows }
    this.cut()
    const bytes = Buffer.concat(this.pieces.splice(0))
    return { bytes: this.format.gzip ? gzipSync(bytes) : bytes, rows }
  }

  private cut(): void {
    this.pieces.push(Buffer.from(this.text))
    this.text = ""
  }
}

/** A file is `start`, what `add` returns for each batch, and `finish()`. */
export class TableFrame {
  readonly start: Uint8Array
  rows = 0
  private readonly parquet: ParquetFile | undefined

  constructor(columns: ReadonlyArray<Column>, format: TableFormat) {
    this.parquet = format.to === "parquet" ? new ParquetFile(columns) : undefined
    this.start = this.parquet?.start() ?? textBytes(format.to === "csv" ? csvHeader(columns, format.raw) : "", format)
  }

  add({ bytes, rows, rowGroup }: Batch): Uint8Array {
    this.rows += rows
    if (rowGroup) this.parquet?.add(rowGroup, bytes.length)
    return bytes
  }

  finish(): Uint8Array {
    return this.parquet?.finish() ?? new Uint8Array()
  }
}

export function refuseTerminal(out: string, { to }: Pick<TableFormat, "to">): void {
  if (to !== "parquet" || !isStandardOutput(out) || !process.stdout.isTTY) return
  throw new UsageError({ message: "Parquet is not text, so it can't go to a terminal.", remedy: "Give --out a path." })
}
