/** Writes one file so that it appears whole or not at all, and never over someone else's. */
import { fstatSync, realpathSync, type Stats, statSync } from "node:fs"
import { dirname, join } from "node:path"
import * as Effect from "effect/Effect"
import type * as Scope from "effect/Scope"
import { attempt } from "../../base/attempt.js"
import { putInPlace } from "../../base/durable.js"
import { type HopwiseError, quote, UsageError } from "../../base/errors.js"
import {
  errorCode,
  fileError,
  isStandardOutput,
  onFile,
  readInto,
  requireFileName,
  withFile,
} from "../../base/files.js"
import { type Content, openStaging, pour, writeContent } from "./staging.js"

export type { Content }

/** Whether a file that begins and ends so is an earlier output of the same kind. */
export type Recognizer = (head: Buffer, tail: Buffer) => boolean

export interface Placement {
  /** Replaces whatever file is in the way. */
  readonly force: boolean
  readonly isOurs: Recognizer
}

const HEAD_BYTES = 65_536
const TAIL_BYTES = 128

export const inTheWay = (path: string): UsageError =>
  new UsageError({
    message: `${quote(path, 400)} is in the way: this command did not write it, or it was changed since.`,
    remedy: "Choose another --out, or add --force to replace it.",
  })

export const statOf = (path: string): Stats | undefined =>
  onFile("read", path, () => statSync(path, { throwIfNoEntry: false }))

/** The file that a finished one is renamed to; undefined for standard output, a device or a pipe. */
export function targetOf(path: string, { force, isOurs }: Placement): string | undefined {
  if (isStandardOutput(path)) return undefined
  requireFileName(path)
  const there = statOf(path)
  if (there && !there.isFile()) return undefined
  if (there?.size && !force && !looksLike(path, isOurs)) throw inTheWay(path)
  return there ? realpathSync(path) : path
}

/** Returns how many bytes it wrote. Standard output, a device or a pipe is written to as it is. */
export const writeFile = Effect.fnUntraced(function* (
  path: string,
  content: Content,
  placement: Placement,
): Effect.fn.Return<number, HopwiseError, Scope.Scope> {
  const target = yield* attempt(() => targetOf(path, placement))
  if (target === undefined) {
    return yield* untilClosed(
      isStandardOutput(path) ? pour(content, toStandardOutput) : writeContent(path, content, { device: true }),
    )
  }
  const partial = join(yield* openStaging(dirname(target)), "partial")
  const { bytes } = yield* writeContent(partial, content, { shownAs: path })
  yield* attempt(() => onFile("write", path, () => putInPlace(partial, target)))
  return bytes
}, Effect.scoped)

const looksLike = (path: string, isOurs: Recognizer): boolean =>
  onFile("read", path, () =>
    withFile(path, "r", (file) => {
      const part = (length: number, from: number): Buffer => Buffer.from(readInto(file, new Uint8Array(length), from))
      return isOurs(part(HEAD_BYTES, 0), part(TAIL_BYTES, Math.max(0, fstatSync(file).size - TAIL_BYTES)))
    }),
  )

const toStandardOutput = (bytes: Uint8Array): Effect.Effect<void, HopwiseError> =>
  Effect.callback((resume) => {
    process.stdout.write(bytes, (error) => {
      // The stream emits the error as well, which would end a program that does not listen.
      if (error) process.stdout.once("error", () => {})
      resume(error ? Effect.fail(fileError(error, "write", "standard output")) : Effect.void)
    })
  })

/** A reader that has had enough, such as `head`, is no failure. */
const untilClosed = (writing: Effect.Effect<{ bytes: number }, HopwiseError>): Effect.Effect<number, HopwiseError> =>
  writing.pipe(
    Effect.map(({ bytes }) => bytes),
    Effect.catch((error) => (errorCode(error.cause) === "EPIPE" ? Effect.succeed(0) : Effect.fail(error))),
  )
