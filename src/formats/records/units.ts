/** Weights with a unit of time or of length, such as "10 ms", "2m30s" or "00:02:30". The graph's unit is the smallest in the file. */
import { Growable } from "../../base/arrays.js"
import { InputError, quote } from "../../base/errors.js"

const TIMES = {
  ns: 1e-9,
  "us|µs|μs": 1e-6,
  "ms|msecs?": 1e-3,
  "s|secs?|seconds?": 1,
  "mins?|minutes?": 60,
  "h|hrs?|hours?": 3600,
  "d|days?": 86_400,
}
const LENGTHS = { mm: 1e-3, cm: 1e-2, "ft|feet": 0.3048, "m|met(er|re)s?": 1, km: 1e3, "mi|miles?": 1609.344 }

const UNITS = [TIMES, LENGTHS].flatMap((kind) =>
  Object.entries(kind).map(([names, size]) => ({ pattern: new RegExp(`^(${names})$`), size, isTime: kind === TIMES })),
)

interface Quantity {
  readonly text: string
  /** In seconds or metres. */
  readonly value: number
  /** Of its smallest unit. */
  readonly name: string
  readonly size: number
  readonly isTime: boolean
}

const MINUTE = { name: "min", size: 60, isTime: true }
const SECOND = { name: "s", size: 1, isTime: true }

const PART = /(\d+(?:[.,]\d+)?(?:e[+-]?\d+)?)\s?(\p{Ll}+)\s?/guy
/** As PostgreSQL, pandas and spreadsheets write a duration. With two parts it is minutes and seconds. */
const CLOCK = /^(?:(\d+) days?,? )?(?:(\d+):)?(\d+):([0-5]\d(?:\.\d+)?)$/
const ISO_DURATION = /^P(\d+D)?T((?:\d+(?:\.\d+)?[HMS])+)$/
const LONGEST = 60

export const isClock = (text: string): boolean => CLOCK.test(text)

function quantityOf(text: string): Quantity | undefined {
  if (text.length > LONGEST || !/\d/.test(text)) return undefined
  const clock = CLOCK.exec(text)
    ?.slice(1)
    .map((part) => Number(part ?? 0))
  if (clock) return { ...SECOND, text, value: 60 * (60 * (24 * clock[0] + clock[1]) + clock[2]) + clock[3] }
  const written = ISO_DURATION.exec(text)?.slice(1).join("").toLowerCase().replace("m", "min") ?? text
  const parts = [...written.matchAll(PART)]
  if (parts.length === 0 || parts.map(([whole]) => whole).join("") !== written) return undefined
  let [value, last] = [0, undefined as Omit<Quantity, "text" | "value"> | undefined]
  for (const [, digits, name] of parts) {
    const unit = name === "m" && parts.length > 1 ? MINUTE : UNITS.find(({ pattern }) => pattern.test(name))
    if (!unit || (parts.length > 1 && !unit.isTime) || /^[1-9]\d{0,2},\d{3}$/.test(digits)) return undefined
    value += Number(digits.replace(",", ".")) * unit.size
    last = { name, ...unit }
  }
  return last && { ...last, text, value }
}

export const hasUnit = (text: string | undefined): boolean => text !== undefined && quantityOf(text) !== undefined

/** The units of one column. */
export class Units {
  /** A weight other than 0 had no unit. */
  bare = false
  /** The smallest of each kind. An "m" is minutes beside other times, and else metres. */
  private readonly seen = new Map<"time" | "length" | "m" | "clock" | "short clock", Quantity>()
  private readonly inM = new Growable(Uint32Array)

  /** In seconds or metres, until `settle`; NaN if the text is no quantity. */
  parse(text: string, index: number): number {
    const quantity = quantityOf(text)
    if (!quantity) return Number.NaN
    const kind = quantity.isTime ? "time" : quantity.name === "m" ? "m" : "length"
    if (kind === "m") this.inM.push(index)
    if (quantity.size < (this.seen.get(kind)?.size ?? Infinity)) this.seen.set(kind, quantity)
    if (text.includes(":")) this.seen.set(/:.*:/.test(text) ? "clock" : "short clock", quantity)
    return quantity.value
  }

  /** Brings columns of one quantity into their smallest unit. Returns the warnings. */
  static settle(columns: ReadonlyArray<readonly [Units, Float64Array]>): string[] {
    const [time, length, m, clock, shortClock] = (["time", "length", "m", "clock", "short clock"] as const).map(
      (kind) => smallestOf(columns.map(([units]) => units.seen.get(kind))),
    )
    const smallest = smallestOf([time, length, m && time ? { ...m, ...MINUTE } : m])
    if (!smallest) return []
    if (time && length) throw mixed(time, quote(length.text))
    if (columns.some(([units]) => units.bare)) throw mixed(smallest, "numbers that have no unit")
    if (clock && shortClock) throw mixed(clock, quote(shortClock.text), "Write every time as hours:minutes:seconds.")
    for (const [units, values] of columns) {
      if (time) for (const index of units.inM.view()) values[index] *= MINUTE.size
      values.set(values.map((value) => (value > 0 ? Number((value / smallest.size).toPrecision(15)) : value)))
    }
    const reading = shortClock ? `, so ${quote(shortClock.text)} is ${shortClock.value}` : ""
    return [`Using ${quote(smallest.name)} as the unit of the weights${reading}.`]
  }
}

const smallestOf = (quantities: ReadonlyArray<Quantity | undefined>): Quantity | undefined =>
  quantities.filter((quantity) => quantity !== undefined).sort((a, b) => a.size - b.size)[0]

const mixed = (
  { text }: Quantity,
  other: string,
  remedy = "Give every weight a unit of one kind, or none.",
): InputError => new InputError({ message: `The weights mix ${quote(text)} with ${other}.`, remedy })
