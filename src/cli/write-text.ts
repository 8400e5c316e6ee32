import { createWriteStream, existsSync, mkdirSync, statSync } from "node:fs"
import { dirname } from "node:path"
import { pipeline } from "node:stream/promises"
import { gzipSync } from "node:zlib"
import type * as Effect from "effect/Effect"
import { attemptAsync } from "../base/attempt.js"
import { type HopwiseError, quote, UsageError } from "../base/errors.js"
import { errorCode, fileError, writeDurably } from "../base/files.js"

function* gzipped(pieces: Iterable<string>): Generator<Uint8Array> {
  for (const piece of pieces) yield gzipSync(piece)
}

/** Writes text to standard output for "-", or else to a file that appears whole or not at all. A .gz name compresses. */
export const writeText = (path: string, pieces: Iterable<string>): Effect.Effect<void, HopwiseError> =>
  attemptAsync(async (signal) => {
    try {
      if (path === "-") return await pipeline(pieces, process.stdout, { end: false, signal })
      if (path === "" || (existsSync(path) && statSync(path).isDirectory())) {
        throw new UsageError({ message: `${quote(path, 400)} is not a file's name.`, remedy: "Give --out a file." })
      }
      const content = path.endsWith(".gz") ? gzipped(pieces) : pieces
      // A device or a pipe must be written to, not replaced.
      if (existsSync(path) && !statSync(path).isFile())
        return await pipeline(content, createWriteStream(path), { signal })
      mkdirSync(dirname(path), { recursive: true })
      writeDurably(path, content)
    } catch (error) {
      if (errorCode(error) !== "EPIPE") throw fileError(error, "write", path)
    }
  })
