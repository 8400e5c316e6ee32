/** Reads pairs of node names under a from,to header, as they arrive. */
import { InputError, quote } from "../../base/errors.js"
import { type Chunks, peek } from "../bytes/chunks.js"
import type { Place } from "../faults.js"
import { findEnds } from "../records/end-names.js"
import { filledWidth } from "../records/heading.js"
import { findName } from "../records/words.js"
import { findDelimiter } from "../syntax/delimiter.js"
import type { Column, Row } from "../writers/tidy.js"
import { textOf, type Visitor } from "./cells.js"
import { readList } from "./list.js"

export interface PairReading {
  /** The option that gave the file. */
  readonly flag: string
  readonly encoding?: string | undefined
  /** The columns of the two ends, where their names don't tell. */
  readonly source?: string | undefined
  readonly target?: string | undefined
  /** An empty name is then no error. */
  readonly allowUnknown?: boolean | undefined
  readonly signal?: AbortSignal | undefined
  /** Sees the other columns before the first pair, and says which of them it wants. */
  choose(others: ReadonlyArray<Column>): (name: string) => boolean
  /** An error that it throws gets the pair's file and place. */
  visit(from: string, to: string, others: Row, place: Place): void
  drain(): Promise<void>
}

type Ends = readonly [source: number, target: number]

/** How far a title or comments may push the header down. */
const HEAD_BYTES = 1 << 16

/** Resolves to the warnings. */
export function readPairs(path: string, reading: PairReading): Promise<string[]> {
  const table = new PairTable(reading)
  return readList(path, { ...reading, remedy: table.remedy }, table.visitor)
}

class PairTable {
  readonly remedy: string
  private header:
    | { readonly columns: ReadonlyArray<Column>; readonly ends: Ends; readonly others: number[] }
    | undefined
  private wants: (name: string) => boolean = () => false
  /** In delimited text an empty cell is a missing one. */
  private delimited = false

  constructor(private readonly reading: PairReading) {
    this.remedy = `Give ${reading.flag} a table with the columns from and to, or name others with --source and --target.`
  }

  readonly visitor: Visitor = {
    positions: ["from", "to", "amount"],
    delimiter: (text) => this.findHeader(text),
    columns: (columns) => {
      if (!this.begin(columns)) throw this.noHeader()
    },
    needs: (name) =>
      this.wants(name) || this.header?.ends.some((end) => this.header?.columns[end].name === name) === true,
    row: (row, place) => this.add(row, place),
    drain: () => this.reading.drain(),
  }

  private problem(message: string): InputError {
    return new InputError({ message, remedy: this.remedy })
  }

  private noHeader(): InputError {
    const { source = "from", target = "to" } = this.reading
    return this.problem(`There is no ${source},${target} header.`)
  }

  private endsOf(names: ReadonlyArray<string>): Ends | undefined {
    const { source, target } = this.reading
    if (source !== undefined || target !== undefined) {
      const [from, to] = [source ?? "from", target ?? "to"].map((name) => names.indexOf(findName(names, name) ?? name))
      return from >= 0 && to >= 0 ? [from, to] : undefined
    }
    const found = findEnds(names)
    return found.length === 1 && found[0].explicit ? found[0].columns : undefined
  }

  /** Reads no further than the header, so that a program can wait for each answer before it asks again. */
  private async findHeader(text: Chunks): Promise<{ delimiter: string; chunks: Chunks }> {
    this.delimited = true
    for (let seen = await peek(text, 0); ; seen = await peek(seen.chunks, seen.head.length)) {
      const lines = seen.head.toString("utf8", 0, HEAD_BYTES).split("\n")
      for (const line of seen.complete ? lines : lines.slice(0, -1)) {
        const delimiter = findDelimiter([line], true) ?? " "
        const names = line.split(delimiter).map((cell) => cell.trim().replace(/^"(.*)"$/, "$1"))
        if (this.endsOf(names)) return { delimiter, chunks: seen.chunks }
      }
      if (seen.complete || seen.head.length >= HEAD_BYTES) throw this.noHeader()
    }
  }

  private begin(columns: ReadonlyArray<Column>): boolean {
    const ends = this.endsOf(columns.map(({ name }) => name))
    if (!ends) return false
    const others = [...columns.keys()].filter((at) => !ends.includes(at))
    this.header = { columns, ends, others }
    this.wants = this.reading.choose(others.map((at) => columns[at]))
    return true
  }

  private add(row: Row, place: Place): void {
    if (!this.header) {
      const names = row as ReadonlyArray<string>
      this.begin(names.slice(0, filledWidth(names)).map((name) => ({ name, type: "text" })))
      return
    }
    const { columns, ends, others } = this.header
    const from = textOf(row[ends[0]], columns[ends[0]])
    const to = textOf(row[ends[1]], columns[ends[1]])
    const tooWide = row.length > columns.length && filledWidth(row as string[]) > columns.length
    if (tooWide || !((from && to) || this.reading.allowUnknown)) {
      const names = columns.map(({ name }) => name).join(",")
      throw this.problem(`Expected two names under ${quote(names)}, but found ${quote(row.join(","))}.`)
    }
    this.reading.visit(
      from,
      to,
      others.map((at) => (this.delimited ? row[at] || null : row[at])),
      place,
    )
  }
}
