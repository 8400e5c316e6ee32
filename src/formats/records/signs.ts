/** Signs that rows without a header are something other than edges, though each reads as one. */
import { InputError, listed, quote } from "../../base/errors.js"
import type { Reading } from "../reading.js"
import { countsItsRows, isChain, looksNumeric, most, type Row, SAMPLE_ROWS } from "./heading.js"

/** Refuses what can't be meant as edges, and warns of what may not be. */
export function checkSigns(rows: readonly Row[], reading: Reading): void {
  const mark = strayMark(rows)
  if (mark !== undefined) {
    throw new InputError({
      message: `Every name in one column has a ${quote(mark)}, as in ${listed(rows[0])}, so the lines are not plain edges.`,
      remedy: "Remove the punctuation. If it is part of the names, pass --source 1 --target 2.",
    })
  }
  if (areNodesAndPlaces(rows)) {
    throw new InputError({
      message: `Rows such as ${listed(rows[0])} seem to be nodes and their positions, and no edges.`,
      remedy: "Give the table of the links. If this is it, pass --source 1 --target 2.",
    })
  }
  const doubt = [isMatrix, isAdjacencyList, areNamesAndNumbers, hasIndex, numbersColumns].find((sign) =>
    sign(rows, reading),
  )
  if (doubt) reading.warn(doubt(rows, reading) as string)
}

type Sign = (rows: readonly Row[], reading: Reading) => string | false

/** Each row has a name of its own without a fraction, and then fractions. */
const areNodesAndPlaces = (rows: readonly Row[]): boolean =>
  rows.length > 2 &&
  new Set(rows.map(([name]) => name)).size === rows.length &&
  !rows.some(([name]) => isFraction(name)) &&
  most(rows, (row) => row.length === 3 && isFraction(row[1]) && isFraction(row[2]))

const isFraction = (cell: string): boolean => looksNumeric(cell) && /[.,]\d*[1-9]/.test(cell)

/** Brackets, or the colon or semicolon of "1: 2" and "1 2;". */
function strayMark(rows: readonly Row[]): string | undefined {
  const has = (column: number, mark: string): boolean[] =>
    rows.map((row) => ("([{".includes(mark) ? row[column]?.[0] : row[column]?.at(-1)) === mark)
  const isStray = (mark: string, column: number): boolean =>
    has(column, mark).every(Boolean) && !has(1 - column, mark).some(Boolean)
  const isOpen = (mark: string): boolean => !rows[0][0].includes(")]}"["([{".indexOf(mark)])
  return (
    [..."([{"].find((mark) => isStray(mark, 0) && isOpen(mark)) ??
    [...":;,"].find((mark) => rows.length > 1 && (isStray(mark, 0) || isStray(mark, 1)))
  )
}

/** Numbers in a square, with zeros on its diagonal or symmetric about it. */
export const isSquareOfNumbers = (rows: readonly Row[]): boolean =>
  rows.every((row) => row.length === rows.length && row.every(looksNumeric)) &&
  (rows.every((row, at) => Number(row[at]) === 0) ||
    rows.every((row, at) => row.every((cell, column) => cell === rows[column][at])))

const isMatrix: Sign = (rows) =>
  rows.length > 2 &&
  isSquareOfNumbers(rows) &&
  "The rows were read as edges, but look like a matrix. If they are one, save them as text and pass --format matrix."

/** Each node heads one row, and those in its row list it in theirs. */
const isAdjacencyList: Sign = (rows) => {
  const lists = new Map(rows.map(([node, ...others]) => [node, others]))
  const answers = rows.flatMap(([node, ...others]) => others.flatMap((other) => lists.get(other)?.includes(node) ?? []))
  const isWhole = answers.length === 2 * rows.length || rows.length === SAMPLE_ROWS
  const isOne =
    rows.length > 3 &&
    rows[0].length === 3 &&
    lists.size === rows.length &&
    isWhole &&
    answers.length > 2 &&
    answers.every(Boolean)
  return (
    isOne &&
    "The third column was read as weights, but the rows look like an adjacency list. If they are one, pass --format adjlist."
  )
}

/** "1-2 4", or a number for each node. */
const areNamesAndNumbers: Sign = (rows) =>
  rows.length > 2 &&
  rows.every((row) => row.length === 2 && !looksNumeric(row[0]) && looksNumeric(row[1])) &&
  `Read rows such as ${listed(rows[0])} as edges from a name to a number. If the numbers are weights or values, the file is no edge list.`

const hasIndex: Sign = (rows) =>
  rows.length >= 5 &&
  countsItsRows(rows) &&
  !isChain(rows) &&
  rows.every((row) => row.length === 3 && /^\d+$/.test(row[2])) &&
  "Column 1 counts the rows, but was read as nodes. If it is an index, pass --source 2 --target 3."

/** pandas heads unnamed columns so, and parts them by commas unless it is told otherwise. */
const numbersColumns: Sign = ([first, ...body], { sample }) =>
  first.join() === "0,1,2" &&
  body.length > 0 &&
  (/^0[,;\t]/.test(sample.text) ||
    body.every((row) => row[2]?.includes(".")) ||
    body.some((row) => row[0] === "0" && row[1] === "1")) &&
  'The first row, "0", "1", "2", was read as an edge. If it numbers the columns, remove it.'

/** After the last edge: whether the first row counts the nodes and the other rows, as Matrix Market's does. */
export function doubtFirstRow([first = [], ...body]: readonly Row[], reading: Reading): void {
  const [nodes, second, third] = first.map(Number)
  const others = reading.builder.edgeCount - 1
  const counts = second === others || (second === nodes && third === others)
  if (
    first.length === 3 &&
    others > 2 &&
    counts &&
    body.every((row) => Number(row[0]) <= nodes && Number(row[1]) <= nodes)
  ) {
    reading.warn(
      `The first line, ${quote(first.join(" "))}, was read as an edge. If it counts nodes and edges, put # before it.`,
    )
  }
}
