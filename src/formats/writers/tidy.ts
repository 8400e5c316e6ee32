/** What the writers take: rows under typed columns. */

export interface Column {
  readonly name: string
  readonly type: "text" | "integer" | "number" | "json"
  readonly nullable?: boolean
}

/** A cell of a "json" column is JSON text. A number in a "text" column stands for its digits. */
export type Cell = string | number | null
export type Row = ReadonlyArray<Cell>
