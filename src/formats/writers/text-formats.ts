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

export const csvHeader = (columns: ReadonlyArray<Column>): string => `${columns.map(({ name }) => name).join(",")}\n`

export const csvLine = (row: Row, raw: boolean): string => `${row.map((cell) => csvCell(cell, raw)).join(",")}\n`

export function jsonLine(row: Row, columns: ReadonlyArray<Column>): string {
  const fields = columns.map(({ name, type }, at) => {
    const cell = row[at]
    return `"${name}":${type === "text" && cell !== null ? JSON.stringify(String(cell)) : cell}`
  })
  return `{${fields.join(",")}}\n`
}
