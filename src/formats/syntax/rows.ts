import { finished } from "node:stream/promises"
import { limits, overLimit } from "../../graph/limits.js"
import type { Chunks } from "../bytes/chunks.js"
import { at, cutShort, malformed } from "../faults.js"
import { isDecimal } from "../numbers.js"
import { spacedCells } from "./delimiter.js"
import { Line, wholeLines } from "./lines.js"

type Visit = (row: string[], line: number) => void

const [LF, QUOTE] = Buffer.from('\n"')

/**
 * Visits every row of delimited text, with its cells trimmed, and returns whether the text ends with a line end.
 * Until a quote shows, a row is just a line split at its delimiters, which is several times faster than the CSV parser.
 */
export async function scanRows(text: Chunks, delimiter: string, visit: Visit): Promise<boolean> {
  let line = 0
  let terminated = true
  let parser: QuotedRows | undefined
  for await (const block of wholeLines(text, () => line + (parser?.lines() ?? 1))) {
    terminated = block[block.length - 1] === LF
    if (delimiter === " " || block.includes(QUOTE)) parser ??= await quotedRows(delimiter, line, visit)
    if (parser) await parser.write(block)
    else line = splitRows(block.toString() + (terminated ? "" : "\n"), delimiter, line, visit)
  }
  await parser?.end()
  return terminated
}

/** The same for cells that white space parts. */
export async function scanWords(text: Chunks, visit: Visit): Promise<void> {
  await new Line().scan(text, (line) => {
    if (line.count > limits.columns) throw overLimit("columns", limits.columns)
    visit(line.count > 0 ? spacedCells(line.rest()) : [""], line.number)
  })
}

/** Returns the number of the last line. */
function splitRows(text: string, delimiter: string, linesBefore: number, visit: Visit): number {
  const separator = delimiter.charCodeAt(0)
  let line = linesBefore
  let row: string[] = []
  for (let from = 0, end = 0; end < text.length; end++) {
    const code = text.charCodeAt(end)
    if (code !== separator && code !== LF) continue
    row.push(text.slice(from, end).trim())
    from = end + 1
    if (row.length > limits.columns) throw at(line + 1, overLimit("columns", limits.columns))
    if (code !== LF) continue
    visit(row, ++line)
    row = []
  }
  return line
}

interface QuotedRows {
  write(block: Buffer): Promise<void>
  end(): Promise<void>
  lines(): number
}

async function quotedRows(delimiter: string, linesBefore: number, visit: Visit): Promise<QuotedRows> {
  const { Parser } = await import("csv-parse")
  const parser = new Parser({
    delimiter,
    record_delimiter: "\n",
    trim: true,
    relax_quotes: true,
    relax_column_count: true,
    max_record_size: limits.lineBytes,
  })
  const rows: Array<[string[], number]> = []
  let lastRow = 0
  // Taking rows here, not from the stream, gives each its line without the cost of a record of context.
  parser.push = (row: string[] | null): boolean => {
    // The parser builds an error, stack and all, for each row of another width than its first. So each row is the first.
    Object.assign(parser.info, { records: 0 })
    return row === null || rows.push([row, parser.info.lines]) > 0
  }
  const failure = finished(parser, { readable: false }).catch((error) => error)
  const flush = (error: unknown): void => {
    for (const [row, line] of rows.splice(0)) {
      if (row.length > limits.columns) throw at(linesBefore + line, overLimit("columns", limits.columns))
      if (line > lastRow + 1 && swallowsRows(row, delimiter)) throw at(linesBefore + lastRow + 1, strayQuote())
      visit(row, linesBefore + line)
      lastRow = line
    }
    if (error) throw at(linesBefore + lastRow + 1, explain(error as NodeJS.ErrnoException))
  }
  return {
    write: (block) => new Promise((resolve) => parser.write(block, resolve)).then(flush),
    end: () => {
      parser.end()
      return failure.then(flush)
    },
    lines: () => parser.info.lines,
  }
}

/** A lone quote, as a ditto mark or for inches, runs on to the next. Each line in between then has all of a row's cells. */
function swallowsRows(row: readonly string[], delimiter: string): boolean {
  const open = row.filter((cell) => cell.includes("\n") && cell.includes(delimiter))
  if (open.length === 0) return false
  const cut = row.map((cell) => (cell.includes("\n") ? cell : cell.replaceAll(delimiter, "_")))
  const [first, ...others] = cut
    .join(delimiter)
    .split("\n")
    .map((line) => line.split(delimiter))
  const isDitto = open.some((cell) => cell[0] === "\n" || cell[0] === delimiter)
  const isAlike = (cells: string[]): boolean =>
    first.some((cell, column) => isDecimal(cell) && isDecimal(cells[column])) &&
    first.filter((cell, column) => isDecimal(cell) !== isDecimal(cells[column])).length < 2
  return others.every((cells) => cells.length === first.length && (isDitto || isAlike(cells)))
}

const QUOTING = 'Put the whole cell in quotes, and write a quote inside it as "".'

const strayQuote = (): Error => malformed("A lone quote in this row swallows the rows up to the next one.", QUOTING)

function explain({ code }: NodeJS.ErrnoException): Error {
  if (code === "CSV_QUOTE_NOT_CLOSED") return cutShort("a quote is never closed", "Close the quote.")
  if (code === "CSV_MAX_RECORD_SIZE") return malformed("A row is too long; a quote may not be closed.", QUOTING)
  return malformed("A quote is out of place: text follows the one that ends a cell.", QUOTING)
}
