/** Writes one file so that it appears whole or not at all, and never over someone else's. */
import { fstatSync, realpathSync, renameSync, type Stats, statSync } from "node:fs"
import { dirname, join } from "node:path"
import * as Effect from "effect/Effect"
import type * as Scope from "effect/Scope"
import { attempt } from "../base/attempt.js"
import { type HopwiseError, quote, UsageError } from "../base/errors.js"
import { errorCode, fileError, isStandardOutput, onFile, readInto, requireFileName, withFile } from "../base/files.js"
import { type Content, openStaging, pour, writeContent } from "./staging.js"

export type { Content }

/** Whether a file that begins and ends so is an earlier output of the same kind. */
export type Recognizer = (head: Buffer, tail: Buffer) => boolean

const HEAD_BYTES = 65_536
const TAIL_BYTES = 128

export const inTheWay = (path: string): UsageError =>
  new UsageError({
    message: `${quote(path, 400)} is in the way: this command did not write it, or it was changed since.`,
    remedy: "Choose another --out, or add --force to replace it.",
  })

export const statOf = (path: string): Stats | undefined =>
  onFile("read", path, () => statSync(path, { throwIfNoEntry: false }))

/** Returns how many bytes it wrote. Standard output, a device or a pipe is written to as it is. */
export const writeFile = Effect.fnUntraced(function* (
  path: string,
  content: Content,
  { force, isOurs }: { force: boolean; isOurs: Recognizer },
): Effect.fn.Return<number, HopwiseError, Scope.Scope> {
  if (isStandardOutput(path)) return yield* untilClosed(pour(content, toStandardOutput))
  yield* attempt(() => requireFileName(path))
  const there = yield* attempt(() => statOf(path))
  if (there && !there.isFile()) return yield* untilClosed(writeContent(path, content, { device: true }))
  if (there?.size && !force && !(yield* attempt(() => looksLike(path, isOurs))))
    return yield* Effect.fail(inTheWay(path))
  const target = there ? realpathSync(path) : path
  const partial = join(yield* openStaging(dirname(target)), "partial")
  const { bytes } = yield* writeContent(partial, content, { shownAs: path })
  yield* attempt(() => onFile("write", path, () => renameSync(partial, target)))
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
