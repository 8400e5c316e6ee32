/** Demands as a matrix: a row for each origin, and a column for each destination. */
import { looksNumeric, most, type Row } from "../records/heading.js"
import { isMissing } from "../records/missing.js"
import { isQuantity } from "../records/weight-cells.js"
import type { IsNode } from "./spelling.js"
import type { Heading } from "./table.js"

export interface DemandMatrix {
  /** The column of the origins. */
  readonly origin: number
  /** By column. */
  readonly destinations: Row
  /** How many rows of the sample are its heading. */
  readonly taken: number
}

/** What may stand above the origins. */
const CORNER = /^$|^(o|od|id|name|index|unnamed: 0|__index_level_0__)$|orig|from|source|src|zone|taz|node|[/\\]/i

/** The sums that a pivot table adds, as a last row and a last column. */
export const isMargin = (name: string): boolean => /^((grand )?totals?|all|sum)$/i.test(name)

export const isNoDemand = (cell: string): boolean =>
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
    (at) => isCorner(at) && most(body, (row) => isNode(row[at]) || isMargin(row[at])),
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
