/** Routes and distances for a stream of pairs, a row for each and in their order. */
import * as Effect from "effect/Effect"
import * as Queue from "effect/Queue"
import * as Schema from "effect/Schema"
import type * as Scope from "effect/Scope"
import * as Stream from "effect/Stream"
import { attempt, attemptAsync } from "../../base/attempt.js"
import type { HopwiseError } from "../../base/errors.js"
import type { Cell, Column, Row } from "../../formats/writers/tidy.js"
import { startStage } from "../../pipeline/progress.js"
import type { Store } from "../../tables/store.js"
import { oracleOf } from "../distances.js"
import { openForScope } from "../scoped.js"
import { type Crew, openCrew } from "./crew.js"
import { LookUp } from "./look-up.js"
import {
  type BulkOptions,
  type BulkSummary,
  checkBulkOptions,
  List,
  PAIR_COLUMNS,
  type PairColumns,
  type PairList,
} from "./options.js"
import { ENDS, outputOf, sendRows, withKept } from "./output.js"
import { eachPair, type Pair } from "./read-pairs.js"
import type { Extras, Pairs } from "./tasks.js"

/** The pairs whose distances to estimate, and where the rows go. */
export interface DistancesOptions extends BulkOptions, PairColumns {
  readonly pairs: PairList
}

/** The pairs to route, what to tell of each, and where the rows go. */
export interface RoutesOptions extends DistancesOptions, Extras {}

interface Question {
  readonly command: string
  readonly settings: Record<string, Schema.Decoder<unknown>>
  readonly columns: ReadonlyArray<Column>
  /** The same under any flags. */
  readonly variants: ReadonlyArray<ReadonlyArray<Column>>
  check?(store: Store): unknown
  /** For each pair its cells; none if it has no answer. */
  ask(crew: Crew, pairs: Pairs): Effect.Effect<ReadonlyArray<Row>, HopwiseError>
}

const answer = (name: string, type: Column["type"]): Column => ({ name, type, nullable: true })

const DISTANCE = [answer("distance", "number")]

const routeColumns = ({ shortest, path }: Extras): Column[] => [
  answer("length", "number"),
  answer("hops", "integer"),
  ...(shortest ? [answer("shortest", "number")] : []),
  ...(path ? [answer("path", "json")] : []),
]

export const routes = (dir: string, options: RoutesOptions): Effect.Effect<BulkSummary, HopwiseError> =>
  answerPairs(dir, options, {
    command: "route",
    settings: { shortest: Schema.optional(Schema.Boolean), path: Schema.optional(Schema.Boolean) },
    columns: routeColumns(options),
    variants: [{}, { shortest: true }, { path: true }, { shortest: true, path: true }].map(routeColumns),
    ask: (crew, pairs) => crew.ask("routes", { ...pairs, shortest: options.shortest, path: options.path }),
  })

export const distances = (dir: string, options: DistancesOptions): Effect.Effect<BulkSummary, HopwiseError> =>
  answerPairs(dir, options, {
    command: "distance",
    settings: {},
    columns: DISTANCE,
    variants: [DISTANCE],
    check: oracleOf,
    ask: (crew, pairs) => Effect.map(crew.ask("distances", pairs), (found) => found.map((each) => [each])),
  })

const LEAST_PIECE = 256

/** Pairs, or the failure that ended them. It travels as an item, so that all before it are answered. */
type Piece = { readonly pairs: ReadonlyArray<Pair>; readonly failure?: unknown }

const answerPairs = Effect.fnUntraced(function* (
  dir: string,
  options: DistancesOptions,
  question: Question,
): Effect.fn.Return<BulkSummary, HopwiseError, Scope.Scope> {
  const stage = question.command
  yield* attempt(() => checkBulkOptions(stage, { ...question.settings, ...PAIR_COLUMNS, pairs: List }, options))
  const { onProgress = () => {} } = options
  let columns = [...ENDS, ...question.columns]
  const headings = question.variants.map((own) => [...ENDS, ...own])
  const store = yield* openForScope(dir)
  const output = yield* attemptAsync((signal) => outputOf(options, { store, lists: [options.pairs], headings }, signal))
  yield* attempt(() => question.check?.(store))
  const crew = yield* openCrew(store, options.workers)
  const lookUp = new LookUp(store, options)

  const read = async (offer: (piece: Piece) => Promise<unknown>, signal: AbortSignal): Promise<void> => {
    const waiting: Pair[] = []
    const drain = async (): Promise<void> => {
      const piece = Math.max(LEAST_PIECE, Math.ceil(waiting.length / crew.threads))
      while (waiting.length > 0) await offer({ pairs: waiting.splice(0, piece) })
    }
    await eachPair(options.pairs, lookUp, options, {
      flag: "--pairs",
      names: store.graph.names,
      signal,
      begin(kept) {
        columns = withKept(columns, kept)
      },
      visit: (pair) => waiting.push(pair),
      drain,
    })
      .finally(drain)
      .catch((failure) => signal.aborted || offer({ pairs: [], failure }))
  }
  const pieces = Stream.callback<Piece>(
    (queue) =>
      Effect.promise((signal) => read((next) => Effect.runPromise(Queue.offer(queue, next), { signal }), signal)).pipe(
        Effect.andThen(Queue.end(queue)),
      ),
    { bufferSize: 1 },
  )

  const rowOf = ({ from, to, kept }: Pair, cells: Row): Row => {
    const row: Cell[] = [from, to]
    for (let at = 0; at < question.columns.length; at++) row.push(cells[at] ?? null)
    return kept.length > 0 ? row.concat(kept) : row
  }
  const ask = ({ pairs, failure }: Piece): Effect.Effect<{ rows: Row[]; failure: unknown }, HopwiseError> => {
    const [sources, targets] = [
      Int32Array.from(pairs, ({ source }) => source),
      Int32Array.from(pairs, ({ target }) => target),
    ]
    return Effect.map(question.ask(crew, { sources, targets }), (cells) => ({
      rows: pairs.map((pair, at) => rowOf(pair, cells[at])),
      failure,
    }))
  }
  let done = 0
  const rows = Stream.mapEffect(Stream.mapEffect(pieces, ask, { concurrency: crew.concurrency }), ({ rows, failure }) =>
    attempt(() => {
      if (failure !== undefined) throw failure
      done += rows.length
      onProgress({ _tag: "StageAdvanced", stage, done, total: null, reused: 0 })
      return rows
    }),
  )
  const finish = startStage(onProgress, stage)
  const written = yield* sendRows(output, () => columns, rows)
  finish()
  return { ...written, ...lookUp.conclude(written.warnings) }
}, Effect.scoped)
