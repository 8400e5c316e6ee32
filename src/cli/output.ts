/** How commands speak: results on standard output, everything else on standard error. */
import * as Effect from "effect/Effect"

export { duration, number, percent, schemeLabel } from "../base/format.js"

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

/** Rows as left-aligned columns. */
export function columns(rows: ReadonlyArray<ReadonlyArray<string>>, indent = ""): string[] {
  const width = (column: number): number => Math.max(...rows.map((row) => row[column]?.length ?? 0))
  return rows.map((row) => (indent + row.map((cell, column) => cell.padEnd(width(column))).join("  ")).trimEnd())
}
