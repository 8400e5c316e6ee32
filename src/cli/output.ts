/** How commands speak: results on standard output, everything else on standard error. */
import * as Effect from "effect/Effect"

/** Users' text, made harmless to a terminal. */
export const printable = (text: string): string =>
  text.replace(/\p{Cc}|\p{Bidi_Control}/gu, (c) => `\\u${c.charCodeAt(0).toString(16).padStart(4, "0")}`)

/** Prints a result as one JSON object, or as the lines that `describe` makes of it. */
export const print = <T>(
  json: boolean,
  result: T,
  describe: (result: T) => ReadonlyArray<string>,
): Effect.Effect<void> =>
  Effect.sync(() => {
    process.stdout.write(`${json ? JSON.stringify(result) : describe(result).map(printable).join("\n")}\n`)
  })

export function warn(message: string): void {
  process.stderr.write(`warning: ${printable(message)}\n`)
}

/** 1234.5 as "1,234.5", with at most `decimals` places. */
export function number(value: number, decimals = 1): string {
  const [whole, fraction] = String(Number(value.toFixed(decimals))).split(".")
  return whole.replace(/\B(?=(\d{3})+$)/g, ",") + (fraction ? `.${fraction}` : "")
}

export const percent = (share: number): string => `${Number((100 * share).toPrecision(2))}%`

export function duration(seconds: number): string {
  if (seconds < 60) return `${seconds.toFixed(seconds < 10 ? 1 : 0)} s`
  const minutes = Math.floor(seconds / 60)
  return minutes < 60
    ? `${minutes} min ${Math.floor(seconds % 60)} s`
    : `${Math.floor(minutes / 60)} h ${minutes % 60} min`
}

/** "thorup-zwick (k=2)". */
export function schemeLabel(scheme: string, params: Readonly<Record<string, unknown>>): string {
  const settings = Object.entries(params).map(([key, value]) => `${key}=${value}`)
  return settings.length > 0 ? `${scheme} (${settings.join(", ")})` : scheme
}

/** Rows as left-aligned columns. */
export function columns(rows: ReadonlyArray<ReadonlyArray<string>>, indent = ""): string[] {
  const width = (column: number): number => Math.max(...rows.map((row) => row[column]?.length ?? 0))
  return rows.map((row) => (indent + row.map((cell, column) => cell.padEnd(width(column))).join("  ")).trimEnd())
}
