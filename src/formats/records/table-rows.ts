/** The rows of a table in text that hold no data, and the signs of a second table. Graphs and lists share these rules. */
import { InputError, listed } from "../../base/errors.js"
import { candidateEnds } from "./end-names.js"
import { filledWidth, looksNumeric, type Row } from "./heading.js"

/** What Markdown, psql and sqlite3 draw under a header. */
export const isRule = (row: Row): boolean => {
  const text = row.join("")
  return /^[-:+=| ]+$/.test(text) && /--|==|:-|-:/.test(text)
}

/** psql's last line, or Markdown's fence around a table. */
export const isFrame = (row: Row): boolean => /^(\(\d+ rows?\)|```\w*)$/.test(row.length > 2 ? "" : row.join(" "))

/** "#tag,#other" is data; a comment has a space after its mark, or is a single cell. */
export const isComment = (row: Row): boolean =>
  (row[0][0] === "#" || row[0][0] === "%") &&
  row[0].length > 1 &&
  (filledWidth(row) === 1 || /^[#%]+(\s|$)/.test(row[0]))

/** Files that were joined repeat their header. */
export const repeats = (header: Row, row: Row): boolean => header.every((name, column) => row[column] === name)

/** It names two ends, and has no number. */
export const isHeaderOfPairs = (row: Row): boolean =>
  !row.some(looksNumeric) && candidateEnds(row).some(({ known, explicit }) => explicit || (known && row.length > 2))

export const secondTable = (header: Row): InputError =>
  new InputError({
    message: `The file holds more than one table: another starts with ${listed(header.slice(0, filledWidth(header)))}.`,
    remedy: "Save each table as a file of its own.",
  })

/** Whether the rows above a header are links of their own, and no title: alike, with names that stand in two columns. */
export function areLinks(rows: ReadonlyArray<Row>): boolean {
  const data = rows.filter((row) => filledWidth(row) > 1)
  if (data.length < 2) return false
  if (data.slice(0, -1).some((row) => !row.some(looksNumeric) && candidateEnds(row).length > 0)) return true
  const columns = Array.from({ length: Math.min(filledWidth(data[1]), 3) }, (_, at) => data.map((row) => row[at]))
  const isWhole = (cell: string | undefined): boolean => !!cell && !(looksNumeric(cell) && /[.,]/.test(cell))
  const isChained = (from: Row, to: Row): boolean =>
    to.every(isWhole) && to.some((name, row) => from.some((other, at) => at !== row && other === name))
  const describesNodes = data.some((row) => row.some((cell) => /^([xy]|lat|lon|lng|latitude)$/i.test(cell)))
  return !describesNodes && columns.some((from, at) => columns.slice(at + 1).some((to) => isChained(from, to)))
}
