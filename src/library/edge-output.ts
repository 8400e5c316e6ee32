/** Where the functions that make a graph put it: in a file, or in their result. */

import { gzipSync } from "node:zlib"
import type * as Effect from "effect/Effect"
import * as Stream from "effect/Stream"
import type { HopwiseError } from "../base/errors.js"
import type { Guard } from "../base/guard.js"
import { targetOf, writeFile } from "../formats/writers/destination.js"
import { type EdgeTest, edgeRecognizer } from "../formats/writers/earlier-edges.js"
import { edgeFormatOf } from "../formats/writers/edge-files.js"

/** With the option `out`, the file that was written. Without it, the edges, which any function takes as a graph. */
export type EdgeOutput<Out extends string | undefined> = Out extends string
  ? { readonly out: string }
  : { readonly edgeList: ReadonlyArray<readonly [source: string, target: string, weight?: number]> }

function* gzipped(pieces: Iterable<string>): Generator<Uint8Array> {
  for (const piece of pieces) yield gzipSync(piece)
}

/** Refuses a name, or a file in the way, before any work. The edges of a table are looked at when it is replaced. */
export function checkEdgeFile(path: string, guard: Guard): void {
  edgeFormatOf(path)
  targetOf(path, { ...guard, isOurs: edgeRecognizer() })
}

/** Writes to standard output for "-", or else to a file that appears whole or not at all. */
export function writeEdges(
  path: string,
  pieces: Iterable<string>,
  guard: Guard,
  couldBeOurs: EdgeTest,
): Effect.Effect<unknown, HopwiseError> {
  const content = Stream.fromIterable<string | Uint8Array>(edgeFormatOf(path).gzip ? gzipped(pieces) : pieces, {
    chunkSize: 1,
  })
  return writeFile(path, content, { ...guard, isOurs: edgeRecognizer(couldBeOurs) })
}
