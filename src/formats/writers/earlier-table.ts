/** Tells an earlier table of the same kind by its columns, and in Parquet by its maker too. */
import { parquetMetadata } from "hyparquet"
import type { Earlier, Recognizer } from "./earlier.js"
import { CREATED_BY } from "./parquet.js"
import { csvHeader } from "./text-formats.js"
import type { Column, TableFormat } from "./tidy.js"

const HEAD_BYTES = 1 << 16
/** A first row of JSON may hold a long path. */
const LONGEST_ROW = 1 << 24

/** It must have one of these `headings`; with `andMore`, any columns may follow. */
export const tableRecognizer =
  ({ to }: Pick<TableFormat, "to">, headings: ReadonlyArray<ReadonlyArray<Column>>, andMore = false): Recognizer =>
  (file) => {
    if (to === "csv") {
      const text = file.text(HEAD_BYTES)
      const lines = headings.flatMap((columns) => [csvHeader(columns), csvHeader(columns, true)])
      return lines.some((line) => text.startsWith(line) || (andMore && text.startsWith(`${line.slice(0, -1)},`)))
    }
    const names = to === "parquet" ? parquetColumns(file) : jsonKeys(file)
    const fits = (columns: ReadonlyArray<Column>): boolean =>
      columns.every(({ name }) => names?.includes(name)) && (andMore || names?.length === columns.length)
    return names === undefined || headings.some(fits)
  }

/** Undefined if there are no rows. */
function jsonKeys(file: Earlier): string[] | undefined {
  const head = file.text(HEAD_BYTES)
  if (head === "" && file.size < HEAD_BYTES) return undefined
  const [row] = (head.includes("\n") || head[0] !== "{" ? head : file.text(LONGEST_ROW)).split("\n", 1)
  // Ours has no spaces, which most other writers put in.
  return /^\{"\w+":\S/.test(row) ? Object.keys(JSON.parse(row)) : []
}

function parquetColumns({ size, bytes }: Earlier): string[] {
  const tail = bytes(Math.max(0, size - 128), 128)
  if (!tail.includes(CREATED_BY)) return []
  const length = tail.readUInt32LE(tail.length - 8) + 8
  if (length > size) return []
  const { created_by, schema } = parquetMetadata(new Uint8Array(bytes(size - length, length)).buffer)
  return created_by === CREATED_BY ? schema.slice(1).map(({ name }) => name) : []
}
