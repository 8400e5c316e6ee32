/** An adjacency matrix as a table, with the nodes' names above it and at its left, or bare. 0 or no value is no edge. */
import { quote } from "../../base/errors.js"
import { counted } from "../../base/format.js"
import { type Key, NameTable } from "../../graph/name-table.js"
import { at, cutShort, malformed } from "../faults.js"
import { type Evidence, type Format, shaped } from "../format.js"
import type { Reading } from "../reading.js"
import { filledWidth, looksNumeric, type Row } from "../records/heading.js"
import { isMissing } from "../records/missing.js"
import { checkWeightOption } from "../records/numbered.js"
import { isSquareOfNumbers } from "../records/signs.js"
import { WeightCells } from "../records/weight-cells.js"
import { cells, findDelimiter, sampleLines, words } from "../syntax/delimiter.js"
import { scanRows } from "../syntax/rows.js"

export const matrix: Format = { id: "matrix", claim, read }

const isNoEdge = (cell: string): boolean =>
  Number(cell) === 0 || isMissing(cell) || /^([-.]|inf(inity)?|false|0,0+)$/i.test(cell)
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

function claim({ rows: lines, delimiter, allRows }: Evidence): ReturnType<Format["claim"]> {
  const tidy = tidier()
  const rows = lines
    .map((line) => tidy(delimiter ? cells(line, delimiter) : words(line)))
    .filter((row) => row !== undefined)
  const [first = [], ...body] = rows
  if (allRows && rows.length > 4 && isSquareOfNumbers(rows)) return shaped("its square of numbers")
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
  private first: { row: Row; line: number } | undefined
  /** Undefined in a bare matrix, whose nodes are numbered from 0. */
  private labels: Row | undefined
  private size = 0
  /** The node of each column, once its row has come. Until the end, edges are between columns. */
  private readonly nodes: Key[] = []
  private readonly names = new NameTable()
  private readonly weights = new WeightCells(false)

  constructor(private readonly reading: Reading) {}

  add(row: Row, line: number): void {
    if (!this.first) {
      this.first = { row, line }
      return
    }
    if (this.size === 0) {
      const { row: top } = this.first
      this.labels =
        top.length === row.length && top.every(looksNumeric) ? undefined : top.slice(top.length - row.length + 1)
      this.size = (this.labels ?? top).length
      if (!this.labels) this.addRow(top, this.first.line)
    }
    this.addRow(row, line)
  }

  finish(semicolons: boolean): void {
    const { reading, size, names } = this
    if (size === 0 || names.size < size)
      throw cutShort(`the matrix has ${counted(size, "column")}, but ${counted(names.size, "row")}`)
    reading.builder.rename(names, (column) => this.nodes[column])
    this.weights.finish(reading, semicolons)
    if (!this.labels) reading.warn("Read the file as a matrix, and numbered its nodes from 0.")
    checkWeightOption(reading)
  }

  private addRow(row: Row, line: number): void {
    const { labels, size, names, reading } = this
    const values = labels ? row.slice(1) : row
    if (values.length !== size) throw malformed(`Expected ${counted(size, "value")}, but found ${values.length}.`)
    const name = labels ? row[0] : String(names.size)
    const own = !labels || standsFor(labels[names.size] ?? "", names.size, name) ? names.size : labels.indexOf(name)
    if (own < 0 || own >= size || this.nodes[own] !== undefined) {
      throw malformed(
        `The row ${quote(name)} has no column of its own.`,
        "Give a square matrix, with the same nodes above it and at its left.",
      )
    }
    this.nodes[own] = names.addText(name)
    if (!reading.options.unweighted) reading.weight = "weight"
    values.forEach((cell, column) => {
      if (isNoEdge(cell)) return
      const weight = reading.options.unweighted || /^true$/i.test(cell) ? 1 : this.weights.parse(cell, line)
      reading.builder.addEdge(own, column, weight, true)
    })
  }
}
