/** CSV and TSV, as programs, spreadsheets and people write them. */
import { quote } from "../../base/errors.js"
import { counted } from "../../base/format.js"
import { at, cutShort, malformed } from "../faults.js"
import { type Format, likely } from "../format.js"
import type { Reading } from "../reading.js"
import { type ColumnRoles, layOut, refuseOtherHeader } from "../records/columns.js"
import { Dropped } from "../records/dropped.js"
import { filledWidth, type Row, SAMPLE_ROWS } from "../records/heading.js"
import { doubtFirstRow } from "../records/signs.js"
import { WeightCells } from "../records/weight-cells.js"
import { findDelimiter, sampleLines } from "../syntax/delimiter.js"
import { scanRows } from "../syntax/rows.js"

export const csv: Format = {
  id: "csv",
  has: ["columns"],
  claim: ({ delimiter }) =>
    delimiter !== undefined && delimiter !== "\t" && likely(`its cells parted by ${quote(delimiter)}`),
  read: (reading) => readTable(reading, findDelimiter(sampleLines(reading.sample).rows, true) ?? ","),
}

export const tsv: Format = {
  id: "tsv",
  has: ["columns"],
  // A header that starts with a tab has an empty first cell, which white space would lose.
  claim: ({ delimiter, text }) =>
    (delimiter === "\t" || /^\t\S[^\n]*\t[^\n]*\n\S/.test(text)) && likely("its cells parted by tabs"),
  read: (reading) => readTable(reading, "\t"),
}

/** What Markdown and psql draw under a header, and psql's last line. */
const RULE = /^[-:+=| ]*(---|===)[-:+=| ]*$/
const ROW_COUNT = /^\(\d+ rows?\)$/

async function readTable(reading: Reading, delimiter: string): Promise<void> {
  const table = new Table(reading, delimiter)
  const terminated = await scanRows(reading.text, delimiter, (row, line) => table.add(row, line))
  table.finish(terminated)
}

/** Holds rows back until there are enough to judge the layout, then turns each into an edge. */
class Table {
  private layout: ColumnRoles | undefined
  private readonly comments: string[] = []
  private readonly waiting: Array<{ row: Row; line: number }> = []
  private readonly weights: WeightCells
  private readonly dropped: Dropped
  private markedLine = 0
  private lastCells = Infinity
  private lastLine = 0

  constructor(
    private readonly reading: Reading,
    private readonly delimiter: string,
  ) {
    this.weights = new WeightCells(reading.options.reverseWeight !== undefined)
    this.dropped = new Dropped(reading)
  }

  add(row: Row, line: number): void {
    if (filledWidth(row) === 0 || (row.length === 1 && ROW_COUNT.test(row[0]))) return
    if (this.waiting.length === 1 && RULE.test(row.join(""))) return
    // "#tag,#other" is an edge; a comment has a space after its mark, or is a single cell.
    if (
      (row[0][0] === "#" || row[0][0] === "%") &&
      row[0].length > 1 &&
      (filledWidth(row) === 1 || /^[#%]+(\s|$)/.test(row[0]))
    ) {
      if (!this.layout && this.waiting.length === 0) this.comments.push(row.join(" "))
      this.dropped.add(row, line, this.waiting.length > 0)
    } else if (this.layout) this.addEdge(this.layout, row, line)
    else if (this.waiting.push({ row, line }) === SAMPLE_ROWS) this.start()
  }

  finish(terminated: boolean): void {
    if (!this.layout && this.waiting.length > 0) this.start()
    if (this.layout && !terminated && this.lastCells < this.layout.width) {
      throw at(this.lastLine, cutShort("its last row is incomplete"))
    }
    if (this.markedLine > 0) {
      this.reading.warn(`Line ${this.markedLine} starts with # but was read as an edge. A comment starts with "# ".`)
    }
    this.weights.finish(this.reading, this.delimiter === ";")
    if (!this.layout) return
    this.dropped.finish(this.layout)
    refuseOtherHeader(this.layout, this.reading)
    doubtFirstRow(
      this.waiting.map(({ row }) => row),
      this.reading,
    )
  }

  private start(): void {
    const rows = this.waiting.map(({ row }) => row)
    try {
      this.layout = layOut(rows, this.comments, this.reading)
    } catch (error) {
      throw at(this.waiting[0].line, error)
    }
    for (const { row, line } of this.waiting.slice(this.layout.skip)) this.addEdge(this.layout, row, line)
  }

  private addEdge({ source, target, weight, reverse, width, header }: ColumnRoles, row: Row, line: number): void {
    const { builder } = this.reading
    // Files that were joined repeat their header.
    if (header && row[source] === header[source] && header.every((name, column) => row[column] === name)) return
    if (row[0][0] === "#") this.markedLine ||= line
    this.lastCells = row.length
    this.lastLine = line
    try {
      if (filledWidth(row) > width || row.length <= Math.max(source, target, weight, reverse)) {
        const found = `${filledWidth(row)} in ${quote(row.join(this.delimiter))}`
        throw malformed(`Expected ${counted(width, "cell")}, but found ${found}.`, "Correct the row, or its quotes.")
      }
      if (row[source].includes("\n") || row[target].includes("\n")) {
        throw malformed(
          "A node's name runs over several lines.",
          "Look for a quote that isn't closed. A name that does hold a line break needs JSON Lines.",
        )
      }
      const length = weight < 0 ? 1 : this.weights.parse(row[weight], line)
      builder.addEdge(builder.names.addText(row[source]), builder.names.addText(row[target]), length)
      if (reverse >= 0) builder.setReverseWeight(this.weights.parse(row[reverse], line))
    } catch (error) {
      throw at(line, error)
    }
  }
}
