/** The one reader of files that are about a known graph: delimited text, JSON, Parquet or TNTP's trips, a row at a time. */
import { InputError } from "../../base/errors.js"
import type { LoadOptions } from "../../graph/loaded.js"
import { type Chunks, characterEnd, peek } from "../bytes/chunks.js"
import { inFile, isParquet, type Source } from "../bytes/source.js"
import { Text } from "../bytes/text.js"
import { withSource } from "../containers/unpack.js"
import { refuseBinaryStrangers, refuseStandIns } from "../strangers.js"
import { scanRows, scanWords } from "../syntax/rows.js"
import { pieceOf, type Visitor } from "./cells.js"
import { readJsonList } from "./json.js"
import { areTrips, readTrips } from "./trips.js"

export interface ListOptions extends Pick<LoadOptions, "encoding" | "signal" | "member" | "isMemberShared"> {
  /** What the file should be. It replaces the advice of errors, where that is about graphs. */
  readonly remedy: string
}

export interface ListRead {
  readonly warnings: ReadonlyArray<string>
  /** Semicolons part its cells, as they do where a comma marks decimals. */
  readonly hasSemicolons: boolean
}

/** Small enough that the answers to one piece are never a burden; and smaller until the rows' width is known. */
const [PIECE_BYTES, FIRST_PIECE_BYTES] = [1 << 16, 1 << 12]
const JSON_START = /^\s*(\{\s*"|\[\s*([[{"]|\]\s*$|-?[\d.]+\s*[,\]]))/

/** Errors name the file and the place, also those of `end`, which is called after the last row. */
export async function readList(
  path: string,
  options: ListOptions,
  visitor: Visitor,
  end = (): void => {},
): Promise<ListRead> {
  const { encoding, signal, member, isMemberShared, remedy } = options
  try {
    return await withSource(path, { encoding, signal, member, isMemberShared }, 8, async (source) => {
      const read = await readSource(source, encoding, visitor)
      end()
      return { ...read, warnings: [...source.warnings, ...read.warnings] }
    })
  } catch (error) {
    signal?.throwIfAborted()
    const misleads = error instanceof InputError && /--format|graph|its edges|hopwise info/.test(error.remedy ?? "")
    if (misleads) Object.assign(error, { remedy })
    throw inFile(path, error)
  }
}

async function readSource(source: Source, encoding: string | undefined, visitor: Visitor): Promise<ListRead> {
  if (isParquet(source.head)) {
    await (await import("./parquet.js")).readParquetList(source, visitor)
    return { warnings: [], hasSemicolons: false }
  }
  refuseBinaryStrangers(source.head)
  const text = new Text(source.head, source.format ? "utf-8" : encoding)
  const { head, chunks } = await peek(text.decode(source.chunks, { keepsQuoted: true }), 0)
  const start = head.toString("utf8", 0, 1000)
  refuseStandIns(start)
  const inPieces = (all: Chunks, drain: () => Promise<void>, first: number): Chunks =>
    cut(all, drain, () => (visitor.width() === undefined ? first : pieceOf(PIECE_BYTES, visitor.width() as number)))
  if (areTrips(start)) {
    const warnings = await readTrips(inPieces(chunks, visitor.drain, PIECE_BYTES), visitor)
    return { warnings: [...text.warnings, ...warnings], hasSemicolons: false }
  }
  if (JSON_START.test(start)) {
    await readJsonList((drain) => inPieces(chunks, drain, PIECE_BYTES), visitor)
    return { warnings: text.warnings, hasSemicolons: false }
  }
  const found = await visitor.delimiter(chunks)
  const delimiter = source.format ? "\t" : found.delimiter
  const pieces = inPieces(found.chunks, visitor.drain, FIRST_PIECE_BYTES)
  await (delimiter ? scanRows(pieces, delimiter, visitor.row) : scanWords(pieces, visitor.row))
  return { warnings: text.warnings, hasSemicolons: delimiter === ";" }
}

async function* cut(chunks: Chunks, drain: () => Promise<void>, bytes: () => number): Chunks {
  for await (const chunk of chunks) {
    for (let from = 0, end = 0; from < chunk.length; from = end) {
      end = characterEnd(chunk, from + bytes())
      yield chunk.subarray(from, end)
      await drain()
    }
  }
}
