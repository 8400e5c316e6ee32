/** Where answers go: to a file, to standard output, or to the caller's function. */

import * as Effect from "effect/Effect"
import * as Stream from "effect/Stream"
import { attempt } from "../../base/attempt.js"
import { type HopwiseError, UsageError } from "../../base/errors.js"
import { type Placement, targetOf, writeFile } from "../../formats/writers/destination.js"
import { tableRecognizer } from "../../formats/writers/earlier-table.js"
import { chooseFormat } from "../../formats/writers/endings.js"
import { BATCH_ROWS, type Batch, BatchEncoder, refuseTerminal, TableFrame } from "../../formats/writers/table.js"
import { tableContent } from "../../formats/writers/table-content.js"
import { type Cell, type Column, type Row, TABLE_FORMATS, type TableFormat } from "../../formats/writers/tidy.js"
import { guardOf } from "../../tables/provenance.js"
import type { Store } from "../../tables/store.js"
import { givesGraphOf } from "./lookalike.js"
import type { BulkOptions, BulkSummary } from "./options.js"

export interface FileOutput {
  readonly out: string
  readonly format: TableFormat
  /** For a table with these columns. Until they are known, kept columns may be any. */
  placement(columns?: ReadonlyArray<Column>): Placement
}
export type Output = FileOutput | { readonly onRow: NonNullable<BulkOptions["onRow"]> }
export type Written = Pick<BulkSummary, "rows" | "bytes" | "warnings">

interface Job {
  readonly store: Store
  readonly lists: ReadonlyArray<unknown>
  /** Each set of columns that the command may write, before any that are kept. */
  readonly headings: ReadonlyArray<ReadonlyArray<Column>>
}

export const ENDS: ReadonlyArray<Column> = [
  { name: "from", type: "text" },
  { name: "to", type: "text" },
]

/** Refuses at once a place that can't be used. An earlier output has one of the `headings`, or the new one's columns. */
export async function outputOf(
  options: BulkOptions,
  { store, lists, headings }: Job,
  signal: AbortSignal,
): Promise<Output> {
  const { out, onRow, outFormat: told, raw = false, keepColumns = false } = options
  if (onRow && out === undefined) return { onRow }
  if (onRow || out === undefined) {
    throw new UsageError({ message: "The answers need one place to go.", remedy: "Give either out or onRow." })
  }
  const { to, gzip } = chooseFormat(out, TABLE_FORMATS, { told, orElse: "give --out-format" })
  const format = { to, raw, gzip }
  refuseTerminal(out, format)
  const guard = guardOf(options, { builds: [store.dir], inputs: lists })
  // Users' own tables start "from,to,distance" too, so in text only this run's kept columns may follow that.
  const isTelling = to === "parquet" || headings.every((own) => own.length > ENDS.length + 1)
  const placement: FileOutput["placement"] = (columns) => ({
    ...guard,
    isOurs: tableRecognizer(
      format,
      columns ? [...headings, columns] : headings,
      isTelling || (!columns && keepColumns),
    ),
  })
  const holdsGraph =
    targetOf(out, placement()) !== undefined && !guard.force && (await givesGraphOf(store, out, signal))
  return { out, format, placement: (columns) => ({ ...placement(columns), holdsGraph }) }
}

/** Adds the user's columns. One whose name is taken gets "input_" in front. */
export function withKept(own: ReadonlyArray<Column>, kept: ReadonlyArray<Column>, prefix = ""): Column[] {
  const columns = [...own]
  const taken = new Set(["", ...own.map(({ name }) => name.toLowerCase())])
  for (const { name, type } of kept) {
    const spellings = ["", "input_", "input_input_"].map((front) => front + prefix + name)
    let free = spellings.find((each) => !taken.has(each.toLowerCase())) ?? `${spellings[1]}_${columns.length + 1}`
    while (taken.has(free.toLowerCase())) free += "_"
    taken.add(free.toLowerCase())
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
    return { rows: count, bytes: 0, warnings: [] }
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
  let placement = output.placement()
  const checked = Stream.mapEffect(batches, (batch, index) =>
    attempt(() => {
      if (index === 0) targetOf(output.out, output.placement(columns()))
      return batch
    }),
  )
  const openFrame = (): TableFrame => {
    placement = output.placement(columns())
    return new TableFrame(columns(), format)
  }
  const delivered = yield* writeFile(output.out, tableContent(openFrame, checked), {
    ...placement,
    isOurs: (file) => placement.isOurs(file),
  })
  return { rows: count, ...delivered }
})

function valueIn(cell: Cell, { type }: Column): unknown {
  if (typeof cell !== "string" || type === "text") return cell
  return /^-?\d+$/.test(cell) && !Number.isSafeInteger(Number(cell)) ? BigInt(cell) : JSON.parse(cell)
}
