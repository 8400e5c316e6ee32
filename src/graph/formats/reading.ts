import { InputError, isHopwiseError, quote, UsageError } from "../../base/errors.js"
import { GraphBuilder } from "../builder.js"
import type { Chunks } from "../input/chunks.js"
import { Line } from "../input/lines.js"
import type { LoadOptions } from "../loaded.js"

/** The start of a text, from which its format and layout are judged. */
export interface Sample {
  /** Whole lines, unless the first is longer than the sample. Line ends are LF. */
  readonly text: string
  /** The sample is the whole text. */
  readonly complete: boolean
}

export type Reader = (reading: Reading) => Promise<void>

/** An error's place in its file, kept apart so that code which knows nothing of files can throw it. */
const places = new WeakMap<object, string>()

/** Marks an error with a line number or a place such as "row 7", unless it already has one. */
export function at<T>(place: number | string, error: T): T {
  if (isHopwiseError(error) && !places.has(error))
    places.set(error, typeof place === "number" ? `line ${place}` : place)
  return error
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

/** One file on its way into a graph: what a reader gets, and where it puts what it finds. */
export class Reading {
  readonly builder = new GraphBuilder()
  /** The attribute or column that the weights came from; a reader sets it if it read any. */
  weight: string | null = null

  constructor(
    readonly options: LoadOptions,
    /** UTF-8, without a byte-order mark. */
    readonly text: Chunks,
    readonly sample: Sample,
  ) {}

  warn(warning: string): void {
    this.builder.warnings.push(warning)
  }

  /** Visits every line, and marks any error with its line. Returns the cursor, at the last line. */
  async eachLine(visit: (line: Line) => void, separator?: number): Promise<Line> {
    const line = new Line(separator)
    let inText = false
    async function* watched(text: Chunks): Chunks {
      inText = true
      for await (const chunk of text) {
        inText = false
        yield chunk
        inText = true
      }
      inText = false
    }
    await line.scan(watched(this.text), visit).catch((error) => Promise.reject(inText ? error : at(line.number, error)))
    return line
  }
}
