/** CSV and JSON Lines. */
import type { Cell, Column, Row } from "./tidy.js"

/**
 * What a spreadsheet takes for the start of a formula. Apostrophes before it count too, so that guarding can be undone:
 * a guarded cell is one that matches this and starts with an apostrophe.
 */
const FORMULA = /^'*(?:[\t\r]|\s*[=+\-@＝＋－＠])/
const NEGATIVE_NUMBER = /^-\d+(\.\d+)?$/
/** Semicolons and tabs separate cells in some locales, and some readers trim or skip what is not in quotes. */
const NEEDS_QUOTES = /[",;\t\r\n]|^[\s#]|\s$|^$/

export const looksLikeFormula = (text: string): boolean => FORMULA.test(text) && !NEGATIVE_NUMBER.test(text)

function csvCell(cell: Cell, raw: boolean): string {
  if (typeof cell !== "string") return cell === null ? "" : String(cell)
  const text = !raw && looksLikeFormula(cell) ? `'${cell}` : cell
  return NEEDS_QUOTES.test(text) ? `"${text.replaceAll('"', '""')}"` : text
}

export const csvHeader = (columns: ReadonlyArray<Column>, raw = false): string =>
  csvLine(
    columns.map(({ name }) => name),
    raw,
  )

export function csvLine(row: Row, raw: boolean): string {
  let line = csvCell(row[0], raw)
  for (let at = 1; at < row.length; at++) line += `,${csvCell(row[at], raw)}`
  return `${line}\n`
}

export function jsonLines(columns: ReadonlyArray<Column>): (row: Row) => string {
  const keys = columns.map(({ name }, at) => `${at === 0 ? "{" : ","}${JSON.stringify(name)}:`)
  return (row) => {
    let line = ""
    for (let at = 0; at < keys.length; at++) line += keys[at] + jsonCell(row[at], columns[at])
    return `${line}}\n`
  }
}

const jsonCell = (cell: Cell, { type }: Column): string =>
  cell === null || type === "number"
    ? JSON.stringify(cell)
    : type === "text"
      ? JSON.stringify(String(cell))
      : String(cell)
