/** Writes one file so that it appears whole or not at all, and never over someone else's. */
import { fstatSync, type Stats, statSync } from "node:fs"
import { dirname, join } from "node:path"
import * as Effect from "effect/Effect"
import type * as Scope from "effect/Scope"
import { attempt } from "../../base/attempt.js"
import { putInPlace } from "../../base/durable.js"
import type { HopwiseError } from "../../base/errors.js"
import { chunksOf, errorCode, fileError, onFile, sha256, withFile } from "../../base/files.js"
import { builtFrom, checkStandardOutput, type Guard, isLink, isProtected, replacementCheck } from "../../base/guard.js"
import { isStandardOutput, realPath, requireFileName } from "../../base/paths.js"
import { writeStandardOutput } from "../../base/standard-output.js"
import { looksLike, type Recognizer } from "./earlier.js"
import { type Content, openStaging, pour, writeContent } from "./staging.js"

export type { Content }

export interface Placement extends Guard {
  readonly isOurs: Recognizer
  /** What is there holds the tables' graph, and may be its file. Only the same bytes replace it. */
  readonly holdsGraph?: boolean
}

export interface Delivered {
  readonly bytes: number
  /** Says so if the reader of standard output left before the end. */
  readonly warnings: ReadonlyArray<string>
}

export const statOf = (path: string): Stats | undefined =>
  onFile("read", path, () => statSync(path, { throwIfNoEntry: false }))

/**
 * The file that a finished one is renamed to; undefined for standard output, a device or a pipe.
 * It throws if the guard keeps what is there.
 */
export function targetOf(path: string, placement: Placement): string | undefined {
  if (isStandardOutput(path)) return void checkStandardOutput(placement)
  requireFileName(path)
  const there = statOf(path)
  if (there && !there.isFile()) return undefined
  replacementCheck(placement)(path, () => looksLike(path, placement.isOurs))
  // A protected file behind a link is a cache's, or an archive's. Even --force replaces only the link.
  return !there || (isLink(path) && isProtected(path)) ? path : realPath(path)
}

const digestOf = (path: string): string =>
  withFile(path, "r", (file) => sha256(chunksOf(file, 0, fstatSync(file).size)))

/** Asks the guard again, because writing may have taken hours. */
export function replaceWith(finished: string, path: string, placement: Placement): void {
  onFile("write", path, () => {
    const target = targetOf(path, placement) ?? path
    if (placement.holdsGraph && statOf(path) && digestOf(finished) !== digestOf(path)) throw builtFrom(path)
    putInPlace(finished, target)
  })
}

/** Standard output, a device or a pipe is written to as it is. */
export const writeFile = Effect.fnUntraced(function* (
  path: string,
  content: Content,
  placement: Placement,
): Effect.fn.Return<Delivered, HopwiseError, Scope.Scope> {
  const target = yield* attempt(() => targetOf(path, placement))
  if (isStandardOutput(path)) return yield* print(content)
  if (target === undefined) return { bytes: (yield* writeContent(path, content, { device: true })).bytes, warnings: [] }
  const partial = join(yield* openStaging(dirname(target)), "partial")
  const { bytes } = yield* writeContent(partial, content, { shownAs: path })
  yield* attempt(() => replaceWith(partial, path, placement))
  return { bytes, warnings: [] }
}, Effect.scoped)

const toStandardOutput = (bytes: Uint8Array): Effect.Effect<void, HopwiseError> =>
  Effect.callback((resume) =>
    writeStandardOutput(bytes, (error) =>
      resume(error ? Effect.fail(fileError(error, "write", "standard output")) : Effect.void),
    ),
  )

const CLOSED: Delivered = {
  bytes: 0,
  warnings: ["Standard output was closed before the end, so the rows that are counted here are only the first ones."],
}

/** A reader that has had enough, such as `head`, is no failure. */
const print = (content: Content): Effect.Effect<Delivered, HopwiseError> =>
  pour(content, toStandardOutput).pipe(
    Effect.map(({ bytes }): Delivered => ({ bytes, warnings: [] })),
    Effect.catch((error) => (errorCode(error.cause) === "EPIPE" ? Effect.succeed(CLOSED) : Effect.fail(error))),
  )
