/** One tidy table as the bytes of a file: batches encoded in parallel, in order, with few of them in memory. */

import * as Effect from "effect/Effect"
import * as Stream from "effect/Stream"
import type { Range } from "../base/arrays.js"
import { attempt } from "../base/attempt.js"
import type { HopwiseError } from "../base/errors.js"
import { usableCores } from "../base/machine.js"
import type { Content } from "../formats/writers/destination.js"
import type { Recognizer } from "../formats/writers/earlier.js"
import { tableRecognizer } from "../formats/writers/earlier-table.js"
import { BATCH_ROWS, type Batch, TableFrame } from "../formats/writers/table.js"
import { tableContent } from "../formats/writers/table-content.js"
import type { Store } from "../tables/store.js"
import type { Succession } from "../tables/succession.js"
import { openPool } from "../workers/pool.js"
import { type BatchRequest, batchEncoder, type ExportFormat } from "./batch.js"
import { CHANGE_COLUMN, type RowSource, rowSource } from "./row-source.js"
import { tidyTables } from "./rows.js"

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

export function tableFile(store: Store, since: Succession | undefined, format: ExportFormat): TableFile {
  const source = rowSource(format.table, store, since)
  const { work, runs } = cutIntoBatches(source, format)
  const request = { store: store.handle, since: since?.old.handle, format }
  const frame = new TableFrame(source.columns, format)
  const batches = encodeAll(source, request, runs, work >= ROWS_FOR_THREADS)
  const content = (onBatch: () => void): Content =>
    tableContent(
      () => frame,
      Stream.tap(batches, () => Effect.sync(onBatch)),
    )
  return { rows: () => frame.rows, batches: runs.length, content }
}

function cutIntoBatches(source: RowSource, { to }: ExportFormat): { work: number; runs: Range[] } {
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
      const threads = Math.min(usableCores(), MOST_THREADS)
      const pool = yield* openPool<BatchRequest, Batch>("export/batch.js", threads)
      return Stream.mapEffect(Stream.fromIterable(runs), (nodes) => pool({ ...request, nodes }), {
        concurrency: threads + 1,
      })
    }),
  )

/** Changes and a whole table are different kinds. */
export function isExport(format: ExportFormat, changes: boolean): Recognizer {
  const { columns } = tidyTables[format.table]
  return tableRecognizer(format, [changes ? [...columns, CHANGE_COLUMN] : columns])
}
