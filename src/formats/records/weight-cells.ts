import type { Place } from "../faults.js"
import { isDecimal, isInfinity, toWeight } from "../numbers.js"
import { isGrouped, NumberMarks } from "./number-marks.js"
import { hasUnit, Units } from "./units.js"

/** It is a weight, in any of the ways that one is written. */
export const isQuantity = (cell: string | undefined): boolean =>
  cell !== undefined && (isDecimal(cell.replace(",", ".")) || isInfinity(cell) || isGrouped(cell) || hasUnit(cell))

/** Reads a column of weights that may have decimal commas, thousands or units. What they mean is settled at the end. */
export class WeightCells {
  private readonly marks = new NumberMarks()
  private readonly units = new Units()

  /** See `toWeight`. */
  constructor(private readonly closable: boolean) {}

  /** `index` is the value's place in the array that `settle` will get. */
  parse(cell: unknown, index: number, place: Place): number {
    const number = typeof cell === "string" ? this.marks.parse(cell, index, place) : Number.NaN
    const quantity = typeof cell === "string" && Number.isNaN(number) ? this.units.parse(cell, index) : Number.NaN
    if (quantity >= 0) return quantity
    const weight = toWeight(Number.isNaN(number) ? cell : number, this.closable)
    this.units.bare ||= weight > 0 && weight < Infinity
    return weight
  }

  /** For a weight and, if there is one, its reverse. Returns the warnings. */
  static settle(columns: ReadonlyArray<readonly [WeightCells, Float64Array]>, semicolons = false): string[] {
    const marks = columns.map(([cells, values]) => [cells.marks, values] as const)
    const units = columns.map(([cells, values]) => [cells.units, values] as const)
    return [...NumberMarks.settle(marks, "weight", semicolons), ...Units.settle(units)]
  }
}
