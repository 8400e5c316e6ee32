/** A list as a Parquet table. Numbers, truth values and text keep their types; dates become ISO text. */
import type { SchemaElement } from "hyparquet"
import type { Source } from "../bytes/source.js"
import { isDecimal, openParquet } from "../syntax/parquet.js"
import type { Cell, Column } from "../writers/tidy.js"
import { pieceOf, type Visitor } from "./cells.js"

const PIECE_ROWS = 4096

export async function readParquetList(source: Source, visitor: Visitor): Promise<void> {
  const table = await openParquet(source)
  const columns = table.fields.map((field) => ({ name: field.name, type: typeOf(field), decimal: isDecimal(field) }))
  visitor.columns(columns)
  for (const group of table.groups) {
    const values = new Map<number, unknown[]>()
    for (const [index, { name }] of columns.entries())
      if (visitor.needs(name)) values.set(index, await group.column(index))
    for (let row = group.start; row < group.end; row++) {
      const cells: Cell[] = []
      for (const [index, column] of values) cells[index] = cellOf(column[row - group.start], columns[index])
      visitor.row(cells, `row ${row + 1}`)
      if ((row + 1) % pieceOf(PIECE_ROWS, values.size) === 0) await visitor.drain()
    }
  }
}

function typeOf({ type, converted_type: converted = undefined, logical_type: logical }: SchemaElement): Column["type"] {
  const kind = `${converted} ${logical?.type}`
  if (type === undefined || /JSON/.test(kind)) return "json"
  if (/DECIMAL/.test(kind)) return "json"
  if (/FLOAT16/.test(kind) || type === "FLOAT" || type === "DOUBLE") return "number"
  if (/DATE|TIMESTAMP|UINT_64/.test(kind)) return "text"
  if (type === "INT64" || /UINT_32/.test(kind)) return "long"
  return type === "INT32" ? "integer" : type === "BOOLEAN" ? "boolean" : "text"
}

function cellOf(value: unknown, { type, decimal }: Column & { decimal: boolean }): Cell {
  if (value === null || value === undefined) return null
  if (decimal) return String(value)
  if (type === "json") return JSON.stringify(value, (_, each) => (typeof each === "bigint" ? exact(each) : each))
  if (type === "integer" || type === "number") return Number(value)
  return value instanceof Date ? value.toJSON() : String(value)
}

const exact = (whole: bigint): number | string => (Number.isSafeInteger(Number(whole)) ? Number(whole) : String(whole))
