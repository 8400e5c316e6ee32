/** A workbook stores dates and times as numbers of days. Only a cell's format tells them from other numbers. */

/** A duration counts hours past 24. */
export type Shown = "number" | "date" | "time" | "duration"

const DAY = 86_400_000
/** The days from 1970 to day 0 of each system, and the first day past the year 9999. */
const [ZERO_1900, ZERO_1904, END] = [-25_569, -24_107, 2_932_897]

const among = (id: number, ...ranges: Array<[number, number]>): boolean =>
  ranges.some(([first, last]) => id >= first && id <= last)

/** The formats that a workbook need not spell out, with those of East Asia and Thailand. */
export function builtInFormat(id: number): Shown {
  if (id === 46 || id === 79) return "duration"
  if (among(id, [18, 21], [32, 33], [45, 47], [75, 76], [78, 80])) return "time"
  return among(id, [14, 22], [27, 36], [50, 58], [71, 81]) ? "date" : "number"
}

export function customFormat(code: string): Shown {
  const [first] = code
    .slice(0, 255)
    .replace(/"[^"]*"|[\\_*].|\[(?!(h+|m+|s+)\])[^\]]*\]|general|am\/pm/gi, "")
    .split(";")
  // Zeros after the seconds are their fraction. Any other digit makes a number, with letters for its unit.
  if (/[0#?]/.test(first.replace(/(s\]?)[.,]0+/i, "$1"))) return "number"
  if (/\[/.test(first)) return "duration"
  if (/[yd]/i.test(first)) return "date"
  return /[hs]/i.test(first) ? "time" : /m/i.test(first) ? "date" : "number"
}

/** As a CSV would have it: "4.1", "2024-05-01", "2024-05-01 08:30:00" or "08:30:00". */
export function shownAs(shown: Shown, stored: string, from1904: boolean): string {
  const days = Number(stored)
  if (Number.isNaN(days)) return stored
  // A workbook stores 4.1 as 4.0999999999999996, and shows 15 digits.
  if (shown === "number") return /^-?\d+$/.test(stored) ? stored : String(Number(days.toPrecision(15)))
  // Before March 1900, the first system is a day out: it has a 29 February.
  const since1970 = days + (from1904 ? ZERO_1904 : ZERO_1900 + Number(days < 60))
  const isDate = shown === "date" || (shown === "time" && days >= 366)
  if (!isDate || days < 0 || since1970 >= END) return clock(days)
  const iso = new Date(Math.round(since1970 * DAY)).toISOString()
  return iso.replace("T", " ").replace(/( 00:00:00)?\.000Z$|Z$/, "")
}

function clock(days: number): string {
  const total = Math.round(Math.min(Math.abs(days), END) * DAY)
  const hours = String(Math.floor(total / 3_600_000)).padStart(2, "0")
  return `${days < 0 ? "-" : ""}${hours}${new Date(total).toISOString().slice(13, -1).replace(".000", "")}`
}
