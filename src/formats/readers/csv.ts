/** CSV and TSV, as programs, spreadsheets and people write them. */
import { quote } from "../../base/errors.js"
import { counted } from "../../base/format.js"
import { at, cutShort, malformed } from "../faults.js"
import { type Format, likely } from "../format.js"
import type { Reading } from "../reading.js"
import { type ColumnRoles, layOut } from "../records/columns.js"
import { Dropped } from "../records/dropped.js"
import { filledWidth, type Row, SAMPLE_ROWS } from "../records/heading.js"
import { isHeaderOfPairs, refuseOtherHeader, secondTable, startsTable } from "../records/second-table.js"
import { doubtFirstRow } from "../records/signs.js"
import { TableEdges } from "../records/table-edges.js"
import { isComment, isFrame, isRule, repeats } from "../records/table-rows.js"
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
    (delimiter === "\t" || /^\t\S[^\n\t]*\t[^\n]*\n\S/.test(text)) && likely("its cells parted by tabs"),
  read: (reading) => readTable(reading, "\t"),
}

async function readTable(reading: Reading, delimiter: string): Promise<void> {
  const table = new Table(reading, delimiter)
  const terminated = await scanRows(reading.text, delimiter, (row, line) => table.add(row, line))
  table.finish(terminated)
}

/** Holds rows back until there are enough to judge the layout, then turns each into an edge. */
class Table {
  private started: { readonly layout: ColumnRoles; readonly edges: TableEdges } | undefined
  private readonly comments: string[] = []
  private readonly waiting: Array<{ row: Row; line: number }> = []
  private readonly dropped: Dropped
  private ruled = false
  private markedLine = 0
  /** Where the header first came again after a gap. */
  private againLine = 0
  private lastRow: Row | undefined
  private lastLine = 0

  constructor(
    private readonly reading: Reading,
    private readonly delimiter: string,
  ) {
    this.dropped = new Dropped(reading)
  }

  add(row: Row, line: number): void {
    if (filledWidth(row) === 0 || (row.length === 1 && isFrame(row))) return
    if (!this.started && isRule(row)) {
      this.ruled ||= this.waiting.length === 1 && filledWidth(this.waiting[0].row) > 1
      return
    }
    if (isComment(row)) {
      if (!this.started && this.waiting.length === 0) this.comments.push(row.join(" "))
      this.dropped.add(row, line, this.waiting.length > 0)
    } else if (this.started) this.addEdge(this.started.layout, this.started.edges, row, line)
    else if (this.waiting.push({ row, line }) === SAMPLE_ROWS) this.start()
  }

  finish(terminated: boolean): void {
    if (!this.started && this.waiting.length > 0) this.start()
    if (!this.started) return
    const { reading, started } = this
    if (!terminated && this.lastRow && this.lastRow.length < started.layout.width) {
      throw at(this.lastLine, cutShort("its last row is incomplete"))
    }
    if (this.markedLine > 0) {
      reading.warn(`Line ${this.markedLine} starts with # but was read as an edge. A comment starts with "# ".`)
    }
    if (this.againLine > 0) {
      reading.warn(
        `Read on below line ${this.againLine}, where the header comes again. If another table starts there, remove it.`,
      )
    }
    started.edges.finish(this.delimiter === ";")
    this.dropped.finish(started.layout)
    refuseOtherHeader(started.layout, reading)
    doubtFirstRow(
      this.waiting.map(({ row }) => row),
      reading,
    )
  }

  private start(): void {
    const rows = this.waiting.map(({ row }) => row)
    try {
      const layout = layOut(rows, this.comments, this.reading, this.ruled)
      this.started = { layout, edges: new TableEdges(this.reading, layout) }
    } catch (error) {
      const other = this.waiting.find(
        ({ row }, index) => index > 1 && filledWidth(rows[index - 1]) === 1 && isHeaderOfPairs(row),
      )
      const isSecond = other && rows.slice(0, rows.indexOf(other.row)).filter((row) => filledWidth(row) > 1).length > 1
      throw isSecond ? at(other.line, secondTable(other.row)) : at(this.waiting[0].line, error)
    }
    const { layout, edges } = this.started
    for (const { row, line } of this.waiting.slice(layout.skip)) this.addEdge(layout, edges, row, line)
  }

  private addEdge(layout: ColumnRoles, edges: TableEdges, row: Row, line: number): void {
    const { source, target, weight, reverse, width, header } = layout
    const { names } = this.reading.builder
    if (header && row[source] === header[source] && repeats(header, row)) {
      if (line > this.lastLine + 1 && this.lastLine > 0) this.againLine ||= line
      this.lastLine = line
      return
    }
    if (row[0][0] === "#") this.markedLine ||= line
    const followsGap = line > this.lastLine + 1
    if (followsGap && this.lastRow && startsTable(row, this.lastRow, (name) => names.keyOf(name) !== undefined))
      throw at(line, secondTable(row))
    this.lastRow = row
    this.lastLine = line
    try {
      if (filledWidth(row) > width || row.length <= Math.max(source, target, weight, reverse)) {
        const found = `${filledWidth(row)} in ${quote(row.join(this.delimiter))}`
        const isTitle = followsGap && filledWidth(row) === 1
        throw malformed(
          `Expected ${counted(width, "cell")}, but found ${found}.`,
          isTitle
            ? "Remove the note. If another table starts here, save it as a file of its own."
            : "Correct the row, or its quotes.",
        )
      }
      if (row[source].includes("\n") || row[target].includes("\n")) {
        throw malformed(
          "A node's name runs over several lines.",
          "Look for a quote that isn't closed. A name that does hold a line break needs JSON Lines.",
        )
      }
      edges.add(names.addText(row[source]), names.addText(row[target]), row, line)
    } catch (error) {
      throw at(line, this.reading.builder.edgeCount > 0 && isHeaderOfPairs(row) ? secondTable(row) : error)
    }
  }
}
