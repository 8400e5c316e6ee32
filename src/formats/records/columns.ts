/** What the columns of a table mean. Edge lists, CSV and Parquet share these rules. */

import { InputError, listed, quote, UsageError } from "../../base/errors.js"
import { counted } from "../../base/format.js"
import { limits, overLimit } from "../../graph/limits.js"
import type { Reading } from "../reading.js"
import { chooseEnds, findColumn, findEnds } from "./ends.js"
import {
  countsItsRows,
  filledWidth,
  findHeader,
  isNumericColumn,
  most,
  numbersItsColumns,
  type Row,
  standsApart,
  usualWidth,
} from "./heading.js"
import { type Attribute, checkReverseWeight, chooseWeight, unusedReverseWarnings, weightRank } from "./weight-choice.js"

interface Columns {
  readonly source: number
  readonly target: number
  /** -1 to count hops. */
  readonly weight: number
  /** The weight of the opposite arc; -1 if there is none. */
  readonly reverse: number
  readonly width: number
}

export interface ColumnRoles extends Columns {
  /** The rows of title and header. */
  readonly skip: number
  readonly header: Row | undefined
}

/** Judges a table by its first rows that aren't blank. `comments` are lines above it that may name its columns. */
export function layOut(rows: readonly Row[], comments: readonly string[], reading: Reading): ColumnRoles {
  if (rows.some((row) => row.length > limits.columns)) throw overLimit("columns", limits.columns)
  const found = findHeader(rows, reading.options)
  const skip = found ? found.row + 1 : numbersItsColumns(rows) ? 1 : 0
  if (!found && skip > 0) reading.warn(`Took the first row, ${listed(rows[0])}, for the numbers of the columns.`)
  const body = rows.slice(skip)
  const width = Math.max(2, usualWidth(body.map(filledWidth)))
  const header = found ? rows[found.row] : commentHeader(comments, width)
  if (!header && skip > 0 && rows[0][0] === "") {
    return { ...unnamedColumns(body, reading, 1), skip, header }
  }
  if (!header && standsApart(body)) {
    reading.warn(`Took the first row, ${listed(body[0])}, for an edge. If it is a header, pass --source and --target.`)
  }
  if (!header) return { ...unnamedColumns(body, reading), skip, header }
  if (skip > 1) reading.warn(`Skipped ${counted(skip - 1, "line")} above the header, from ${quote(rows[0].join(" "))}.`)
  const attributes = header
    .slice(0, filledWidth(header))
    .map((name, at) => ({ name, numeric: isNumericColumn(body, at) }))
  const columns = namedColumns(attributes, reading)
  if (found && !found.certain) confirmHeader(attributes, columns, reading)
  return { ...columns, skip, header }
}

/** SNAP's "# FromNodeId ToNodeId Relationship" and its like. */
function commentHeader(comments: readonly string[], width: number): Row | undefined {
  return comments
    .slice(-20)
    .map((comment) =>
      comment
        .replace(/^[#%\s]+(\w+:)?/, "")
        .split(/[\s,;|]+/)
        .filter(Boolean),
    )
    .findLast((names) => names.length === width && findEnds(names).some(({ columns }) => isEnds(columns, names)))
}

/** Prose has "from … to" too, but not side by side. */
const isEnds = ([source, target]: readonly number[], names: Row): boolean =>
  Math.abs(source - target) === 1 && !names.some((name) => /\d{2}/.test(name))

/** A header known only by its looks could be an edge with a broken weight. */
function confirmHeader(
  attributes: readonly Attribute[],
  { source, target, weight, width }: Columns,
  reading: Reading,
): void {
  const names = listed(attributes.map(({ name }) => name))
  if (weight < 0 && width === 3 && source + target === 1 && attributes[2].numeric && !reading.options.unweighted) {
    throw new InputError({
      message: `The first row, ${names}, is either a header or an edge whose weight is not a number.`,
      remedy: "If it is a header, pass --weight 3 or --unweighted. If it is an edge, correct its weight.",
    })
  }
  reading.warn(`Took the first row, ${names}, for a header. If it is an edge, put "source" and "target" above it.`)
}

export function namedColumns(attributes: readonly Attribute[], reading: Reading, options = reading.options): Columns {
  const names = attributes.map(({ name }) => name)
  const [source, target] = chooseEnds(names, options, () => {
    const plain = [...names.keys()].filter(
      (at) => weightRank(names[at]) === 0 && !/^(id|index|unnamed: 0|)$/i.test(names[at]),
    )
    if (names.length === 2 && names.every((name) => weightRank(name) < 2 && !/^id$/i.test(name))) return [0, 1]
    return plain.length === 3 && names.length === 3 && attributes[2].numeric ? [0, 1] : plain
  })
  const reverse =
    options.reverseWeight === undefined ? -1 : findColumn(names, "--reverse-weight", options.reverseWeight)
  const others = attributes.filter((_, at) => at !== source && at !== target && at !== reverse)
  let weight = -1
  if (options.weight !== undefined) weight = findColumn(names, "--weight", options.weight)
  else {
    const chosen = chooseWeight(others, options, reading.builder.warnings)
    if (chosen !== undefined) weight = names.indexOf(chosen)
  }
  const end = [weight, reverse].find((column) => column === source || column === target)
  if (end !== undefined) {
    throw new UsageError({
      message: `The column ${quote(names[end])} can't be both an end of an edge and its weight.`,
      remedy: "Choose three different columns with --source, --target and --weight.",
    })
  }
  if (reverse >= 0) checkReverseWeight(names[reverse], names[weight])
  const unused = others.flatMap(({ name }) => (name === names[weight] ? [] : name))
  reading.builder.warnings.push(...unusedReverseWarnings(unused, options))
  reading.weight = weight < 0 ? null : names[weight]
  return { source, target, weight, reverse, width: names.length }
}

/** Without a header, only two nodes and perhaps a weight explain themselves, after `index` columns of row numbers. */
function unnamedColumns(rows: readonly Row[], reading: Reading, index = 0): Columns {
  const { options } = reading
  // Among two and three columns the first row decides, so that the row to blame is the first that differs.
  const usual = usualWidth(rows.map(filledWidth))
  const width = Math.max(2, usual <= 3 ? Math.min(3, filledWidth(rows[0])) : Math.max(...rows.map(filledWidth)))
  // A reverse weight in the last column leaves the others as they would be without it.
  const plain = options.reverseWeight === String(width) ? width - 1 : width
  if (plain > 3 + index && options.source === undefined && options.weight === undefined) {
    throw new InputError({
      message: `The file has ${width} columns and no header that names them: ${listed(rows[0])}.`,
      remedy: "Give the columns' numbers, from 1, with --source, --target and, if there is one, --weight.",
    })
  }
  const attributes = Array.from({ length: width }, (_, at) => ({
    name: `column ${at + 1}`,
    numeric: isNumericColumn(rows, at),
  }))
  const { source = 1 + index, target = 2 + index } = options
  const third = plain === 3 + index && Number(source) + Number(target) === 3 + 2 * index && !options.unweighted
  const asked = options.weight === undefined || /^weight$/i.test(options.weight) ? undefined : options.weight
  if (third && rows.every((row) => /^1\d{9}(\d{3})?$/.test(row[plain - 1]))) {
    reading.warn(`The weights in column ${plain} look like timestamps. If they are, pass --unweighted.`)
  }
  if (third && index === 0 && options.source === undefined) doubtDataFrame(rows, reading)
  const weight = asked ?? (third ? String(plain) : options.weight)
  return namedColumns(attributes, reading, { ...options, source, target, weight })
}

/** Three columns of numbers that a data frame's index or column numbers would explain as well. */
function doubtDataFrame(rows: readonly Row[], reading: Reading): void {
  const [first, ...body] = rows
  if (first.join() === "0,1,2" && body.length > 0 && body.every((row) => row[2]?.includes("."))) {
    reading.warn('Took the first row, "0", "1", "2", for an edge. If it numbers the columns, remove it.')
  }
  // A path or a ring is also listed with its first nodes in order.
  const isChain = most(rows, ([source, target]) => Math.abs(Number(target) - Number(source)) === 1)
  if (rows.length >= 5 && countsItsRows(rows) && !isChain && rows.every((row) => /^\d+$/.test(row[2]))) {
    reading.warn("Column 1 counts the rows, but was read as nodes. If it is an index, pass --source 2 --target 3.")
  }
}
