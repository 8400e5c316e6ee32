/** Where answers go: to a file, to standard output, or to the caller's function. */
import { statSync } from "node:fs"
import * as Effect from "effect/Effect"
import * as Stream from "effect/Stream"
import { type HopwiseError, quote, UsageError } from "../../base/errors.js"
import { type Placement, statOf, writeFile } from "../../formats/writers/destination.js"
import {
  BATCH_ROWS,
  type Batch,
  BatchEncoder,
  recognizer,
  refuseTerminal,
  TableFrame,
} from "../../formats/writers/table.js"
import { tableContent } from "../../formats/writers/table-content.js"
import type { Cell, Column, Row, TableFormat } from "../../formats/writers/tidy.js"
import type { BulkOptions, BulkSummary } from "./options.js"

export type FileOutput = Placement & { readonly out: string; readonly format: TableFormat }
export type Output = FileOutput | { readonly onRow: NonNullable<BulkOptions["onRow"]> }
export type Written = Pick<BulkSummary, "rows" | "bytes">

export const ENDS: ReadonlyArray<Column> = [
  { name: "from", type: "text" },
  { name: "to", type: "text" },
]

/** An earlier output has a heading that starts with `own`. */
export function outputOf(options: BulkOptions, own: ReadonlyArray<Column>, inputs: ReadonlyArray<unknown>): Output {
  const { out, onRow, raw = false, force = false } = options
  if (onRow && out === undefined) return { onRow }
  if (onRow || out === undefined) {
    throw new UsageError({ message: "The answers need one place to go.", remedy: "Give either out or onRow." })
  }
  if (inputs.some((input) => typeof input === "string" && isSameFile(input, out))) {
    throw new UsageError({ message: `${quote(out, 400)} is also the input.`, remedy: "Choose another --out." })
  }
  const to = options.outFormat ?? formatOf(out)
  const format = { to, raw, gzip: to !== "parquet" && /\.gz$/i.test(out) }
  refuseTerminal(out, format)
  const names = own.map(({ name }) => name).join(",")
  return { out, format, force, isOurs: recognizer(format, (heading) => `${heading},`.startsWith(`${names},`)) }
}

function isSameFile(input: string, out: string): boolean {
  const there = statOf(out)
  const read = there?.isFile() ? statSync(input, { throwIfNoEntry: false }) : undefined
  return read !== undefined && read.ino === there?.ino && read.dev === there.dev
}

function formatOf(out: string): TableFormat["to"] {
  if (/\.(parquet|pq)$/i.test(out)) return "parquet"
  if (/\.(jsonl|ndjson)(\.gz)?$/i.test(out)) return "jsonl"
  if (!/\.(json|tsv|xlsx?|parquet)(\.gz)?$|\.(bz2|xz|zst|zip)$/i.test(out)) return "csv"
  throw new UsageError({
    message: `The name ${quote(out, 400)} stands for a format that Hopwise does not write.`,
    remedy: "End it in .csv, .jsonl or .parquet, or give --out-format.",
  })
}

/** Adds the user's columns. One whose name is taken gets "input_" in front. */
export function withKept(own: ReadonlyArray<Column>, kept: ReadonlyArray<Column>, prefix = ""): Column[] {
  const columns = [...own]
  for (const { name, type } of kept) {
    let free = prefix + name
    while (free === "" || columns.some((column) => column.name.toLowerCase() === free.toLowerCase()))
      free = `input_${free}`
    columns.push({ name: free, type, nullable: true })
  }
  return columns
}

/** `columns` is called once the first rows have come, or none. Text is written as soon as it comes. */
export const sendRows = Effect.fnUntraced(function* (
  output: Output,
  columns: () => ReadonlyArray<Column>,
  rows: Stream.Stream<Iterable<Row>, HopwiseError>,
): Effect.fn.Return<Written, HopwiseError> {
  let count = 0
  if ("onRow" in output) {
    yield* Stream.runForEach(rows, (some) =>
      Effect.promise(async (signal) => {
        const known = columns()
        for (const row of some) {
          if (signal.aborted) return
          count++
          const waiting = output.onRow(
            Object.fromEntries(known.map((column, at) => [column.name, valueIn(row[at], column)])),
          )
          if (waiting instanceof Promise) await waiting
        }
      }),
    )
    return { rows: count, bytes: 0 }
  }
  const { format } = output
  let encoder: BatchEncoder | undefined
  const encode = (some: Iterable<Row>): Batch[] => {
    encoder ??= new BatchEncoder(columns(), format)
    const full: Batch[] = []
    for (const row of some) {
      count++
      encoder.add(row)
      if (encoder.rows === BATCH_ROWS[format.to]) full.push(encoder.flush())
    }
    return format.to === "parquet" || encoder.rows === 0 ? full : [...full, encoder.flush()]
  }
  const rest = Stream.sync(() => (encoder ? [encoder.flush()] : []))
  const batches = Stream.flattenIterable(Stream.concat(Stream.map(rows, encode), rest))
  const bytes = yield* writeFile(
    output.out,
    tableContent(() => new TableFrame(columns(), format), batches),
    output,
  )
  return { rows: count, bytes }
})

function valueIn(cell: Cell, { type }: Column): unknown {
  if (typeof cell !== "string" || type === "text") return cell
  return /^-?\d+$/.test(cell) && !Number.isSafeInteger(Number(cell)) ? BigInt(cell) : JSON.parse(cell)
}
