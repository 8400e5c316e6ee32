/** A hidden folder beside the destination, where files grow under meaningless names until they are whole. */
import { lstatSync, mkdtempSync, readdirSync, rmSync } from "node:fs"
import { open } from "node:fs/promises"
import { join } from "node:path"
import { crc32 } from "node:zlib"
import * as Effect from "effect/Effect"
import type * as Scope from "effect/Scope"
import * as Stream from "effect/Stream"
import { attempt } from "../../base/attempt.js"
import type { HopwiseError } from "../../base/errors.js"
import { fileError, makeFolders, onFile, sha256 } from "../../base/files.js"
import { isRunning, keepTouching, orNothing, thisPlace } from "../../base/presence.js"

export type Content = Stream.Stream<Uint8Array | string, HopwiseError>

export interface Written {
  readonly bytes: number
  readonly crc32: number
}

/** The process's number, and a digest of the place in which that number holds. */
const STAGING = /^\.hopwise-partial-(\d+)-(?:([\da-f]{8})-)?\w{6}$/
/** A folder from elsewhere that nobody has touched for this long is a dead process's. */
const SILENCE_MS = 3_600_000

const placeDigest = (): string => sha256([thisPlace()]).slice(0, 8)

/** Creates `dir` if need be, and a folder in it for as long as the scope lasts. */
export const openStaging = (dir: string): Effect.Effect<string, HopwiseError, Scope.Scope> =>
  Effect.acquireRelease(
    attempt(() =>
      onFile("write to", dir, () => {
        makeFolders(dir)
        for (const name of readdirSync(dir)) if (isAbandoned(dir, name)) remove(join(dir, name))
        const folder = mkdtempSync(join(dir, `.hopwise-partial-${process.pid}-${placeDigest()}-`))
        return { folder, stopTouching: keepTouching(folder) }
      }),
    ),
    ({ folder, stopTouching }) =>
      Effect.sync(() => {
        stopTouching()
        remove(folder)
      }),
  ).pipe(Effect.map(({ folder }) => folder))

function remove(folder: string): void {
  try {
    rmSync(folder, { recursive: true, force: true, maxRetries: 3 })
  } catch {
    // It is another user's, or the next export will try again.
  }
}

/** Whether this is the folder of a process that was killed. */
function isAbandoned(dir: string, name: string): boolean {
  const [, pid, place] = STAGING.exec(name) ?? []
  if (pid === undefined) return false
  if (place === placeDigest() && isRunning({ pid: Number(pid) }) === false) return true
  return Date.now() - (orNothing(() => lstatSync(join(dir, name)).mtimeMs) ?? Infinity) > SILENCE_MS
}

/** Writes to `path`: a new file, which is synced, or else a device or a pipe. Errors name `shownAs`. */
export const writeContent = Effect.fnUntraced(function* (
  path: string,
  content: Content,
  { shownAs = path, device = false }: { shownAs?: string; device?: boolean },
): Effect.fn.Return<Written, HopwiseError, Scope.Scope> {
  const io = <T>(work: () => Promise<T>): Effect.Effect<T, HopwiseError> =>
    Effect.tryPromise({ try: work, catch: (error) => fileError(error, "write", shownAs) })
  const file = yield* Effect.acquireRelease(
    io(() => open(path, device ? "w" : "wx")),
    (file) => Effect.ignore(io(() => file.close())),
  )
  const written = yield* pour(content, (bytes) => io(() => file.writeFile(bytes)))
  if (!device) yield* io(() => file.sync())
  return written
}, Effect.scoped)

/** Hands each piece to `write`, and waits for it before taking the next. */
export const pour = Effect.fnUntraced(function* (
  content: Content,
  write: (bytes: Uint8Array) => Effect.Effect<void, HopwiseError>,
): Effect.fn.Return<Written, HopwiseError> {
  const written = { bytes: 0, crc32: 0 }
  yield* Stream.runForEach(content, (piece) => {
    if (piece.length === 0) return Effect.void
    const bytes = typeof piece === "string" ? Buffer.from(piece) : piece
    written.bytes += bytes.length
    written.crc32 = crc32(bytes, written.crc32)
    return write(bytes)
  })
  return written
})
