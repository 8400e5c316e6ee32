/** Reads pairs of node names, or demands between them, as they arrive. */
import { InputError } from "../../base/errors.js"
import type { Names } from "../../graph/names.js"
import { type Chunks, peek } from "../bytes/chunks.js"
import type { Place } from "../faults.js"
import type { Row as Texts } from "../records/heading.js"
import { NESTED } from "../records/words.js"
import { cells, findDelimiter, sampleLines, spacedCells } from "../syntax/delimiter.js"
import type { Column, Row } from "../writers/tidy.js"
import { textOf, type Visitor } from "./cells.js"
import { findDemandMatrix, matrixRows } from "./demand-matrix.js"
import { type ListOptions, type ListRead, readList } from "./list.js"
import { AMOUNT, chooseAmount, choosePair, isPairData, isPairHeader, type PairColumnOptions } from "./pair-columns.js"
import { nodeTest } from "./spelling.js"
import { type Heading, type ListKind, ListTable, misfit, requireWidth } from "./table.js"

export interface ListedPair {
  readonly from: string
  readonly to: string
  /** As it is written; undefined if the list has none. */
  readonly amount: string | undefined
  readonly kept: Row
}

export interface PairReading extends Omit<ListOptions, "remedy">, PairColumnOptions {
  /** The option that gave the file. */
  readonly flag: string
  readonly names: Names
  /** The pairs are demands, which may have amounts and may be a matrix. */
  readonly areDemands?: boolean | undefined
  readonly keepColumns?: boolean | undefined
  /** An empty name is then no error. */
  readonly allowUnknown?: boolean | undefined
  /** Sees the columns that are kept, before the first pair. */
  begin(kept: ReadonlyArray<Column>): void
  /** An error that it throws gets the pair's file and place. */
  visit(pair: ListedPair, place: Place): void
  drain(): Promise<void>
}

/** How far a title or comments may push the header down. */
const HEAD_BYTES = 1 << 16
const NONE_KEPT: Row = []

export async function readPairs(path: string, reading: PairReading): Promise<ListRead> {
  const pairs = new Pairs(reading)
  const table = new ListTable(pairs, pairs.warnings)
  const visitor: Visitor = {
    positions: ["from", "to", "amount"],
    paths: [reading.source, reading.target, reading.amount].flatMap((flag) => (flag?.includes(NESTED) ? flag : [])),
    delimiter: (text) => pairs.findDelimiter(text),
    columns: (columns) => table.columns(columns),
    needs: (name) => !table.hasBegun || pairs.needs(name),
    row: (row, place) => table.row(row, place),
    width: () => (table.hasBegun ? pairs.width : undefined),
    drain: () => reading.drain(),
  }
  const read = await readList(path, { ...reading, remedy: pairs.remedy }, visitor, () => table.end())
  return { ...read, warnings: [...read.warnings, ...pairs.warnings] }
}

class Pairs implements ListKind {
  readonly mayBeBare = false
  readonly keepsEmpty: boolean | undefined
  readonly remedy: string
  readonly warnings: string[] = []
  readonly isNode: ListKind["isNode"]
  row: ListKind["row"] = () => {}
  needs: (name: string) => boolean = () => true
  width = 1
  /** In delimited text an empty cell is a missing one. */
  private delimited = false

  constructor(private readonly reading: PairReading) {
    this.isNode = nodeTest(reading.names)
    this.keepsEmpty = reading.allowUnknown && !reading.areDemands
    this.remedy = `Give ${reading.flag} a table with the columns from and to, or name others with --source and --target.`
  }

  isHeader(row: Texts): boolean {
    return isPairHeader(row, this.reading, this.isNode)
  }

  isData(row: Texts): boolean {
    return isPairData(row, this.reading, this.isNode)
  }

  /** Reads no further than the header or the first pair, so that a program can wait for each answer before it asks again. */
  async findDelimiter(text: Chunks): ReturnType<Visitor["delimiter"]> {
    this.delimited = true
    for (let seen = await peek(text, 0), tried = 0; ; seen = await peek(seen.chunks, seen.head.length)) {
      const start = seen.head.toString("utf8", 0, HEAD_BYTES)
      const lines = start.split("\n").slice(0, seen.complete ? undefined : -1)
      for (const line of lines.slice(tried)) {
        const delimiter = findDelimiter([line], true)
        const row = delimiter ? cells(line, delimiter) : spacedCells(line)
        const isProse = /^[#%]/.test(line) && !delimiter
        if (!isProse && (this.isHeader(row) || this.isData(row))) return { delimiter, chunks: seen.chunks }
      }
      tried = lines.length
      if (seen.complete || seen.head.length >= HEAD_BYTES)
        return {
          delimiter: findDelimiter(sampleLines({ text: start, complete: seen.complete }).rows),
          chunks: seen.chunks,
        }
    }
  }

  begin(heading: Heading): number | undefined {
    const { reading, isNode, warnings } = this
    const { columns } = heading
    const names = columns.map(({ name }) => name)
    const mayBeMatrix =
      reading.areDemands &&
      (reading.source ?? reading.amount) === undefined &&
      !(heading.isNamed && this.isHeader(names))
    if (reading.areDemands && !heading.isWhole) return undefined
    const matrix = mayBeMatrix && findDemandMatrix(heading, isNode)
    if (matrix) {
      reading.begin([])
      this.row = matrixRows(heading, matrix, {
        isNode,
        warnings,
        visit: (pair, place) => reading.visit({ ...pair, kept: NONE_KEPT }, place),
      })
      return matrix.taken
    }
    const ends = choosePair(heading, reading, isNode, warnings)
    if (!ends && !heading.isWhole) return undefined
    if (!ends) {
      const { source = "from", target = "to" } = reading
      const matrix = reading.areDemands ? " A matrix needs the names of nodes above it and at its left." : ""
      throw new InputError({ message: `There is no ${source},${target} header.`, remedy: this.remedy + matrix })
    }
    if (ends[0] === ends[1])
      throw new InputError({ message: "--source and --target are the same column.", remedy: "Give two columns." })
    const amount = reading.areDemands ? chooseAmount(heading, ends, reading, warnings) : -1
    const kept = reading.keepColumns ? [...columns.keys()].filter((at) => !ends.includes(at) && at !== amount) : []
    const needed = new Set([...ends, amount].map((at) => names[at]))
    this.needs = (name) =>
      reading.keepColumns || needed.has(name) || (!!reading.areDemands && amount < 0 && AMOUNT.test(name))
    this.width = 3 + kept.length
    reading.begin(kept.map((at) => columns[at]))
    this.row = (row, place) => {
      const from = textOf(row[ends[0]], columns[ends[0]])
      const to = textOf(row[ends[1]], columns[ends[1]])
      requireWidth(row, heading, "two names", this.remedy)
      if (!((from && to) || reading.allowUnknown)) throw misfit(row, names, "two names", this.remedy)
      const cells =
        kept.length === 0 ? NONE_KEPT : kept.map((at) => (this.delimited ? row[at] || null : (row[at] ?? null)))
      reading.visit(
        { from, to, amount: amount < 0 ? undefined : textOf(row[amount], columns[amount]), kept: cells },
        place,
      )
    }
    return 0
  }
}
