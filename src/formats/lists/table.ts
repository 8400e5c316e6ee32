/** Finds where the rows of a list begin and what heads them. Every kind of list comes through here, in any format. */
import { InputError, listed, quote } from "../../base/errors.js"
import { counted } from "../../base/format.js"
import { at, type Place } from "../faults.js"
import {
  filledWidth,
  lacksIndexCell,
  looksNumeric,
  numbersItsColumns,
  type Row,
  SAMPLE_ROWS,
  usualWidth,
} from "../records/heading.js"
import { isHeaderOfPairs, secondTable, startsTable } from "../records/second-table.js"
import { isComment, isFrame, isRule, repeats } from "../records/table-rows.js"
import type { Row as Cells, Column } from "../writers/tidy.js"
import { textOf } from "./cells.js"
import type { IsNode } from "./spelling.js"

export interface Heading {
  /** Without a header they are "column 1" and so on. */
  readonly columns: ReadonlyArray<Column>
  readonly isNamed: boolean
  /** The first rows, as text. Unless the sample `isWhole`, it is just the first. */
  readonly sample: ReadonlyArray<Row>
  readonly isWhole: boolean
}

/** What one kind of list makes of its table. */
export interface ListKind {
  /** It may have a single column. */
  readonly mayBeBare: boolean
  /** A row of empty cells is one of its rows. */
  readonly keepsEmpty?: boolean | undefined
  readonly isNode: IsNode
  /** By their cells alone, these two leave no doubt. */
  isHeader(row: Row): boolean
  isData(row: Row): boolean
  /** Gives the columns their roles. Returns how many rows of the sample are more heading; undefined to see a whole one. */
  begin(heading: Heading): number | undefined
  row(cells: Cells, place: Place): void
}

/** How far a title may push the header down. */
const MOST_TITLE_ROWS = 1000

type Waiting = { readonly cells: Cells; readonly place: Place }

const asText = (name: string): Column => ({ name, type: "text" })

export class ListTable {
  hasBegun = false
  private readonly waiting: Waiting[] = []
  /** As Parquet and JSON give them. */
  private typed: ReadonlyArray<Column> | undefined
  /** In text: the header, if there is one. It is known once `waiting` holds only the rows below it. */
  private top: { readonly header: Row | undefined; readonly place: Place } | undefined
  private lastComment: Row | undefined
  private lastLine = 0
  private lastRow: Row = []
  private blankLine: Place | undefined
  private readonly skipped = new Map<string, { count: number; readonly first: Place }>()

  constructor(
    private readonly kind: ListKind,
    private readonly warnings: string[],
  ) {}

  columns(columns: ReadonlyArray<Column>): void {
    this.typed = columns
    this.top = { header: undefined, place: 1 }
    this.tryBegin(false)
  }

  row(cells: Cells, place: Place): void {
    if (!this.typed && this.isNoRow(cells as Row, place)) return
    // In a single column, a blank line between rows may be a missing value.
    if (this.blankLine && cells.length === 1 && this.top?.header) this.skip("without a name", this.blankLine)
    this.blankLine = undefined
    if (this.hasBegun) {
      this.pass(cells, place)
      return
    }
    this.waiting.push({ cells, place })
    if (!this.typed) this.lookForTop(cells as Row)
    if (this.top && [1, SAMPLE_ROWS].includes(Math.min(this.waiting.length, SAMPLE_ROWS))) this.tryBegin(false)
  }

  end(): void {
    if (!this.top) this.guessTop()
    if (!this.hasBegun) this.tryBegin(true)
    for (const [why, { count, first }] of this.skipped)
      this.warnings.push(`Skipped ${counted(count, "row")} ${why}, first line ${first}.`)
  }

  private skip(why: string, place: Place): void {
    const tally = this.skipped.get(why) ?? { count: 0, first: place }
    tally.count++
    this.skipped.set(why, tally)
  }

  private isNoRow(row: Row, place: Place): boolean {
    const { kind } = this
    if (filledWidth(row) === 0) {
      if (row.length < 2) this.blankLine ??= this.top && place
      if (row.length < 2 || !this.top) return true
      if (kind.keepsEmpty) return false
      this.skip("of empty cells", place)
      return true
    }
    const isRemark = /^[#%]+(\s|$)/.test(row[0]) || (!kind.mayBeBare && isComment(row))
    const isDrawn = ("(`".includes(row[0][0]) && isFrame(row)) || (!this.hasBegun && isRule(row))
    if (!(isRemark || isDrawn) || kind.isNode(row[0])) return false
    if (isRemark && !this.top)
      this.lastComment = [row[0].replace(/^[#%\s]+/, ""), ...row.slice(1)].slice(Number(row[0].length === 1))
    if (isRemark && this.top && row.some(kind.isNode)) this.skip("as a comment", place)
    return true
  }

  private lookForTop(row: Row): void {
    const { kind, waiting, top } = this
    // A title may read like a header of one column.
    const followsTitle = top?.header?.length === 1 && waiting.length === 1 && !repeats(top.header, row)
    if (top && !followsTitle) return
    if (kind.isHeader(row) || (row[0] === "" && numbersItsColumns([row, row]))) this.setTop(waiting.length - 1, true)
    else if (!top && (kind.isData(row) || waiting.length >= MOST_TITLE_ROWS)) this.guessTop()
  }

  /** No row is surely a header. Narrow rows are a title, and one of other words than nodes is the header. */
  private guessTop(): void {
    const { kind } = this
    const rows = this.waiting.map(({ cells }) => cells as Row)
    const width = usualWidth(rows.map(filledWidth).reverse())
    const isTitle = (row: Row): boolean =>
      width > 1 && filledWidth(row) < Math.max(2, width - 1) && !row.some(kind.isNode)
    const start = Math.max(
      0,
      rows.findIndex((row) => !isTitle(row)),
    )
    const isHeader =
      width > 1 && rows.length > start + 1 && !rows[start].some((cell) => kind.isNode(cell) || looksNumeric(cell))
    if (start > 0 && lacksIndexCell(rows[start - 1], rows.slice(start))) {
      this.setTop(start - 1, true)
      return
    }
    if (isHeader) this.warnings.push(`Took the first row, ${listed(rows[start])}, for a header.`)
    this.setTop(start, isHeader)
  }

  private setTop(start: number, isHeader: boolean): void {
    const { waiting, lastComment } = this
    const title = waiting.splice(0, start).map(({ cells }) => cells as Row)
    const wide = title.filter((row) => row.some(this.kind.isNode) || filledWidth(row) > 1)
    if (wide.length > 0) {
      const from = quote(title[0].slice(0, filledWidth(title[0])).join(" "))
      this.warnings.push(
        `Skipped ${counted(title.length, "line")} above the ${isHeader ? "header" : "table"}, from ${from}.`,
      )
    }
    const { cells, place } = (isHeader ? waiting.shift() : waiting[0]) ?? { cells: [], place: 1 }
    const isCommented = lastComment?.length === cells.length && this.kind.isHeader(lastComment)
    this.top = { header: isHeader ? (cells as Row) : isCommented ? lastComment : undefined, place }
  }

  private tryBegin(hasEnded: boolean): void {
    const { typed, top, waiting } = this
    const sample = waiting
      .slice(0, SAMPLE_ROWS)
      .map(({ cells }) => (typed ? Array.from(cells, (cell, at) => textOf(cell, typed[at])) : (cells as Row)))
    const isWhole = hasEnded || sample.length === SAMPLE_ROWS
    let header = top?.header?.slice(0, filledWidth(top.header))
    if (header && sample.length > 0 && filledWidth(sample[0]) === header.length + 1) {
      if (!isWhole) return
      if (lacksIndexCell(header, sample)) {
        this.warnings.push("The header is one cell short, so the first column was taken for the names of the rows.")
        header = ["", ...header]
      }
    }
    const unnamed = (): string[] => Array.from({ length: filledWidth(sample[0] ?? []) }, (_, at) => `column ${at + 1}`)
    const columns = typed ?? (header ?? unnamed()).map(asText)
    let taken: number | undefined
    try {
      taken = this.kind.begin({ columns, isNamed: (typed ?? header) !== undefined, sample, isWhole })
    } catch (error) {
      throw typed || !top?.header ? error : at(top.place, error)
    }
    if (taken === undefined) return
    this.hasBegun = true
    for (const { cells, place } of waiting.splice(0).slice(taken)) this.pass(cells, place)
  }

  private pass(cells: Cells, place: Place): void {
    const header = this.top?.header
    const row = cells as Row
    if (header && row[0] === header[0] && repeats(header, row) && !this.kind.isData(row)) return
    const followsGap = typeof place === "number" && this.lastLine > 0 && place > this.lastLine + 1
    const above = this.lastRow
    this.lastLine = Number(place)
    this.lastRow = row
    const isOtherHeader = (): boolean => !this.typed && !row.some(this.kind.isNode) && isHeaderOfPairs(row)
    try {
      if (followsGap && !this.typed && startsTable(row, above, this.kind.isNode)) throw secondTable(row)
      this.kind.row(cells, place)
    } catch (error) {
      throw at(place, isOtherHeader() ? secondTable(row) : error)
    }
  }
}

/** A cell beyond the last column would be lost, and those before it may have slipped. */
export function requireWidth(cells: Cells, { columns }: Heading, what: string, remedy: string): void {
  if (cells.length > columns.length && filledWidth(cells as Row) > columns.length)
    throw misfit(
      cells,
      columns.map(({ name }) => name),
      what,
      remedy,
    )
}

export const misfit = (cells: Cells, names: Row, what: string, remedy: string): InputError =>
  new InputError({
    message: `Expected ${what} under ${quote(names.join(","))}, but found ${quote(cells.join(","))}.`,
    remedy,
  })
