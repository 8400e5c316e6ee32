/** What the reader of a list hands on. */
import type { Chunks } from "../bytes/chunks.js"
import type { Place } from "../faults.js"
import type { Cell, Column, Row } from "../writers/tidy.js"

export interface Visitor {
  /** The names of the cells of a record that is a JSON array. */
  readonly positions: ReadonlyArray<string>
  /** Members of nested JSON records that it wants as columns, such as "src::id". */
  readonly paths?: ReadonlyArray<string>
  /** Finds how text is cut, and gives the text back. Without a delimiter, white space parts the cells. */
  delimiter(text: Chunks): Promise<{ readonly delimiter: string | undefined; readonly chunks: Chunks }>
  /** Parquet and JSON name their columns before the first row; in delimited text a header is one of the rows. */
  columns(columns: ReadonlyArray<Column>): void
  /** Whether it needs the column with this name. Asked after `columns`; cells of the others may be left out. */
  needs(name: string): boolean
  row(row: Row, place: Place): void
  /** How many cells it holds for each row until the next `drain`; undefined until it knows. */
  width(): number | undefined
  /** Awaited before more is read, so that a slow consumer holds the input back. */
  drain(): Promise<void>
}

/** A cell as a name or a number is written; "" if it is null. */
export function textOf(cell: Cell | undefined, column: Column | undefined): string {
  if (typeof cell !== "string") return String(cell ?? "")
  return column?.type === "json" && cell[0] === '"' ? JSON.parse(cell) : cell
}

/** Up to this width, the size of a piece is not cut. */
const USUAL_WIDTH = 32

/** How much of a piece of the usual size to read at once, so that wide rows take no more memory than narrow ones. */
export const pieceOf = (usual: number, width: number): number =>
  Math.ceil(usual * Math.min(1, USUAL_WIDTH / Math.max(1, width)))
