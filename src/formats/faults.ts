/** The errors of reading a graph, and their place in its file. */
import { InputError, isHopwiseError, quote, UsageError } from "../base/errors.js"
import { counted } from "../base/format.js"

/** A line's number, or words such as "row 7". */
export type Place = number | string

/** An error's place in its file, kept apart so that code which knows nothing of files can throw it. */
const places = new WeakMap<object, string>()

/** Marks an error with a line number or a place such as "row 7", unless it already has one. */
export function at<T>(place: Place, error: T): T {
  if (isHopwiseError(error) && !places.has(error))
    places.set(error, typeof place === "number" ? `line ${place}` : place)
  return error
}

/** Puts a member of an archive in front of an error's place. */
export function within<T>(member: string | undefined, error: T): T {
  if (!isHopwiseError(error) || member === undefined) return error
  places.set(error, [`in ${quote(member, 200)}`, places.get(error)].filter(Boolean).join(", "))
  return error
}

/** For a text that was joined from parts: gives an error the part that its line is in, and its line there. */
export function inPart<T>(error: T, find: (line: number) => { name: string; line: number }): T {
  const joined = isHopwiseError(error) && /^line (\d+)$/.exec(places.get(error) ?? "")
  if (!joined) return error
  const { name, line } = find(Number(joined[1]))
  places.set(error, `line ${line}`)
  return within(name, error)
}

/** The same error with the file and the place in front of its message. */
export function located(file: string, error: unknown): unknown {
  if (!(error instanceof InputError || error instanceof UsageError)) return error
  const place = places.has(error) ? `${file}, ${places.get(error)}` : file
  const problem = { message: `${place}: ${error.message}`, remedy: error.remedy, cause: error.cause }
  return error instanceof InputError ? new InputError(problem) : new UsageError(problem)
}

export const malformed = (message: string, remedy?: string): InputError =>
  new InputError({ message, remedy: remedy ?? "Correct the file, or name its format with --format." })

export const unexpected = (expected: string, found: string): InputError =>
  malformed(`Expected ${expected}, but found ${quote(found)}.`)

export const cutShort = (evidence: string, remedy = "Download or copy the file again."): InputError =>
  new InputError({ message: `The file is cut short: ${evidence}.`, remedy })

export const unknownFormat = (evidence: string, remedy?: string): InputError =>
  new InputError({
    message: `Unknown format: ${evidence}.`,
    remedy: remedy ?? "Convert the file to an edge list, or name its format with --format.",
  })

export const disagreement = (stated: number, found: number, noun: string): string =>
  `The header announces ${counted(stated, noun)}, but the file has ${counted(found, noun)}.`
