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
import { openPool } from "../workers/pool.js"
import { type Batch, type BatchRequest, batchEncoder, type TableFormat, textBytes } from "./batch.js"
import type { Content, Recognizer } from "./destination.js"
import { tidyTables } from "./rows.js"

/** A Parquet file's footer grows with its row groups, so these are large. */
const BATCH_ROWS = { csv: 20_000, jsonl: 20_000, parquet: 250_000 }
/** Fewer rows are encoded sooner than threads start. */
const ROWS_FOR_THREADS = 500_000
/** Each thread holds a batch, and an export's memory must not grow with the machine. */
const MOST_THREADS = 3

interface TableFile {
  readonly rows: number
  readonly batches: number
  content(onBatch: () => void): Content
}

export function tableFile(store: Store, format: TableFormat): TableFile {
  const { columns } = tidyTables[format.table]
  const { rows, runs } = cutIntoBatches(store, format)
  const content = (onBatch: () => void): Content => {
    const parquet = format.to === "parquet" ? new ParquetFile(columns) : undefined
    const start = parquet?.start() ?? textBytes(format.to === "csv" ? csvHeader(columns) : "", format)
    const body = Stream.map(encodeAll(store, format, runs, rows >= ROWS_FOR_THREADS), ({ bytes, rowGroup }) => {
      if (rowGroup) parquet?.add(rowGroup, bytes.length)
      onBatch()
      return bytes
    })
    const finish = Stream.sync(() => parquet?.finish() ?? new Uint8Array())
    return Stream.make(start).pipe(Stream.concat(body), Stream.concat(finish))
  }
  return { rows, batches: runs.length, content }
}

function cutIntoBatches(store: Store, { table, to }: TableFormat): { rows: number; runs: Range[] } {
  const runs: Range[] = []
  let rows = 0
  for (let node = 0, start = 0, waiting = 0; node < store.graph.nodeCount; node++) {
    waiting += tidyTables[table].rowCount(store, node)
    if (waiting < (node + 1 < store.graph.nodeCount ? BATCH_ROWS[to] : 1)) continue
    runs.push({ start, end: node + 1 })
    rows += waiting
    start = node + 1
    waiting = 0
  }
  return { rows, runs }
}

const encodeAll = (
  store: Store,
  format: TableFormat,
  runs: Range[],
  threaded: boolean,
): Stream.Stream<Batch, HopwiseError> =>
  Stream.unwrap(
    Effect.gen(function* () {
      if (!threaded) {
        const encode = yield* attempt(() => batchEncoder(store, format))
        return Stream.mapEffect(Stream.fromIterable(runs), (nodes) => attempt(() => encode(nodes)))
      }
      const threads = Math.min(availableParallelism(), MOST_THREADS)
      const pool = yield* openPool<BatchRequest, Batch>(new URL("./batch.js", import.meta.url), threads)
      return Stream.mapEffect(Stream.fromIterable(runs), (nodes) => pool({ store: store.handle, format, nodes }), {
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
      return (to === "csv" ? text : `${keys()}\n`).startsWith(csvHeader(columns))
    } catch {
      return false
    }
  }
