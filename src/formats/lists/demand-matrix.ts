/** Demands as a matrix: a row for each origin, and a column for each destination. */

import { quote } from "../../base/errors.js"
import type { Place } from "../faults.js"
import { filledWidth, looksNumeric, most, type Row } from "../records/heading.js"
import { isMissing } from "../records/missing.js"
import { isQuantity } from "../records/weight-cells.js"
import { wordsOf } from "../records/words.js"
import { textOf } from "./cells.js"
import type { IsNode } from "./spelling.js"
import { type Heading, type ListKind, misfit } from "./table.js"

interface DemandMatrix {
  /** The column that names the rows. */
  readonly origin: number
  /** By column. */
  readonly destinations: Row
  /** How many rows of the sample are its heading. */
  readonly taken: number
}

/** What may stand above the origins. */
const CORNER =
  /^$|^(o|od|id|name|index|unnamed: 0|__index_level_0__)$|^to\b|dest|orig|from|source|src|zone|taz|node|[/\\]/i

/** The sums that a pivot table adds, as a last row and a last column. */
const isMargin = (name: string): boolean =>
  /^((grand )?totals?|all|sum|summe|gesamt(ergebnis)?|total général|totaal)$/i.test(name)

const isNoDemand = (cell: string): boolean =>
  isMissing(cell) || cell === "-" || (looksNumeric(cell) && Number(cell.replace(",", ".")) === 0)

export function findDemandMatrix({ columns, isNamed, sample }: Heading, isNode: IsNode): DemandMatrix | undefined {
  const top = isNamed ? columns.map(({ name }) => name) : (sample[0] ?? [])
  const body = sample.slice(Number(!isNamed))
  if (body.length === 0) return undefined
  // R leaves the corner out, and pandas puts its index last in Parquet.
  const isShort = !isNamed && top.every(isNode) && body.every((row) => row.length === top.length + 1)
  const destinations = isShort ? ["", ...top] : top
  const isCorner = (at: number): boolean =>
    !isNode(destinations[at]) && (CORNER.test(destinations[at]) || destinations.length > (isNamed ? 2 : 3))
  const origin = [0, destinations.length - 1].find(
    (at) => isCorner(at) && most(body, (row) => isNode(row[at]) || isMargin(row[at]) || filledWidth(row) === 1),
  )
  if (
    origin === undefined ||
    !most(
      destinations.toSpliced(origin, 1).filter((name) => name !== "" && !isMargin(name)),
      isNode,
    )
  )
    return undefined
  const isValue = (cell: string, at: number): boolean => at === origin || isNoDemand(cell) || isQuantity(cell)
  return most(body, (row) => row.every(isValue)) ? { origin, destinations, taken: Number(!isNamed) } : undefined
}

interface Consumer {
  readonly isNode: IsNode
  readonly warnings: string[]
  visit(demand: { readonly from: string; readonly to: string; readonly amount: string }, place: Place): void
}

/** Turns each row into its demands. */
export function matrixRows(
  { columns, sample }: Heading,
  { origin, destinations, taken }: DemandMatrix,
  { isNode, warnings, visit }: Consumer,
): ListKind["row"] {
  const warn = (warning: string): void => void (warnings.includes(warning) || warnings.push(warning))
  // The corner says what the rows are, unless pandas has put that on a line of its own.
  const below = sample[taken]
  const label = filledWidth(below) === 1 && !isNode(below[0]) ? below[0] : undefined
  const isTransposed = /^(to|d|dest\w*|dst|target)$/.test(wordsOf(label ?? destinations[origin])[0] ?? "")
  const [first, second] = isTransposed ? ["column", "row"] : ["row", "column"]
  warn(`Read the demands as a matrix, from the node of each ${first} to the node of each ${second}.`)
  const isSum = (name: string): boolean => {
    if (!isMargin(name) || isNode(name)) return false
    warn(`Left out the sums under ${quote(name)}.`)
    return true
  }
  const sums = destinations.map((name, at) => at !== origin && isSum(name))
  const width = filledWidth(destinations)
  return (row, place) => {
    const own = textOf(row[origin], columns[origin])
    if (isSum(own) || own === label) return
    if (row.length < width && typeof place === "number")
      warn("Some rows are shorter than the heading. Check that the file is whole.")
    row.forEach((cell, at) => {
      const amount = textOf(cell, columns[at])
      if (at === origin || sums[at] || isNoDemand(amount)) return
      const other = destinations[at]
      if (!other) throw misfit(row, destinations, "amounts", "Give each column a node.")
      visit(isTransposed ? { from: other, to: own, amount } : { from: own, to: other, amount }, place)
    })
  }
}
