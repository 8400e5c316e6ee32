/**
 * Every failure that a user can cause or cure. The classes are plain, so that workers and routers need no Effect,
 * and tagged, so that `Effect.catchTag` tells them apart.
 */

export interface Problem {
  /** What went wrong and where, quoting the bad value. */
  readonly message: string
  /** What to do next. */
  readonly remedy?: string | undefined
  readonly cause?: unknown
}

abstract class Failure extends Error {
  abstract readonly _tag: string
  abstract readonly exitCode: 1 | 2 | 3
  readonly remedy: string | undefined

  constructor({ message, remedy, cause }: Problem) {
    super(message, cause === undefined ? undefined : { cause })
    this.name = new.target.name
    this.remedy = remedy
  }
}

/** A flag, parameter, job file, node name or output directory that can't be used. */
export class UsageError extends Failure {
  readonly _tag = "UsageError"
  readonly exitCode = 2
}

/** A graph or other input file that is missing, malformed or ambiguous. */
export class InputError extends Failure {
  readonly _tag = "InputError"
  readonly exitCode = 2
}

/** Stored bytes, or a packet's header, that are not what Hopwise wrote. */
export class DamagedError extends Failure {
  readonly _tag = "DamagedError"
  readonly exitCode = 1
}

/** Another live build holds the output directory. */
export class LockedError extends Failure {
  readonly _tag = "LockedError"
  readonly exitCode = 3
}

/** The disk, the memory, a worker or the queue failed. */
export class EnvironmentError extends Failure {
  readonly _tag = "EnvironmentError"
  readonly exitCode = 3
}

const byTag = { UsageError, InputError, DamagedError, LockedError, EnvironmentError }

/** Any error that a function of Hopwise fails with. `_tag` tells which. */
export type HopwiseError = InstanceType<(typeof byTag)[keyof typeof byTag]>

export const isHopwiseError = (error: unknown): error is HopwiseError => error instanceof Failure

/** An error as plain data, to cross a thread or a queue. */
export interface ErrorRecord extends Problem {
  readonly _tag: HopwiseError["_tag"]
}

export const errorToRecord = ({ _tag, message, remedy }: HopwiseError): ErrorRecord => ({ _tag, message, remedy })

export const errorFromRecord = (record: ErrorRecord): HopwiseError => new byTag[record._tag](record)

/** A user's text, made harmless to a terminal. */
export const printable = (text: string): string =>
  text.replace(/\p{Cc}|\p{Bidi_Control}/gu, (c) => `\\u${c.charCodeAt(0).toString(16).padStart(4, "0")}`)

/** Quotes a user's text for a message: on one line, with no control character, and cut if long. */
export const quote = (text: string, limit = 80): string =>
  printable(JSON.stringify(text.length > limit ? `${text.slice(0, limit)}…` : text))

/** The user's names in a message, cut if there are many. */
export const listed = (names: readonly string[]): string =>
  [...names.slice(0, 20).map((name) => quote(name)), ...(names.length > 20 ? ["…"] : [])].join(", ")
