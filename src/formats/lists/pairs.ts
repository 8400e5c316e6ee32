/** Reads pairs of node names from CSV with a from,to header, as they arrive. Other columns are ignored. */
import { InputError, quote } from "../../base/errors.js"
import { type Chunks, peek } from "../bytes/chunks.js"
import { readTextFile } from "../bytes/text-file.js"
import { at } from "../faults.js"
import { findEnds } from "../records/ends.js"
import { filledWidth, type Row } from "../records/heading.js"
import { findDelimiter } from "../syntax/delimiter.js"
import { scanRows } from "../syntax/rows.js"

interface PairReading {
  readonly encoding?: string | undefined
  readonly signal?: AbortSignal | undefined
  /** An error that it throws gets the pair's file and line. */
  visit(from: string, to: string): void
  /** Awaited before more is read, so that a slow consumer holds the input back. */
  drain(): Promise<void>
}

const REMEDY = "Give --pairs a CSV file, or - for standard input, with the header from,to and a pair on each line."
/** How far a title or comments may push the header down. */
const HEAD_BYTES = 1 << 16
/** Small enough that the answers to one piece are never a burden. */
const PIECE_BYTES = 1 << 16

const problem = (message: string): InputError => new InputError({ message, remedy: REMEDY })

/** Resolves to the warnings. */
export const readPairs = (path: string, reading: PairReading): Promise<string[]> =>
  readTextFile(path, { ...reading, remedy: REMEDY }, (text) => readStream(text, reading))

async function readStream(text: Chunks, { visit, drain }: PairReading): Promise<void> {
  const { delimiter, chunks } = await findHeader(text)
  const table = new PairTable(visit)
  await scanRows(inPieces(chunks, drain), delimiter, (row, line) => {
    try {
      table.add(row)
    } catch (error) {
      throw at(line, error)
    }
  })
  if (!table.header) throw noHeader()
}

const noHeader = (): InputError => problem("There is no from,to header.")

/** The columns of the two ends, if the row names them. */
function endsOf(row: Row): readonly [number, number] | undefined {
  const found = findEnds(row)
  return found.length === 1 && found[0].explicit ? found[0].columns : undefined
}

/** Reads no further than the header, so that a program can wait for each answer before it asks again. */
async function findHeader(text: Chunks): Promise<{ delimiter: string; chunks: Chunks }> {
  for (let seen = await peek(text, 0); ; seen = await peek(seen.chunks, seen.head.length)) {
    const lines = seen.head.toString("utf8", 0, HEAD_BYTES).split("\n")
    for (const line of seen.complete ? lines : lines.slice(0, -1)) {
      const delimiter = findDelimiter([line], true) ?? " "
      if (endsOf(line.split(delimiter))) return { delimiter, chunks: seen.chunks }
    }
    if (seen.complete || seen.head.length >= HEAD_BYTES) throw noHeader()
  }
}

async function* inPieces(chunks: Chunks, drain: () => Promise<void>): Chunks {
  for await (const chunk of chunks) {
    for (let from = 0; from < chunk.length; from += PIECE_BYTES) {
      yield chunk.subarray(from, from + PIECE_BYTES)
      await drain()
    }
  }
}

class PairTable {
  header: { readonly names: Row; readonly ends: readonly [number, number] } | undefined

  constructor(private readonly visit: PairReading["visit"]) {}

  add(row: Row): void {
    const width = filledWidth(row)
    if (width === 0) return
    if (!this.header) {
      const ends = endsOf(row)
      this.header = ends && { names: row, ends }
      return
    }
    const { names, ends } = this.header
    const [from, to] = [row[ends[0]], row[ends[1]]]
    if (from && to && width <= names.length) this.visit(from, to)
    else throw problem(`Expected two names under ${quote(names.join(","))}, but found ${quote(row.join(","))}.`)
  }
}
