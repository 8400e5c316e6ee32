/** The rows of a table in text that hold no data. Graphs and lists share these rules. */
import { filledWidth, type Row } from "./heading.js"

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
