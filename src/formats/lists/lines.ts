/** What the files that list a known graph's nodes share. */
import { quote } from "../../base/errors.js"
import { findNode, type Names } from "../../graph/names.js"
import { type Chunks, peek } from "../bytes/chunks.js"
import { filledWidth, type Row } from "../records/heading.js"
import { findDelimiter, sampleLines } from "../syntax/delimiter.js"
import { scanRows } from "../syntax/rows.js"

const SAMPLE_BYTES = 1 << 16
/** How far a title or comments may push the header down. */
export const TITLE_ROWS = 20

export type Line = { readonly row: Row; readonly line: number }

export async function readLines(text: Chunks): Promise<Line[]> {
  const { head, chunks, complete } = await peek(text, SAMPLE_BYTES)
  const { rows } = sampleLines({ text: head.toString("utf8", 0, SAMPLE_BYTES), complete })
  const lines: Line[] = []
  const delimiter = findDelimiter(rows, true) ?? ","
  await scanRows(chunks, delimiter, (row, line) => {
    if (filledWidth(row) > 0) lines.push({ row, line })
  })
  return lines
}

export const isComment = (row: Row, names: Names): boolean => /^#+(\s|$)/.test(row[0]) && findNode(names, row[0]) < 0

export function noSuchNode(names: Names, name: string): string {
  const hasTwin = ["NFC", "NFD"].some((form) => findNode(names, name.normalize(form)) >= 0)
  const twin = hasTwin ? ", but one that looks the same and has its accents in another Unicode form" : ""
  return `The graph has no node ${quote(name)}${twin}.`
}
