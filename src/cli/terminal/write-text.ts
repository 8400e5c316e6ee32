import { gzipSync } from "node:zlib"
import * as Effect from "effect/Effect"
import type { HopwiseError } from "../../base/errors.js"

function* gzipped(pieces: Iterable<string>): Generator<Uint8Array> {
  for (const piece of pieces) yield gzipSync(piece)
}

/** Writes text to standard output for "-", or else to a file that appears whole or not at all. A .gz name compresses. */
export const writeText = Effect.fnUntraced(function* (
  path: string,
  pieces: Iterable<string>,
): Effect.fn.Return<void, HopwiseError> {
  const [{ fromIterable }, { writeFile }] = yield* Effect.promise(() =>
    Promise.all([import("effect/Stream"), import("../../formats/writers/destination.js")]),
  )
  const content = fromIterable<string | Uint8Array>(path.endsWith(".gz") ? gzipped(pieces) : pieces, { chunkSize: 1 })
  yield* writeFile(path, content, { force: true, isOurs: () => true })
})
