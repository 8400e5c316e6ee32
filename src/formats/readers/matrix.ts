/** An adjacency matrix as a table, with the nodes' names above it and at its left, or bare. 0 or no value is no edge. */
import { Growable } from "../../base/arrays.js"
import { quote } from "../../base/errors.js"
import { counted } from "../../base/format.js"
import { type Key, NameTable } from "../../graph/name-table.js"
import { at, cutShort, malformed } from "../faults.js"
import { type Evidence, type Format, shaped } from "../format.js"
import { isInfinity } from "../numbers.js"
import type { Reading } from "../reading.js"
import { findEnds } from "../records/end-names.js"
import { countsItsRows, filledWidth, looksNumeric, type Row } from "../records/heading.js"
import { isMissing } from "../records/missing.js"
import { checkWeightOption } from "../records/numbered.js"
import { isSquareOfNumbers } from "../records/signs.js"
import { WeightCells } from "../records/weight-cells.js"
import { weightRank } from "../records/weight-choice.js"
import { cells, findDelimiter, sampleLines, words } from "../syntax/delimiter.js"
import { scanRows } from "../syntax/rows.js"

export const matrix: Format = { id: "matrix", claim, read }

/** More zeros than this are no links. */
const MOST_FREE = 1_000_000

const isNoEdge = (cell: string): boolean =>
  Number(cell) === 0 || isMissing(cell) || isInfinity(cell) || /^([-.]|false|0,0+)$/i.test(cell)
const isValue = (cell: string): boolean => isNoEdge(cell) || looksNumeric(cell) || /^true$/i.test(cell)

/** R calls a column V3 if it has no name, and puts X before a name that starts with a digit. */
const standsFor = (column: string, place: number, row: string): boolean =>
  column === row || column === `V${place + 1}` || column === row.replace(/^\d/, "X$&").replace(/[^\p{L}\d_]/gu, ".")

/** The columns' names, if the first row holds them. */
function labelsOf([first, second]: ReadonlyArray<Row>): Row | undefined {
  if (!second) return undefined
  return [first, first.slice(1)].find(
    (labels) => labels.length > 1 && standsFor(labels[0], 0, second[0]) && second.length === labels.length + 1,
  )
}

/** Drops a title, empty rows, and as many cells at the end of each row as the first has empty ones. */
function tidier(): (row: Row) => Row | undefined {
  let spare: number | undefined
  return (row) => {
    if (filledWidth(row) < (spare === undefined ? 2 : 1) || /^[#%](\s|$)/.test(row[0])) return undefined
    spare ??= row.length - filledWidth(row)
    return row.slice(0, Math.max(filledWidth(row), row.length - spare))
  }
}

/** Words, numbers that count the columns, or different numbers without the 0 of a diagonal. */
const areLabels = (row: Row): boolean =>
  !row.every(isValue) ||
  countsItsRows(row.map((cell) => [cell])) ||
  (!row.some(isNoEdge) && new Set(row).size === row.length)

/** As pandas writes a matrix without its index: the rows are in the order of the columns. */
function lacksIndex(labels: Row, body: ReadonlyArray<Row>, allRows: boolean): boolean {
  if (labels.length < 3 || (allRows && labels.length <= 100 ? body.length !== labels.length : labels.length <= 100))
    return false
  if (!areLabels(labels) || labels.includes("") || new Set(labels).size < labels.length || findEnds(labels)[0]?.known)
    return false
  if (labels.some((label) => weightRank(label) > 0)) return false
  const isSymmetric = (): boolean => body.every((row, at) => row.every((cell, column) => cell === body[column][at]))
  if (!body.every((row) => row.slice(0, -1).every(isValue) && (labels.length > 100 || row.length === labels.length)))
    return false
  const areWords = !labels.some(looksNumeric)
  if (body.every((row, at) => isNoEdge(row[at] ?? ""))) return labels.length > 3 || areWords || isSymmetric()
  return areWords && labels.length <= 100 && isSymmetric()
}

function claim({ rows: lines, delimiter, allRows }: Evidence): ReturnType<Format["claim"]> {
  const tidy = tidier()
  const rows = lines
    .map((line) => tidy(delimiter ? cells(line, delimiter) : words(line)))
    .filter((row) => row !== undefined)
  const [first = [], ...body] = rows
  if (allRows && rows.length > 4 && isSquareOfNumbers(rows)) return shaped("its square of numbers")
  if (lacksIndex(first, body, allRows)) return shaped("its names above a square of numbers")
  if (!body.every((row) => row.slice(1, -1).every(isValue))) return false
  // Long rows are judged by their start, so their widths tell nothing.
  const labels = labelsOf(rows) ?? (first.length > 100 ? first.slice(first[0] === body[0]?.[0] ? 0 : 1) : undefined)
  if (!labels || (allRows && labels.length <= 100 ? body.length !== labels.length : body.length > labels.length))
    return false
  const isNamed = body.every(([name], place) => standsFor(labels[place], place, name) || labels.includes(name))
  // Numbers could be a data frame's columns and index, or plain edges.
  const isClear =
    labels.length > 3 ||
    body.every((row, place) => isNoEdge(row[place + 1]) && (first[0] === "" || !looksNumeric(row[0])))
  const isTable = new Set(labels).size < labels.length || new Set(body.map(([name]) => name)).size < body.length
  return (
    isNamed &&
    isClear &&
    !isTable &&
    body.every((row) => isValue(row[row.length - 1]) || labels.length > 100) &&
    shaped("the same names above it and at its left")
  )
}

async function read(reading: Reading): Promise<void> {
  const delimiter = findDelimiter(sampleLines(reading.sample).rows)
  const table = new Matrix(reading)
  const tidy = tidier()
  const add = (row: Row, line: number): void => {
    try {
      const tidied = tidy(row)
      if (tidied) table.add(tidied, line)
    } catch (error) {
      throw at(line, error)
    }
  }
  if (delimiter) await scanRows(reading.text, delimiter, add)
  else await reading.eachLine((line) => add(words(line.rest()), line.number))
  table.finish(delimiter === ";")
}

class Matrix {
  private readonly waiting: Array<{ row: Row; line: number }> = []
  /** Undefined in a bare matrix, whose nodes are numbered from 0. */
  private labels: Row | undefined
  private columnOf = new Map<string, number>()
  /** Each row starts with its node's name. */
  private hasIndex = false
  private size = 0
  /** The node of each column, once its row has come. Until the end, edges are between columns. */
  private readonly nodes: Key[] = []
  private readonly names = new NameTable()
  private readonly weights = new WeightCells(false)
  /** Off the diagonal: how many cells are infinite, how many are 0, and the row and column of the first of those. */
  private readonly tally = { infinite: 0, zero: 0, zeros: new Growable(Uint32Array) }

  constructor(private readonly reading: Reading) {}

  add(row: Row, line: number): void {
    if (this.size > 0) this.addRow(row, line)
    else if (this.waiting.push({ row, line }) === 2) this.start(this.waiting[0].row, row)
  }

  finish(semicolons: boolean): void {
    const { reading, size, names } = this
    const { builder } = reading
    if (size === 0 || names.size < size)
      throw cutShort(`the matrix has ${counted(size, "column")}, but ${counted(names.size, "row")}`)
    this.settleZeros()
    builder.rename(names, (column) => this.nodes[column])
    builder.warnings.push(...WeightCells.settle([[this.weights, builder.edges.weight]], semicolons))
    if (!this.labels) reading.warn("Read the file as a matrix, and numbered its nodes from 0.")
    else if (!this.hasIndex) reading.warn("Read the file as a matrix whose rows are in the order of its columns.")
    checkWeightOption(reading)
  }

  private start(top: Row, second: Row): void {
    const isEven = top.length === second.length && top[0] !== ""
    // Under names without an index, the second row starts with a value.
    const startsOnDiagonal = isNoEdge(second[0]) || (isValue(second[0]) && !top.some(isValue))
    const lacksIndex = isEven && startsOnDiagonal && !labelsOf([top, second]) && areLabels(top)
    const isBare = isEven && !lacksIndex && top.every(isValue)
    this.hasIndex = !isBare && !lacksIndex
    this.labels = isBare ? undefined : this.hasIndex ? top.slice(top.length - second.length + 1) : top
    this.columnOf = new Map(this.labels?.map((label, column) => [label, column] as const).reverse())
    this.size = (this.labels ?? top).length
    for (const { row, line } of this.waiting.slice(isBare ? 0 : 1)) this.addRow(row, line)
  }

  private addRow(row: Row, line: number): void {
    const { labels, size, names, reading, tally, hasIndex } = this
    const values = hasIndex ? row.slice(1) : row
    if (values.length !== size) throw malformed(`Expected ${counted(size, "value")}, but found ${values.length}.`)
    const name = hasIndex ? row[0] : (labels?.[names.size] ?? String(names.size))
    const isInOrder = !hasIndex || standsFor(labels?.[names.size] ?? "", names.size, name)
    const own = isInOrder ? names.size : (this.columnOf.get(name) ?? size)
    if (own >= size || this.nodes[own] !== undefined) {
      throw malformed(
        `The row ${quote(name)} has no column of its own.`,
        "Give a square matrix, with the same nodes above it and at its left.",
      )
    }
    this.nodes[own] = names.addText(name)
    if (!reading.options.unweighted) reading.weight = "weight"
    values.forEach((cell, column) => {
      if (!isNoEdge(cell)) {
        const isHop = reading.options.unweighted || /^true$/i.test(cell)
        reading.builder.addEdge(
          own,
          column,
          isHop ? 1 : this.weights.parse(cell, reading.builder.edgeCount, line),
          true,
        )
      } else if (column !== own && isInfinity(cell)) tally.infinite++
      else if (column !== own && looksNumeric(cell) && ++tally.zero <= MOST_FREE) tally.zeros.append([own, column])
    })
  }

  /** Where infinity is the usual mark for no link, a 0 is a link that costs nothing. */
  private settleZeros(): void {
    const { reading } = this
    const { infinite, zero, zeros } = this.tally
    if (infinite === 0 || zero === 0) return
    const areLinks = zero <= Math.min(infinite, MOST_FREE)
    for (let next = 0; areLinks && next < zeros.length; next += 2)
      reading.builder.addEdge(zeros.values[next], zeros.values[next + 1], reading.options.unweighted ? 1 : 0, true)
    reading.warn(
      areLinks
        ? `Read ${counted(zero, "zero")} off the diagonal as links of length 0, since inf stands for no link. If they are none, write inf.`
        : `Read ${counted(zero, "zero")} off the diagonal as no link, like inf. If they are links, give the file as a list of edges.`,
    )
  }
}
