/** The one reader of files that are about a known graph: delimited text, JSON or Parquet, a row at a time. */
import { InputError } from "../../base/errors.js"
import { type Chunks, characterEnd, peek } from "../bytes/chunks.js"
import { inFile, isParquet, type Source } from "../bytes/source.js"
import { Text } from "../bytes/text.js"
import { withSource } from "../containers/unpack.js"
import { at } from "../faults.js"
import { filledWidth } from "../records/heading.js"
import { scanRows } from "../syntax/rows.js"
import type { Visitor } from "./cells.js"
import { readJsonList } from "./json.js"

export interface ListOptions {
  readonly encoding?: string | undefined
  readonly signal?: AbortSignal | undefined
  /** What the file should be. It replaces the advice of errors, where that is about graphs. */
  readonly remedy: string
}

/** Small enough that the answers to one piece are never a burden. */
const PIECE_BYTES = 1 << 16
const JSON_START = /^\s*(\{\s*"|\[\s*([[{"]|\]\s*$|-?\d+\s*,))/

/** Errors name the file and the place. Resolves to the warnings. */
export async function readList(
  path: string,
  { encoding, signal, remedy }: ListOptions,
  visitor: Visitor,
): Promise<string[]> {
  const placed: Visitor["row"] = (row, place) => {
    try {
      visitor.row(row, place)
    } catch (error) {
      throw at(place, error)
    }
  }
  try {
    return await withSource(path, { signal }, 8, (source) => readSource(source, encoding, { ...visitor, row: placed }))
  } catch (error) {
    signal?.throwIfAborted()
    const misleads = error instanceof InputError && /--format|--member|graph|hopwise info/.test(error.remedy ?? "")
    if (misleads) Object.assign(error, { remedy })
    throw inFile(path, error)
  }
}

async function readSource(source: Source, encoding: string | undefined, visitor: Visitor): Promise<string[]> {
  if (isParquet(source.head)) {
    await (await import("./parquet.js")).readParquetList(source, visitor)
    return [...source.warnings]
  }
  const text = new Text(source.head, encoding)
  const { head, chunks } = await peek(text.decode(source.chunks), 0)
  if (JSON_START.test(head.toString("utf8", 0, 1000))) await readJsonList((drain) => inPieces(chunks, drain), visitor)
  else {
    const found = await visitor.delimiter(chunks)
    await scanRows(inPieces(found.chunks, visitor.drain), found.delimiter, (row, line) => {
      if (filledWidth(row) > 0) visitor.row(row, line)
    })
  }
  return [...source.warnings, ...text.warnings]
}

async function* inPieces(chunks: Chunks, drain: () => Promise<void>): Chunks {
  for await (const chunk of chunks) {
    for (let from = 0, end = 0; from < chunk.length; from = end) {
      end = characterEnd(chunk, from + PIECE_BYTES)
      yield chunk.subarray(from, end)
      await drain()
    }
  }
}
