/** Sends demands through the tables, and sets each link's load beside its load under shortest paths. */
import * as Effect from "effect/Effect"
import * as Schema from "effect/Schema"
import type * as Scope from "effect/Scope"
import * as Stream from "effect/Stream"
import { attempt, attemptAsync } from "../../base/attempt.js"
import { type HopwiseError, UsageError } from "../../base/errors.js"
import { counted } from "../../base/format.js"
import type { Column, Row } from "../../formats/writers/tidy.js"
import { eliminate } from "../../metric/search/elimination.js"
import { startStage } from "../../pipeline/progress.js"
import { openForScope } from "../scoped.js"
import { PairCount } from "../verify/verify.js"
import { openCrew } from "./crew.js"
import { type DemandColumns, readDemands, sampleDemands } from "./demands.js"
import { Links, type LoadFigures, loadFigures } from "./links.js"
import { LoadSums } from "./loads.js"
import { LookUp } from "./look-up.js"
import { type BulkOptions, type BulkSummary, checkBulkOptions, type DemandList, List, PAIR_COLUMNS } from "./options.js"
import { ENDS, outputOf, sendRows, withKept } from "./output.js"

/** The demands to send, and where the loads of the links go. */
export interface TrafficOptions extends BulkOptions, DemandColumns {
  readonly demands?: DemandList | undefined
  /** Without `demands`: how many pairs to draw, each with the amount 1; or "all". */
  readonly pairs?: number | "all" | undefined
  readonly seed?: string | undefined
  /** Counts the two directions of an edge apart. */
  readonly eachWay?: boolean | undefined
}

/** The loads of links and nodes, beside those of shortest paths. */
export interface Traffic extends BulkSummary, LoadFigures {
  /** Those that were sent, and their total amount. */
  readonly demands: number
  readonly amount: number
  /** Demands between different components, which load nothing. */
  readonly unreachable: number
}

const { optional } = Schema
const SETTINGS = {
  ...PAIR_COLUMNS,
  demands: optional(List),
  amount: optional(Schema.String),
  pairs: optional(PairCount),
  seed: optional(Schema.String),
  eachWay: optional(Schema.Boolean),
}
const STAGE = "traffic"
const DEFAULT_PAIRS = 10_000
const COLUMNS: ReadonlyArray<Column> = [
  ...ENDS,
  { name: "load", type: "number" },
  { name: "shortestLoad", type: "number" },
]

export const traffic = (dir: string, options: TrafficOptions = {}): Effect.Effect<Traffic, HopwiseError> =>
  Effect.map(studyTraffic(dir, options), ({ summary }) => summary)

/** Also gives every load, by slot. */
export const studyTraffic = Effect.fnUntraced(function* (
  dir: string,
  options: TrafficOptions,
): Effect.fn.Return<{ summary: Traffic; sums: LoadSums }, HopwiseError, Scope.Scope> {
  yield* attempt(() => checkBulkOptions(STAGE, SETTINGS, options))
  const { demands: list, pairs, seed, eachWay = false, onProgress = () => {} } = options
  if (list !== undefined && (pairs ?? seed) !== undefined) {
    const message = "--pairs and --seed draw a sample, so they don't go with --demands."
    return yield* Effect.fail(new UsageError({ message, remedy: "Leave out one or the other." }))
  }
  const store = yield* openForScope(dir)
  const output =
    (options.out ?? options.onRow) &&
    (yield* attemptAsync((signal) => outputOf(options, { store, lists: [list], headings: [COLUMNS] }, signal)))
  const { graph } = store
  const lookUp = new LookUp(store, options)
  const { count, amount, unreachable, kept, tasks } = yield* attemptAsync(async (signal) =>
    list === undefined
      ? sampleDemands(graph, pairs ?? DEFAULT_PAIRS, seed ?? "")
      : readDemands(list, graph, lookUp, options, signal),
  )
  if (unreachable > 0) lookUp.warnings.push(`Left out ${counted(unreachable, "demand")} between different components.`)

  const finish = startStage(onProgress, STAGE)
  const crew = yield* openCrew(store, options.workers, () => eliminate(graph))
  const links = new Links(graph, eachWay)
  const [sums, ofClass] = [true, kept.length > 0].map(
    (used) => new LoadSums(used ? graph.head.length + graph.nodeCount : 0),
  )
  let done = 0
  const found = Stream.suspend(() =>
    Stream.mapEffect(Stream.fromIterable(tasks.slice(done)), (task) => crew.ask("loads", task.flows()), {
      concurrency: crew.concurrency,
    }),
  )
  const classRows = Stream.map(found, (loads): Iterable<Row> => {
    const { cells } = tasks[done++]
    onProgress({ _tag: "StageAdvanced", stage: STAGE, done, total: tasks.length, reused: 0 })
    sums.addAll(loads, links.slotOf)
    if (kept.length === 0) return []
    ofClass.addAll(loads, links.slotOf)
    return cells === tasks[done]?.cells ? [] : links.loadedRows(ofClass.take(), cells)
  })
  const rows = Stream.concat(
    classRows,
    Stream.sync(() => (kept.length > 0 ? [] : links.allRows(sums))),
  )
  const written = output
    ? yield* sendRows(output, () => withKept(COLUMNS, kept), rows)
    : { rows: 0, bytes: 0, warnings: [] }
  // The figures are of all demands, also if nobody reads the rows, or their reader has left.
  yield* Stream.runDrain(classRows)
  finish(tasks.length)
  const figures = yield* attempt(() => loadFigures(store, links, sums))
  return {
    summary: { demands: count, amount, unreachable, ...figures, ...written, ...lookUp.conclude(written.warnings) },
    sums,
  }
}, Effect.scoped)
