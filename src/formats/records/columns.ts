/** What the columns of a table mean. Edge lists, CSV and Parquet share these rules. */

import { InputError, listed, quote, UsageError } from "../../base/errors.js"
import { counted } from "../../base/format.js"
import { limits, overLimit } from "../../graph/limits.js"
import type { LoadOptions } from "../../graph/loaded.js"
import { NO_DIRECTION } from "../directions/directions.js"
import { isTimestamp } from "../numbers.js"
import type { Reading } from "../reading.js"
import { candidateEnds, findEnds } from "./end-names.js"
import { chooseEnds, findColumn, MOST_RIVALS } from "./ends.js"
import {
  filledWidth,
  findHeader,
  isNumericColumn,
  lacksIndexCell,
  numbersItsColumns,
  type Row,
  standsApart,
  usualWidth,
} from "./heading.js"
import { areLinks, refuseTableBeside, secondTable } from "./second-table.js"
import { checkSigns } from "./signs.js"
import {
  type Attribute,
  checkReverseWeight,
  chooseWeight,
  mayBeTimestamps,
  unusedReverseWarnings,
} from "./weight-choice.js"

export interface Columns {
  readonly names: Row
  readonly source: number
  readonly target: number
  /** -1 to count hops. */
  readonly weight: number
  /** The weight of the opposite arc; -1 if there is none. */
  readonly reverse: number
  /** The one that `--direction` names, or -1. */
  readonly direction: number
  readonly width: number
}

export interface ColumnRoles extends Columns {
  /** The rows of title and header. */
  readonly skip: number
  readonly header: Row | undefined
}

/**
 * Judges a table by its first rows that aren't blank. `comments` are lines above it that may name its columns.
 * If it is `ruled`, a line was drawn under its first row.
 */
export function layOut(
  rows: readonly Row[],
  comments: readonly string[],
  reading: Reading,
  ruled = false,
): ColumnRoles {
  if (rows.some((row) => row.length > limits.columns)) throw overLimit("columns", limits.columns)
  const found = ruled ? { row: 0, certain: true } : findHeader(rows, reading.options)
  const skip = found ? found.row + 1 : numbersItsColumns(rows) ? 1 : 0
  if (!found && skip > 0) reading.warn(`Took the first row, ${listed(rows[0])}, for the numbers of the columns.`)
  const body = rows.slice(skip)
  const width = Math.max(2, usualWidth(body.map(filledWidth)))
  let header = found ? rows[found.row] : (commentHeader(comments, width) ?? konectHeader(comments, width))
  if (found?.certain && header && lacksIndexCell(header, body)) {
    reading.warn("The header is one cell short, so the first column was taken for the names of the rows.")
    header = ["", ...header]
  }
  if (!header && skip > 0 && rows[0][0] === "") {
    return { ...unnamedColumns(body, reading, 1), skip, header }
  }
  if (!header && standsApart(body)) {
    reading.warn(`Took the first row, ${listed(body[0])}, for an edge. If it is a header, pass --source and --target.`)
  }
  if (!header) return { ...unnamedColumns(body, reading), skip, header }
  if (skip > 1 && areLinks(rows.slice(0, skip - 1))) throw secondTable(rows[skip - 1])
  if (skip > 1) reading.warn(`Skipped ${counted(skip - 1, "line")} above the header, from ${quote(rows[0].join(" "))}.`)
  if (reading.options.source === undefined) refuseTableBeside(header, body)
  const attributes = header.slice(0, filledWidth(header)).map((name, at) => attributeOf(name, body, at))
  const columns = namedColumns(attributes, reading)
  if (found && !found.certain) confirmHeader(attributes, columns, reading)
  return { ...columns, skip, header }
}

const attributeOf = (name: string, rows: readonly Row[], column: number): Attribute => ({
  name,
  numeric: isNumericColumn(rows, column),
  sample: rows.map((row) => row[column] ?? ""),
})

/** The columns whose values `namedColumns` would look at. */
export function columnsToSample(names: readonly string[], { source }: LoadOptions): number[] {
  const candidates = candidateEnds(names, true)
  const known = candidates.filter((ends) => ends.known)
  const isSettled = source !== undefined || new Set(known.flatMap(({ columns }) => columns)).size === 2
  const named = new Set(candidates.flatMap(({ columns }) => columns))
  return [...names.keys()].filter(
    (at) => mayBeTimestamps(names[at]) || (!isSettled && (at < MOST_RIVALS || named.has(at))),
  )
}

/** Under KONECT's first line, a fourth column is the time at which the edge came. */
const konectHeader = (comments: readonly string[], width: number): Row | undefined =>
  width === 4 && /^%\s*a?sym\b/.test(comments[0] ?? "") ? ["source", "target", "weight", "timestamp"] : undefined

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
  const [source, target] = chooseEnds(attributes, reading, options)
  const reverse =
    options.reverseWeight === undefined ? -1 : findColumn(names, "--reverse-weight", options.reverseWeight)
  const direction = directionColumn(names, options)
  const others = attributes.filter((_, at) => ![source, target, reverse, direction].includes(at))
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
  reading.builder.warnings.push(...unusedReverseWarnings(names[weight], others, options))
  reading.weight = weight < 0 ? null : names[weight]
  return { names, source, target, weight, reverse, direction, width: names.length }
}

const directionColumn = (names: Row, { direction = NO_DIRECTION }: LoadOptions): number =>
  direction === NO_DIRECTION ? -1 : findColumn(names, "--direction", direction)

/** Without a header, only two nodes and perhaps a weight explain themselves, after `index` columns of row numbers. */
function unnamedColumns(rows: readonly Row[], reading: Reading, index = 0): Columns {
  const { options } = reading
  // Among two and three columns the first row decides, so that the row to blame is the first that differs.
  const usual = usualWidth(rows.map(filledWidth))
  const width = Math.max(2, usual <= 3 ? Math.min(3, filledWidth(rows[0])) : Math.max(...rows.map(filledWidth)))
  // A reverse weight or a direction in the last columns leaves the others as they would be without it.
  let plain = width
  while ([options.reverseWeight, options.direction].includes(String(plain))) plain--
  if (plain > 3 + index && options.source === undefined && options.weight === undefined) {
    throw new InputError({
      message: `The file has ${width} columns and no header that names them: ${listed(rows[0])}.`,
      remedy:
        "Give the columns' numbers, from 1, with --source, --target and, if there is one, --weight. For an adjacency matrix, pass --format matrix.",
    })
  }
  const attributes = Array.from({ length: width }, (_, at) => attributeOf(`column ${at + 1}`, rows, at))
  const { source = 1 + index, target = 2 + index } = options
  const third = plain === 3 + index && Number(source) + Number(target) === 3 + 2 * index && !options.unweighted
  const asked = options.weight === undefined || /^weight$/i.test(options.weight) ? undefined : options.weight
  if (third && rows.every((row) => isTimestamp(row[plain - 1] ?? ""))) {
    reading.warn(`The weights in column ${plain} look like timestamps. If they are, pass --unweighted.`)
  }
  if (index === 0 && options.source === undefined) checkSigns(rows, reading)
  const weight = asked ?? (third ? String(plain) : options.weight)
  return namedColumns(attributes, reading, { ...options, source, target, weight })
}
