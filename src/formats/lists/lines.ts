/** What the files that list a known graph's nodes share. */
import { quote } from "../../base/errors.js"
import { findNode, type Names } from "../../graph/names.js"
import { peek } from "../bytes/chunks.js"
import type { Place } from "../faults.js"
import type { Row } from "../records/heading.js"
import { findDelimiter, sampleLines } from "../syntax/delimiter.js"
import type { Column, Row as TypedRow } from "../writers/tidy.js"
import { textOf } from "./cells.js"
import { type ListOptions, readList } from "./list.js"

const SAMPLE_BYTES = 1 << 16
/** How far a title or comments may push the header down. */
export const TITLE_ROWS = 20

export type Line = { readonly row: Row; readonly line: Place }

export interface WholeList {
  /** As text. Those of Parquet and JSON come below a row of their columns' names. */
  readonly lines: ReadonlyArray<Line>
  /** Only of Parquet and JSON: the columns, and the cells of each line below the first. */
  readonly typed: { columns: ReadonlyArray<Column>; readonly rows: TypedRow[] }
  /** The lines of delimited text, before they were cut. */
  readonly uncut: ReadonlyArray<string>
  readonly warnings: string[]
}

/** For a list that is small enough to hold. */
export async function readLines(
  path: string,
  positions: ReadonlyArray<string>,
  options: ListOptions,
): Promise<WholeList> {
  const lines: Line[] = []
  const typed: WholeList["typed"] = { columns: [], rows: [] }
  let uncut: string[] = []
  const warnings = await readList(path, options, {
    positions,
    async delimiter(text) {
      const { head, chunks } = await peek(text, Infinity)
      uncut = head.toString().split("\n")
      const { rows } = sampleLines({ text: head.toString("utf8", 0, SAMPLE_BYTES), complete: true })
      return { delimiter: findDelimiter(rows, true) ?? ",", chunks }
    },
    columns(columns) {
      typed.columns = columns
      lines.push({ row: columns.map(({ name }) => name), line: 1 })
    },
    needs: () => true,
    row(row, line) {
      const { columns } = typed
      if (columns.length > 0) typed.rows.push(row)
      lines.push({ row: columns.length > 0 ? row.map((cell, at) => textOf(cell, columns[at])) : (row as Row), line })
    },
    drain: async () => {},
  })
  return { lines, typed, uncut, warnings }
}

export const isComment = (row: Row, names: Names): boolean => /^#+(\s|$)/.test(row[0]) && findNode(names, row[0]) < 0

export function noSuchNode(names: Names, name: string): string {
  const hasTwin = ["NFC", "NFD"].some((form) => findNode(names, name.normalize(form)) >= 0)
  const twin = hasTwin ? ", but one that looks the same and has its accents in another Unicode form" : ""
  return `The graph has no node ${quote(name)}${twin}.`
}
