/** Exact distances from one list of nodes to another. Only the graph of a build is used, so any scheme's will do. */
import * as Effect from "effect/Effect"
import * as Schema from "effect/Schema"
import type * as Scope from "effect/Scope"
import * as Stream from "effect/Stream"
import { attempt, attemptAsync } from "../../base/attempt.js"
import { type HopwiseError, InputError, quote } from "../../base/errors.js"
import { sha256 } from "../../base/files.js"
import { VERSION } from "../../base/version.js"
import { inFile } from "../../formats/bytes/source.js"
import { at, located } from "../../formats/faults.js"
import { readLines } from "../../formats/lists/lines.js"
import { type NodeList as ListedNodes, nodeList, nodeListRemedy } from "../../formats/lists/nodes.js"
import type { Column } from "../../formats/writers/tidy.js"
import { eliminate } from "../../metric/search/elimination.js"
import { startStage } from "../../pipeline/progress.js"
import type { Store } from "../../tables/store.js"
import { openForScope } from "../scoped.js"
import { openCrew } from "./crew.js"
import { LookUp } from "./look-up.js"
import { blockRows, cutMatrix, type MatrixBlock, type Side } from "./matrix-rows.js"
import { type BulkOptions, type BulkSummary, checkBulkOptions, List, type NodeList } from "./options.js"
import { ENDS, outputOf, sendRows, withKept } from "./output.js"
import { writeResumably } from "./resumable.js"

/** The sources and destinations of a matrix, and where its rows go. */
export interface MatrixOptions extends BulkOptions {
  readonly from: NodeList
  /** By default the same as `from`. */
  readonly to?: NodeList | undefined
}

/** A matrix's size, and what was written. */
export interface MatrixSummary extends BulkSummary {
  readonly sources: number
  readonly targets: number
  /** The rows that an interrupted run had written. */
  readonly resumedRows: number
}

const STAGE = "matrix"
const COLUMNS: ReadonlyArray<Column> = [...ENDS, { name: "distance", type: "number", nullable: true }]

export const matrix = Effect.fnUntraced(function* (
  dir: string,
  options: MatrixOptions,
): Effect.fn.Return<MatrixSummary, HopwiseError, Scope.Scope> {
  yield* attempt(() => checkBulkOptions(STAGE, { from: List, to: Schema.optional(List) }, options))
  const store = yield* openForScope(dir)
  const output = yield* attemptAsync((signal) =>
    outputOf(options, { store, lists: [options.from, options.to], headings: [COLUMNS] }, signal),
  )
  const lookUp = new LookUp(store, options)
  const side = (list: NodeList, flag: string): Effect.Effect<Side & { columns: ListedNodes["others"] }, HopwiseError> =>
    attemptAsync((signal) => readSide(list, flag, store, lookUp, { ...options, signal }))
  const from = yield* side(options.from, "--from")
  const to = options.to === undefined || options.to === options.from ? from : yield* side(options.to, "--to")
  const columns = withKept(withKept(COLUMNS, from.columns, "from_"), to.columns, "to_")
  const input = { sources: from.nodes.length, targets: to.nodes.length, ...lookUp.conclude() }

  const { onProgress = () => {} } = options
  const finish = startStage(onProgress, STAGE)
  const crew = yield* openCrew(store, options.workers, () => eliminate(store.graph, { across: true }))
  const { count, block } = cutMatrix({ from, to })
  let reused = 0
  const eachBlock = <T>(
    first: number,
    work: (block: MatrixBlock) => Effect.Effect<T, HopwiseError>,
  ): Stream.Stream<T, HopwiseError> => {
    let done = first
    reused = first
    const advance = Effect.sync(() =>
      onProgress({ _tag: "StageAdvanced", stage: STAGE, done: ++done, total: count, reused }),
    )
    const indexes = first < count ? Stream.range(first, count - 1) : Stream.empty
    return Stream.tap(
      Stream.mapEffect(indexes, (index) => work(block(index)), { concurrency: crew.concurrency }),
      () => advance,
    )
  }
  if ("onRow" in output) {
    const rows = eachBlock(0, (block) =>
      Effect.map(crew.ask("matrix", { sources: block.from.nodes, targets: block.to.nodes }), (found) =>
        blockRows(block, found),
      ),
    )
    const written = yield* sendRows(output, () => columns, rows)
    finish(count)
    return { ...written, resumedRows: 0, ...input }
  }
  const table = { columns, format: output.format }
  const sides = [from, to].flatMap(({ names, kept }) => [
    `${names.length}`,
    ...names.map((name, at) => JSON.stringify([name, kept[at]])),
  ])
  const key = sha256([VERSION, store.manifest.graph.sha256, JSON.stringify(table), ...sides])
  const written = yield* writeResumably(output, columns, key, (first) =>
    eachBlock(first, (block) => crew.ask("matrixBatch", { block, table })),
  )
  finish(count, reused)
  return { ...written, ...input, warnings: [...input.warnings, ...written.warnings] }
}, Effect.scoped)

async function readSide(
  list: NodeList,
  flag: string,
  { graph }: Store,
  lookUp: LookUp,
  { encoding, keepColumns, signal }: BulkOptions & { signal: AbortSignal },
): Promise<Side & { columns: ListedNodes["others"] }> {
  const remedy = nodeListRemedy(flag)
  const lines = typeof list === "string" && (await readLines(list, ["node"], { encoding, signal, remedy }))
  const { others, entries } = lines ? nodeList(lines, graph.names) : await fromMemory(list)
  if (lines && lines.lines.length === 0)
    throw new InputError({ message: `${quote(String(list), 400)} lists no nodes.`, remedy })
  if (lines) lookUp.warnings.push(...lines.warnings)
  const names = entries.map(({ name }) => name).map(lookUp.namesOf(list))
  const nodes = Int32Array.from(entries, ({ place }, index) => {
    try {
      const node = lookUp.node(names[index])
      if (node < 0) lookUp.miss(names[index], place)
      return node
    } catch (error) {
      throw lines ? inFile(String(list), at(place, error)) : located(flag.slice(2), at(place, error))
    }
  })
  const keeps = keepColumns && others.length > 0
  return { nodes, names, kept: keeps ? entries.map((entry) => entry.others) : [], columns: keeps ? others : [] }
}

async function fromMemory(list: NodeList): Promise<ListedNodes> {
  const entries: Array<ListedNodes["entries"][number]> = []
  for await (const name of list) entries.push({ name: String(name), place: `item ${entries.length + 1}`, others: [] })
  return { others: [], entries }
}
