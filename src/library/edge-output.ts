/** Where the functions that make a graph put it: in a file, or in their result. */
import { gzipSync } from "node:zlib"
import type * as Effect from "effect/Effect"
import * as Stream from "effect/Stream"
import type { HopwiseError } from "../base/errors.js"
import { writeFile } from "../formats/writers/destination.js"

/** With the option `out`, the file that was written. Without it, the edges, which any function takes as a graph. */
export type EdgeOutput<Out extends string | undefined> = Out extends string
  ? { readonly out: string }
  : { readonly edgeList: ReadonlyArray<readonly [source: string, target: string, weight?: number]> }

function* gzipped(pieces: Iterable<string>): Generator<Uint8Array> {
  for (const piece of pieces) yield gzipSync(piece)
}

/** Writes text to standard output for "-", or else to a file that appears whole or not at all. A .gz name compresses. */
export function writeText(path: string, pieces: Iterable<string>): Effect.Effect<number, HopwiseError> {
  const content = Stream.fromIterable<string | Uint8Array>(path.endsWith(".gz") ? gzipped(pieces) : pieces, {
    chunkSize: 1,
  })
  return writeFile(path, content, { force: true, isOurs: () => true })
}
