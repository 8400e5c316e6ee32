/** Finds the header of a table, if it has one, from its first rows. */
import type { LoadOptions } from "../../graph/loaded.js"
import { conventionOf } from "../directions/conventions.js"
import { isDecimal, isInfinity } from "../numbers.js"
import { findEnds } from "./end-names.js"
import { isQuantity } from "./weight-cells.js"
import { weightRank } from "./weight-choice.js"
import { findName } from "./words.js"

export type Row = readonly string[]

interface Header {
  /** The header's place among the rows. Those before it are a title. */
  readonly row: number
  /** Its names leave no doubt that it is one. */
  readonly certain: boolean
}

/** How many rows are looked at to judge a table. */
export const SAMPLE_ROWS = 200
const TITLE_ROWS = 20

/** A number with a decimal point or comma. */
export const looksNumeric = (cell: string | undefined): boolean =>
  cell !== undefined && isDecimal(cell.replace(",", "."))

export const most = <T>(items: readonly T[], test: (item: T) => boolean): boolean =>
  2 * items.filter(test).length > items.length

export const isNumericColumn = (rows: readonly Row[], column: number): boolean =>
  most(
    rows.filter((row) => row[column]),
    (row) => isQuantity(row[column]),
  )

/** The number of cells up to the last that holds something. */
export function filledWidth(row: Row): number {
  let width = row.length
  while (width > 0 && row[width - 1] === "") width--
  return width
}

/** The commonest of some widths; of equally common ones, the first to get there. */
export function usualWidth(widths: readonly number[]): number {
  const counts = new Map<number, number>()
  let usual = widths[0] ?? 0
  for (const width of widths) {
    counts.set(width, (counts.get(width) ?? 0) + 1)
    if ((counts.get(width) ?? 0) > (counts.get(usual) ?? 0)) usual = width
  }
  return usual
}

export function findHeader(rows: readonly Row[], options: LoadOptions): Header | undefined {
  for (let row = 0; row < Math.min(rows.length, TITLE_ROWS); row++) {
    const body = rows.slice(row + 1)
    const width = filledWidth(rows[row])
    if (width > 1 && !rows[row].some(looksNumeric) && namesItself(rows[row], body, options)) {
      // A row just like those below is data, so what follows it is no header, whatever it says.
      const afterData = rows.slice(0, row).some(
        (above) =>
          filledWidth(above) === width &&
          (looksNumeric(above[0]) ||
            !isNew(
              above.filter((cell) => !looksNumeric(cell)),
              body,
            )),
      )
      if (!afterData) return { row, certain: true }
    }
  }
  const width = usualWidth(rows.map(filledWidth))
  const row = rows.findIndex((cells) => filledWidth(cells) >= Math.max(2, width))
  if (row < 0 || rows.slice(0, row).some((title) => title.slice(1).some(looksNumeric))) return undefined
  return differsFromBody(rows[row], rows.slice(row + 1)) ? { row, certain: false } : undefined
}

function namesItself(row: Row, body: readonly Row[], options: LoadOptions): boolean {
  const { source, weight, reverseWeight, direction } = options
  if (
    [source, weight, reverseWeight, direction === "none" ? undefined : direction].some(
      (name) => typeof name === "string" && findName(row, name) !== undefined,
    )
  )
    return true
  const [ends] = findEnds(row)
  if (ends?.explicit) return true
  const isFromAndTo = ends !== undefined && /^(from|source|src|origin)/i.test(row[ends.columns[0]])
  const hasWeight = row.some((name, column) => weightRank(name) > 1 && isNumericColumn(body, column))
  return (
    ends !== undefined &&
    (hasWeight ||
      row.some(conventionOf) ||
      (isFromAndTo && row.some((_, column) => isNumericColumn(body, column))) ||
      ends.columns.every((column) => isNumericColumn(body, column))) &&
    isNew(row, body)
  )
}

/** No cell of the row recurs below, other than in a copy of the whole row. */
function isNew(row: Row, body: readonly Row[]): boolean {
  const cells = new Set(row.filter(Boolean))
  return !body.some((other) => other.some((cell) => cells.has(cell)) && other.join() !== row.join())
}

function differsFromBody(row: Row, body: readonly Row[]): boolean {
  if (body.length === 0 || row.some(looksNumeric) || !isNew(row, body)) return false
  if (row.some((_, column) => isNumericColumn(body, column))) return true
  // "node1,node2" is a header above "Oslo,Bergen", but an edge above "node3,node4".
  const shapes = new Set(body.flat().map(shapeOf))
  return findEnds(row).some(({ columns }) => columns.every((column) => !shapes.has(shapeOf(row[column]))))
}

const shapeOf = (cell: string): string => cell.replace(/\d+/g, "0").replace(/(?<!\p{L})\p{L}(?!\p{L})|[a-z]$/giu, "x")

/**
 * pandas heads unnamed columns "0,1,2", after an empty cell if it writes its index. Without that cell, the row can be
 * told from an edge only where the nodes are not numbers.
 */
export function numbersItsColumns([first, ...body]: readonly Row[]): boolean {
  const indexed = first[0] === ""
  if (body.length === 0 || !first.slice(Number(indexed)).every((cell, column) => cell === String(column))) return false
  return indexed || !body.some((row) => row.slice(0, 2).some(looksNumeric))
}

/** The first column counts the rows from 0 or 1, as the index of a data frame does. */
export const countsItsRows = (rows: readonly Row[]): boolean =>
  [0, 1].some((start) => rows.every((row, at) => row[0] === String(start + at)))

/** The first row is words that never recur, where other names do: it may be a header that nothing else gives away. */
export function standsApart([first, ...body]: readonly Row[]): boolean {
  const cells = body.flat()
  const recur = new Set(cells).size < cells.length
  return recur && first.every((cell) => cell.length > 1 && !looksNumeric(cell)) && isNew(first, body)
}

/** Each row's second cell is one more than its first, or each one less, as where a path or a ring is listed in order. */
export const isChain = (rows: readonly Row[]): boolean =>
  [1, -1].some(
    (step) =>
      rows.filter(([from, to]) => Number(to) - Number(from) === step).length >= rows.length - Number(rows.length > 2),
  )

/** R, and pandas without an index label, leave the column of row names out of the header. */
export function lacksIndexCell(header: Row, body: readonly Row[]): boolean {
  const names = body.map(([name]) => name)
  if (body.length === 0 || body.some((row) => row.length !== header.length + 1 || filledWidth(row) <= 1)) return false
  if (!body.some((row) => filledWidth(row) > header.length) || new Set(names).size < names.length) return false
  if (names.every((name, at) => /^\d+$/.test(name) && (at === 0 || Number(name) > Number(names[at - 1]))))
    return !isChain(body)
  return body.length > 2 && !body.some((row) => names.includes(row[1]))
}

/** Numbers in a square, with zeros or nothing on its diagonal. */
export const isDistanceMatrix = (rows: readonly Row[]): boolean =>
  rows.every(
    (row, at) =>
      row.length === rows.length &&
      (Number(row[at]) === 0 || isInfinity(row[at])) &&
      row.every((cell) => cell === "" || looksNumeric(cell) || isInfinity(cell)),
  )
