import { InputError, quote } from "../base/errors.js"

const DECIMAL = /^[+-]?(\d+(\.\d*)?|\.\d+)([eE][+-]?\d+)?$/

/** Whether the text is a number in decimal. `Number` alone also takes "", "0x1f" and "Infinity". */
export const isDecimal = (text: string): boolean => DECIMAL.test(text)

/** A number, or text that holds one, as a number; anything else as NaN. */
export function toNumber(value: unknown): number {
  if (typeof value === "number") return value
  if (typeof value === "bigint") return Number(value)
  return typeof value === "string" && isDecimal(value.trim()) ? Number(value) : Number.NaN
}

/** As R, Python, JavaScript and SQL write it. */
export const isInfinity = (text: string): boolean => /^\+?(inf|infinity|∞)$/i.test(text.trim())

export const isWeight = (number: number): boolean => number >= 0 && number < Infinity

function badWeight(value: unknown): InputError {
  const isNegative = toNumber(value) < 0
  const text = value instanceof Date ? String(value.toJSON()) : String(value ?? "")
  const fault = isNegative ? "negative" : isDate(text) ? "a date" : "not a number"
  const shown = value instanceof Object && !(value instanceof Date) ? "(a list or record)" : quote(text)
  return new InputError({
    message: `The weight ${shown} is ${fault}.`,
    remedy:
      "A weight is a length of zero or more, or inf for a closed link. Correct it, choose another with --weight, or pass --unweighted." +
      (isNegative ? " If it closes one direction, name the weight of the other with --reverse-weight." : ""),
  })
}

/** Infinity closes a link. Where a record has a weight for each direction it is `closable`, and a negative one does too. */
export function toWeight(value: unknown, closable = false): number {
  const number = toNumber(value)
  if (number >= 0) return number
  if ((closable && number < 0) || (typeof value === "string" && isInfinity(value))) return Infinity
  throw badWeight(value)
}

/** Seconds since 1970, from 1980 to 2040, or their thousandths, millionths or billionths. */
export const isTimestamp = (cell: string): boolean => /^([3-9]\d{8}|1\d{9}|2[01]\d{8})((\d{3}){1,3}|\.\d+)?$/.test(cell)

export const isDate = (cell: string): boolean =>
  /^(\d{4}-\d\d-\d\d|\d\d?\/\d\d?\/\d{4}|\d\d?\.\d\d?\.\d{4}|\d\d?:\d\d(:\d\d)?)([T ].*)?$/.test(cell)
