/** What the reader of a list hands on. */
import type { Chunks } from "../bytes/chunks.js"
import type { Place } from "../faults.js"
import type { Cell, Column, Row } from "../writers/tidy.js"

export interface Visitor {
  /** The names of the cells of a record that is a JSON array. */
  readonly positions: ReadonlyArray<string>
  /** Finds how delimited text is cut, and gives the text back. */
  delimiter(text: Chunks): Promise<{ readonly delimiter: string; readonly chunks: Chunks }>
  /** Parquet and JSON name their columns before the first row; in delimited text a header is one of the rows. */
  columns(columns: ReadonlyArray<Column>): void
  /** Whether it needs the column with this name. Asked after `columns`; cells of the others may be null. */
  needs(name: string): boolean
  row(row: Row, place: Place): void
  /** Awaited before more is read, so that a slow consumer holds the input back. */
  drain(): Promise<void>
}

/** A cell as a name or a number is written; "" if it is null. */
export function textOf(cell: Cell | undefined, { type }: Column): string {
  if (typeof cell !== "string") return String(cell ?? "")
  return type === "json" && cell[0] === '"' ? JSON.parse(cell) : cell
}
