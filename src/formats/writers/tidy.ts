/** What the writers take: rows under typed columns. */

export interface Column {
  readonly name: string
  readonly type: "text" | "integer" | "long" | "number" | "boolean" | "json"
  readonly nullable?: boolean
}

/** A cell of a "long", "boolean" or "json" column is JSON text. A number in a "text" column stands for its digits. */
export type Cell = string | number | null
export type Row = ReadonlyArray<Cell>

export const TABLE_FORMATS = ["csv", "jsonl", "parquet"] as const

export interface TableFormat {
  readonly to: (typeof TABLE_FORMATS)[number]
  /** Leaves CSV cells as they are, even those that a spreadsheet would run as a formula. */
  readonly raw: boolean
  readonly gzip: boolean
}
