/** Commas and points in a column of numbers. What one means is settled by all of the column. */
import { Growable } from "../../base/arrays.js"
import { InputError, quote } from "../../base/errors.js"
import { at, type Place } from "../faults.js"
import { toNumber } from "../numbers.js"

/** "1,234" and "1.234" are a thousand or one, depending on the country. */
const COULD_BE_GROUPED = /^[1-9]\d{0,2}[.,]\d{3}$/
/** Thousands, or India's lakhs, and perhaps decimals after another mark. */
const GROUPED = /^[1-9]\d{0,2}([.,'’ \u00a0\u202f])(?:\d{2,3}\1){0,8}\d{3}(?:(?!\1)([.,])\d+)?$/

export const isGrouped = (cell: string): boolean => GROUPED.test(cell)

type Example = { readonly cell: string; readonly place: Place }

/** The first cells in which a mark can only be decimal, can only part thousands, and could be either. */
type Uses = { decimal?: Example | undefined; grouping?: Example | undefined; either?: Example | undefined }

export class NumberMarks {
  private readonly uses: Record<string, Uses> = { ",": {}, ".": {} }
  /** The cells that were read as decimals for now. */
  private readonly doubtful: Record<string, Growable<Uint32Array>> = {
    ",": new Growable(Uint32Array),
    ".": new Growable(Uint32Array),
  }

  /** NaN if the cell is no number. */
  parse(cell: string, index: number, place: Place): number {
    const mark = cell.includes(",") ? "," : cell.includes(".") ? "." : undefined
    const plain = toNumber(mark === "," ? cell.replace(",", ".") : cell)
    if (Number.isNaN(plain)) return this.grouped(cell, place)
    if (mark === undefined || this.uses[mark].decimal) return plain
    const isDoubtful = COULD_BE_GROUPED.test(cell)
    this.uses[mark][isDoubtful ? "either" : "decimal"] ??= { cell, place }
    if (isDoubtful) this.doubtful[mark].push(index)
    return plain
  }

  private grouped(cell: string, place: Place): number {
    const [, grouping, decimal] = GROUPED.exec(cell) ?? []
    if (!grouping) return Number.NaN
    if (this.uses[grouping]) this.uses[grouping].grouping ??= { cell, place }
    if (decimal) this.uses[decimal].decimal ??= { cell, place }
    return Number(cell.replaceAll(grouping, "").replace(",", "."))
  }

  /**
   * Corrects the columns' values, or refuses them if they have no single reading. Returns the warnings.
   * Semicolons part the cells where the comma is the decimal mark, so they settle what it means.
   */
  static settle(
    columns: ReadonlyArray<readonly [NumberMarks, Float64Array]>,
    noun: string,
    semicolons: boolean,
  ): string[] {
    const remedy = `Save the ${noun}s with a decimal point and no thousands separator.`
    const [comma, point] = [",", "."].map((mark): Uses => {
      const first = (use: keyof Uses): Example | undefined =>
        columns.map(([each]) => each.uses[mark][use]).find(Boolean)
      return { decimal: first("decimal"), grouping: first("grouping"), either: first("either") }
    })
    const asDecimal = ({ decimal, grouping, either }: Uses): Example | undefined =>
      decimal ?? (grouping ? undefined : either)
    const clashes = [
      [asDecimal(comma), asDecimal(point)],
      [comma.grouping, point.grouping],
      [comma.grouping, comma.decimal],
      [point.grouping, point.decimal],
    ]
    for (const [one, other] of clashes) {
      if (!one || !other) continue
      const message = `The ${noun}s mix commas and points: ${quote(one.cell)} and ${quote(other.cell)}.`
      throw at((Number(one.place) > Number(other.place) ? one : other).place, new InputError({ message, remedy }))
    }
    const grouping = comma.grouping ? "," : point.grouping && "."
    if (grouping) {
      for (const [{ doubtful }, values] of columns)
        for (const index of doubtful[grouping].view()) values[index] = Math.round(1000 * values[index])
      return []
    }
    if (comma.either && !comma.decimal && !semicolons) {
      const message = `The comma in the ${noun} ${quote(comma.either.cell)} may mark decimals or thousands.`
      throw at(comma.either.place, new InputError({ message, remedy }))
    }
    const { either, decimal } = comma.either ? comma : point
    return either && !decimal && semicolons
      ? [`Read ${noun}s such as ${quote(either.cell)} as decimals, not as thousands.`]
      : []
  }
}
