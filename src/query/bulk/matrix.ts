/** Exact distances from one list of nodes to another. Only the graph of a build is used, so any scheme's will do. */
import * as Effect from "effect/Effect"
import * as Schema from "effect/Schema"
import type * as Scope from "effect/Scope"
import * as Stream from "effect/Stream"
import { attempt, attemptAsync } from "../../base/attempt.js"
import type { HopwiseError } from "../../base/errors.js"
import { sha256 } from "../../base/files.js"
import { VERSION } from "../../base/version.js"
import { inFile } from "../../formats/bytes/source.js"
import { at, located } from "../../formats/faults.js"
import { type NodeList as ListedNodes, type NodeListOptions, readNodeList } from "../../formats/lists/nodes.js"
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
  /** The column of the nodes, where it is not named like node: a name, or a number from 1. Of two, one is for each list. */
  readonly node?: string | ReadonlyArray<string> | undefined
  /** Which file of an archive or a folder to read, or which sheet of a workbook. Of two, one is for each list. */
  readonly member?: string | ReadonlyArray<string> | undefined
}

/** A matrix's size, and what was written. */
export interface MatrixSummary extends BulkSummary {
  readonly sources: number
  readonly targets: number
  /** The rows that an interrupted run had written. */
  readonly resumedRows: number
}

const STAGE = "matrix"
const ForEachList = Schema.optional(
  Schema.Union([Schema.String, Schema.Array(Schema.String).check(Schema.isMaxLength(2))]),
)
const SETTINGS = { from: List, to: Schema.optional(List), node: ForEachList, member: ForEachList }
const COLUMNS: ReadonlyArray<Column> = [...ENDS, { name: "distance", type: "number", nullable: true }]

export const matrix = Effect.fnUntraced(function* (
  dir: string,
  options: MatrixOptions,
): Effect.fn.Return<MatrixSummary, HopwiseError, Scope.Scope> {
  yield* attempt(() => checkBulkOptions(STAGE, SETTINGS, options))
  const store = yield* openForScope(dir)
  const output = yield* attemptAsync((signal) =>
    outputOf(options, { store, lists: [options.from, options.to], headings: [COLUMNS] }, signal),
  )
  const lookUp = new LookUp(store, options)
  const [nodes, members] = [options.node, options.member].map((given) => [given ?? []].flat())
  const lists = [options.from, options.to ?? options.from]
  const areTwo = lists[0] !== lists[1] || nodes.length > 1 || members.length > 1
  const side = (end: 0 | 1): Effect.Effect<ListedSide, HopwiseError> =>
    attemptAsync((signal) =>
      readSide(lists[end], store, lookUp, {
        ...{
          flag: end === 0 ? "--from" : "--to",
          encoding: options.encoding,
          keepColumns: options.keepColumns,
          signal,
        },
        ...{ node: nodes[end] ?? nodes[0], isNodeShared: areTwo && nodes.length < 2 },
        ...{ member: members[end] ?? members[0], isMemberShared: areTwo && members.length < 2 },
      }),
    )
  const from = yield* side(0)
  const to = areTwo ? yield* side(1) : from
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

type ListedSide = Side & { readonly columns: ListedNodes["others"] }

async function readSide(
  list: NodeList,
  { graph }: Store,
  lookUp: LookUp,
  options: NodeListOptions,
): Promise<ListedSide> {
  const isFile = typeof list === "string"
  const { others, entries, warnings } = isFile
    ? (await readNodeList(list, options))(graph.names)
    : await fromMemory(list)
  lookUp.warnings.push(...warnings)
  const names = entries.map(({ name }) => name).map(lookUp.namesOf(list))
  const nodes = Int32Array.from(entries, ({ place }, index) => {
    try {
      const node = lookUp.node(names[index])
      if (node < 0) lookUp.miss(names[index], place)
      return node
    } catch (error) {
      throw isFile ? inFile(list, at(place, error)) : located(options.flag.slice(2), at(place, error))
    }
  })
  return { nodes, names, kept: others.length > 0 ? entries.map((entry) => entry.others) : [], columns: others }
}

async function fromMemory(list: NodeList): Promise<ListedNodes> {
  const entries: Array<ListedNodes["entries"][number]> = []
  for await (const name of list) entries.push({ name: String(name), place: `item ${entries.length + 1}`, others: [] })
  return { others: [], entries, warnings: [] }
}
