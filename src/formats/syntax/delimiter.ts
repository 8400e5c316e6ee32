/** Tells the kinds of delimited text apart. */

import type { Sample } from "../reading.js"
import { findEnds } from "../records/end-names.js"
import { looksNumeric, most, SAMPLE_ROWS, usualWidth } from "../records/heading.js"

/** Rarer in names first. */
const DELIMITERS = ["\t", ";", "|", ","]
/** Rows are judged by their start. */
const ROW_LENGTH = 20_000

/** The first lines that are neither blank nor comments, and the comments above them. */
export function sampleLines({ text }: Sample): { rows: string[]; comments: string[]; firstLine: number } {
  const rows: string[] = []
  const comments: string[] = []
  let firstLine = 1
  for (let from = 0; from < text.length && rows.length < SAMPLE_ROWS; ) {
    const end = text.indexOf("\n", from) + 1 || text.length
    const line = text.slice(from, Math.min(end, from + ROW_LENGTH)).trim()
    const comment = line[0] === "#" || line[0] === "%"
    if (line && !comment) rows.push(line)
    if (rows.length === 0 && comment) comments.push(line)
    if (rows.length === 0) firstLine++
    from = end
  }
  return { rows, comments, firstLine }
}

/** The fields of a line of an edge list, without a comment at its end. */
export const words = (line: string): string[] =>
  line
    .replace(/\s#.*/, "")
    .split(/[\0- ]+/)
    .filter(Boolean)

/** The cells of a line of a list that tabs or else spaces part. One with a space in it is then in quotes. */
export const spacedCells = (line: string): string[] =>
  line.includes("\t")
    ? line.split("\t").map((cell) => cell.trim())
    : Array.from(
        line.matchAll(/"((?:[^"]|""){0,65535})"(?!\S)|\S+/g),
        ([word, quoted]) => quoted?.replaceAll('""', '"') ?? word,
      )

/** NetworkX's "a b {'weight': 3}". */
export const hasDictionary = (line: string): boolean => /^\S+\s+\S+\s+\{.*\}$/.test(line)

export const cells = (line: string, delimiter: string): string[] =>
  line
    .replace(/"[^"]*"/g, (quoted) => quoted.slice(1, -1).replace(/[\s;|,]/g, "_"))
    .split(delimiter)
    .map((cell) => cell.trim())

/** The character between the cells; undefined for plain white space, which is out of the question if `isCsv`. */
export function findDelimiter(rows: readonly string[], isCsv = false): string | undefined {
  if (!isCsv && most(rows, hasDictionary)) return undefined
  const delimiter = byHeader(rows) ?? byFrequency(rows)
  if (delimiter === undefined) return rows.some((row) => /(^|\s)"[^"]*"(\s|$)/.test(row)) ? " " : undefined
  if (isCsv) return delimiter
  const plain = delimiter === "\t" ? rows.every(tabsAreSpaces) : most(rows, (row) => isInsideWords(row, delimiter))
  return plain ? undefined : delimiter
}

function byHeader(rows: readonly string[]): string | undefined {
  for (const row of rows.slice(0, 20)) {
    const found = DELIMITERS.find((delimiter) => isHeader(cells(row, delimiter)))
    if (found) return found
  }
  return undefined
}

const isHeader = (names: readonly string[]): boolean =>
  findEnds(names).some(({ explicit, known }) => explicit || (known && !names.some(looksNumeric)))

/** Of the delimiters that most rows have, the rarest kind, unless another parts the rows more evenly or fully. */
function byFrequency(rows: readonly string[]): string | undefined {
  const scored = DELIMITERS.flatMap((delimiter) => {
    const widths = rows.map((row) => cells(row, delimiter).length)
    const usual = usualWidth(widths.filter((width) => width > 1))
    if (2 * widths.filter((width) => width > 1).length < rows.length || usual < 2) return []
    const even = widths.filter((width) => width === usual).length >= 0.9 * rows.length
    // "Paris, FR;Rome, IT" has three parts at its commas, but those are followed by spaces.
    const full = usual > 2 && !most(rows, (row) => delimiter === "," && row.includes(", "))
    // A list within one cell parts the rows evenly too, but not the header.
    const everywhere = widths.every((width) => width === usual)
    return [{ delimiter, score: 4 * Number(even) + 2 * Number(full) + Number(everywhere) }]
  })
  return scored.sort((first, second) => second.score - first.score)[0]?.delimiter
}

/** White space parts the row as its tabs do, or it is "a b<tab>3". */
function tabsAreSpaces(row: string): boolean {
  const [byTab, bySpace] = [row.split("\t"), words(row)]
  if (row.includes('"')) return false
  if (byTab.length > 3 && !bySpace.every(looksNumeric)) return false
  if (bySpace.every(looksNumeric)) return byTab.length < 4 || !byTab.includes("")
  return byTab.length === bySpace.length
    ? !byTab.includes("")
    : bySpace.length === 3 && looksNumeric(byTab[1] ?? bySpace[2])
}

/** The delimiter belongs to the names or the weight, as in "Perth,+AU Darwin,+AU 2" and "a b 2,5". */
function isInsideWords(row: string, delimiter: string): boolean {
  const fields = words(row)
  const [first, second] = fields.map((field) => field.split(delimiter))
  if (fields.length < 2 || fields.length > 3 || row.includes('"') || first.length !== second.length) return false
  if ([...first, ...second].includes("")) return false
  if (fields.length === 3) return looksNumeric(fields[2])
  // Two words: "0,0 0,1" is an edge of a grid, but "Oslo,New York,7" is a row of three cells.
  return (
    first.length > 1 && first.every((part, at) => looksNumeric(part) === looksNumeric(second[at])) && /\d/.test(row)
  )
}
