/** How commands speak: results on standard output, everything else on standard error. */
import { format } from "node:util"
import * as Effect from "effect/Effect"
import { type Problem, printable } from "../../base/errors.js"

/** Prints a result as one JSON object, or as the lines that `describe` makes of it. */
export const print = <T>(
  json: boolean,
  result: T,
  describe: (result: T) => ReadonlyArray<string>,
): Effect.Effect<void> =>
  Effect.sync(() => {
    process.stdout.write(`${json ? JSON.stringify(result) : describe(result).map(printable).join("\n")}\n`)
  })

let eventsOnly = false

/** From now on standard error holds JSON Lines alone, for the program that reads it. */
export function speakInEvents(): void {
  eventsOnly = true
  // Libraries, and Node itself, warn in bare lines.
  console.warn = (...parts) => warn(format(...parts))
  if (process.listenerCount("warning") > 0)
    process.removeAllListeners("warning").on("warning", ({ message }) => warn(message))
}

/** Writes to standard error: the event for a program, or else the lines for a person. */
function tell(event: object, lines: ReadonlyArray<string | undefined>): void {
  const text = eventsOnly ? [JSON.stringify(event)] : lines.flatMap((line) => (line ? [printable(line)] : []))
  process.stderr.write(`${text.join("\n")}\n`)
}

export const warn = (message: string): void => tell({ _tag: "Warning", message }, [`warning: ${message}`])

export const tellFailure = (error: Problem, exitCode: number): void =>
  tell({ _tag: "Failed", error, exitCode }, [`error: ${error.message}`, error.remedy])

export const tellInterruption = (message: string, exitCode: number): void =>
  tell({ _tag: "Interrupted", message, exitCode }, [message])

/** Rows as left-aligned columns. */
export function columns(rows: ReadonlyArray<ReadonlyArray<string>>, indent = ""): string[] {
  const width = (column: number): number => Math.max(...rows.map((row) => row[column]?.length ?? 0))
  return rows.map((row) => (indent + row.map((cell, column) => cell.padEnd(width(column))).join("  ")).trimEnd())
}
