import { InputError, quote } from "../../base/errors.js"
import { at } from "../faults.js"
import { badWeight, isWeight, toNumber, toWeight } from "../numbers.js"
import type { Reading } from "../reading.js"
import { Units } from "./units.js"

/** "1,234" and "1.234" are a thousand or one, depending on the country. */
const COULD_BE_GROUPED = /^[1-9]\d{0,2}[.,]\d{3}$/
const NINE = 0x39
const REMEDY = "Save the weights with a decimal point and no thousands separator."

interface Mark {
  readonly example: string
  readonly line: number | string
  /** Some weight shows that the mark is a decimal one. */
  decimal: boolean
}

/** Reads a column of weights that may have decimal commas or units, and checks at the end that it had one meaning. */
export class WeightCells {
  private comma: Mark | undefined
  private point: Mark | undefined
  private readonly units = new Units()

  /** See `toWeight`. */
  constructor(private readonly closable: boolean) {}

  parse(cell: string, line: number | string): number {
    const quantity = cell.charCodeAt(cell.length - 1) > NINE ? this.units.parse(cell) : Number.NaN
    if (quantity >= 0) return quantity
    const weight = this.number(cell, line)
    this.units.bare ||= weight > 0 && weight < Infinity
    return weight
  }

  private number(cell: string, line: number | string): number {
    const hasComma = cell.includes(",")
    if (!hasComma && !cell.includes(".")) return toWeight(cell, this.closable)
    const weight = toNumber(hasComma ? cell.replace(",", ".") : cell)
    if (Number.isNaN(weight) && /^\d{1,3}([., ]\d{3})+([.,]\d+)?$/.test(cell)) {
      throw new InputError({ message: `The weight ${quote(cell)} has a thousands separator.`, remedy: REMEDY })
    }
    if (this.closable && weight < 0) return Infinity
    if (!isWeight(weight)) throw badWeight(Number.isNaN(weight) ? cell : cell.replace(",", "."))
    const kind = hasComma ? "comma" : "point"
    this[kind] ??= { example: cell, line, decimal: false }
    this[kind].decimal ||= !COULD_BE_GROUPED.test(cell)
    return weight
  }

  /** Semicolons part the cells where the comma is the decimal mark, so they settle what it means. */
  finish(reading: Reading, semicolons: boolean): void {
    const { comma, point } = this
    this.units.finish(reading.builder)
    if (comma && point) {
      const message = `The weights mix commas and points: ${quote(comma.example)} and ${quote(point.example)}.`
      throw at(
        (Number(comma.line) > Number(point.line) ? comma : point).line,
        new InputError({ message, remedy: REMEDY }),
      )
    }
    if (comma && !comma.decimal && !semicolons) {
      const message = `The comma in the weight ${quote(comma.example)} may mark decimals or thousands.`
      throw at(comma.line, new InputError({ message, remedy: REMEDY }))
    }
    const mark = comma ?? point
    if (mark && !mark.decimal && semicolons) {
      reading.warn(`Read weights such as ${quote(mark.example)} as decimals, not as thousands.`)
    }
  }
}
