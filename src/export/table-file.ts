/** One tidy table as the bytes of a file: batches encoded in parallel, in order, with few of them in memory. */
import { availableParallelism } from "node:os"
import { constants, gunzipSync } from "node:zlib"
import * as Effect from "effect/Effect"
import * as Stream from "effect/Stream"
import type { Range } from "../base/arrays.js"
import { attempt } from "../base/attempt.js"
import type { HopwiseError } from "../base/errors.js"
import { CREATED_BY, ParquetFile } from "../formats/writers/parquet.js"
import { csvHeader } from "../formats/writers/text-formats.js"
import type { Store } from "../tables/store.js"
import type { Succession } from "../tables/succession.js"
import { openPool } from "../workers/pool.js"
import { type Batch, type BatchRequest, batchEncoder, type TableFormat, textBytes } from "./batch.js"
import type { Content, Recognizer } from "./destination.js"
import { CHANGE_COLUMN, type RowSource, rowSource } from "./row-source.js"
import { tidyTables } from "./rows.js"

/** A Parquet file's footer grows with its row groups, so these are large. */
const BATCH_ROWS = { csv: 20_000, jsonl: 20_000, parquet: 250_000 }
/** Fewer rows are encoded sooner than threads start. */
const ROWS_FOR_THREADS = 500_000
/** Each thread holds a batch, and an export's memory must not grow with the machine. */
const MOST_THREADS = 3

interface TableFile {
  /** How many it has written. */
  rows(): number
  readonly batches: number
  content(onBatch: () => void): Content
}

export function tableFile(store: Store, since: Succession | undefined, format: TableFormat): TableFile {
  const source = rowSource(format.table, store, since)
  const { columns } = source
  const { work, runs } = cutIntoBatches(source, format)
  const request = { store: store.handle, since: since?.old.handle, format }
  let written = 0
  const content = (onBatch: () => void): Content => {
    const parquet = format.to === "parquet" ? new ParquetFile(columns) : undefined
    const start = parquet?.start() ?? textBytes(format.to === "csv" ? csvHeader(columns) : "", format)
    const body = Stream.map(encodeAll(source, request, runs, work >= ROWS_FOR_THREADS), ({ bytes, rows, rowGroup }) => {
      written += rows
      if (rowGroup) parquet?.add(rowGroup, bytes.length)
      onBatch()
      return bytes
    })
    const finish = Stream.sync(() => parquet?.finish() ?? new Uint8Array())
    return Stream.make(start).pipe(Stream.concat(body), Stream.concat(finish))
  }
  return { rows: () => written, batches: runs.length, content }
}

function cutIntoBatches(source: RowSource, { to }: TableFormat): { work: number; runs: Range[] } {
  const runs: Range[] = []
  let work = 0
  for (let item = 0, start = 0, waiting = 0; item < source.items; item++) {
    waiting += source.work(item)
    if (waiting < BATCH_ROWS[to] && item + 1 < source.items) continue
    runs.push({ start, end: item + 1 })
    work += waiting
    start = item + 1
    waiting = 0
  }
  return { work, runs }
}

const encodeAll = (
  source: RowSource,
  request: Omit<BatchRequest, "nodes">,
  runs: Range[],
  threaded: boolean,
): Stream.Stream<Batch, HopwiseError> =>
  Stream.unwrap(
    Effect.gen(function* () {
      if (!threaded) {
        const encode = yield* attempt(() => batchEncoder(source, request.format))
        return Stream.mapEffect(Stream.fromIterable(runs), (nodes) => attempt(() => encode(nodes)))
      }
      const threads = Math.min(availableParallelism(), MOST_THREADS)
      const pool = yield* openPool<BatchRequest, Batch>(new URL("./batch.js", import.meta.url), threads)
      return Stream.mapEffect(Stream.fromIterable(runs), (nodes) => pool({ ...request, nodes }), {
        concurrency: threads + 1,
      })
    }),
  )

/** Tells an earlier export of the same table by its columns, and a Parquet one by its maker. */
export const recognizer =
  ({ table, to, gzip }: TableFormat): Recognizer =>
  (head, tail) => {
    if (to === "parquet") return tail.includes(CREATED_BY)
    const { columns } = tidyTables[table]
    try {
      const text = String(gzip ? gunzipSync(head, { finishFlush: constants.Z_SYNC_FLUSH }) : head)
      const keys = (): string => Object.keys(JSON.parse(text.slice(0, text.indexOf("\n")))).join(",")
      const heading = to === "csv" ? text : `${keys()}\n`
      return [columns, [...columns, CHANGE_COLUMN]].some((known) => heading.startsWith(csvHeader(known)))
    } catch {
      return false
    }
  }
