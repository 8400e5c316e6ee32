/** Collects what the page shows, from one build or from a comparison's. */
import { basename, join, resolve } from "node:path"
import { gzipSync } from "node:zlib"
import * as Effect from "effect/Effect"
import { accumulate } from "../base/arrays.js"
import { attempt } from "../base/attempt.js"
import { type HopwiseError, quote, UsageError } from "../base/errors.js"
import { schemeLabel } from "../base/format.js"
import { VERSION } from "../base/version.js"
import { fullTable } from "../builder/full-table.js"
import { type Comparison, type Result, readComparison } from "../compare/comparison.js"
import { measure, readRunTimes } from "../compare/measure.js"
import { componentCount } from "../graph/graph.js"
import { studyTraffic } from "../query/bulk/traffic.js"
import { openStore } from "../query/tables.js"
import { DEFAULT_PAIRS, type VerifyOptions } from "../query/verify/verify.js"
import { joinChunks, packBundle } from "../tables/codecs/bundle.js"
import { encodeTable } from "../tables/envelope.js"
import { type Manifest, readManifest } from "../tables/manifest.js"
import type { Store } from "../tables/store.js"
import type { ArcLoads, BuildData, Drawing, PackedTables, PageData } from "./data.js"
import { drawingOf } from "./positions.js"

/** Beyond these a drawing is slow, and shows nothing. */
const MOST_NODES = 7000
const MOST_EDGES = 40_000
/** What the browser unpacks for one build, and what the file holds for all. */
const MOST_TABLE_BYTES = 64 << 20
const MOST_PACKED_BYTES = 24 << 20
const SIZE_RANKS = 400

export const gather = Effect.fnUntraced(function* (
  dir: string,
  options: VerifyOptions,
): Effect.fn.Return<PageData, HopwiseError> {
  const comparison = yield* attempt(() => readComparison(dir))
  if (comparison) return yield* ofComparison(dir, comparison, options)
  const build = yield* withTraffic(dir, yield* measure(dir, options), options)
  const shown = yield* attempt(() => ofBuilds([build]))
  return { title: basename(resolve(dir)), ...shown, skipped: [], limits: null, recommendation: null }
})

const ofComparison = Effect.fnUntraced(function* (
  dir: string,
  { complete, graph, pairs, results, skipped, limits, recommendation }: Comparison,
  { workers }: VerifyOptions,
): Effect.fn.Return<PageData, HopwiseError> {
  if (!complete || results.length === 0) {
    const message = `The comparison in ${quote(dir, 400)} ${complete ? "built no scheme" : "is not finished"}.`
    const remedy = complete ? "Compare again with wider limits." : "Run its compare command again to resume it."
    return yield* Effect.fail(new UsageError({ message, remedy }))
  }
  const builds = yield* Effect.forEach(results, (result) =>
    withTraffic(join(dir, result.dir), result, { pairs, workers }),
  )
  return {
    title: graph.name,
    ...(yield* attempt(() => ofBuilds(builds))),
    skipped: skipped.map(({ scheme, params, reason }) => ({ label: schemeLabel(scheme, params), reason })),
    limits,
    recommendation,
  }
})

type Measured = { readonly dir: string; readonly result: Result & Pick<BuildData, "traffic" | "loads"> }

const isDrawn = ({ nodes, edges }: Manifest): boolean => nodes <= MOST_NODES && edges <= MOST_EDGES

/** The sample is the one that `measure` took. */
const withTraffic = Effect.fnUntraced(function* (
  dir: string,
  result: Result,
  { pairs = DEFAULT_PAIRS, seed, workers }: VerifyOptions,
): Effect.fn.Return<Measured, HopwiseError> {
  if (!result.ok) return { dir, result: { ...result, traffic: null, loads: null } }
  const { summary, sums } = yield* studyTraffic(dir, { pairs, seed, workers })
  const drawn = isDrawn(yield* attempt(() => readManifest(dir)))
  const loads = drawn ? pack({ load: sums.load, shortestLoad: sums.shortestLoad }) : null
  return { dir, result: { ...result, load: summary.load, shortestLoad: summary.shortestLoad, traffic: summary, loads } }
})

function withStore<T>(dir: string, use: (store: Store) => T): T {
  const store = openStore(dir)
  try {
    return use(store)
  } finally {
    store.close()
  }
}

function ofBuilds(
  measured: ReadonlyArray<Measured>,
): Omit<PageData, "title" | "skipped" | "limits" | "recommendation"> {
  const { graph, manifest } = withStore(measured[0].dir, (store) => store)
  const drawn = isDrawn(manifest)
  const builds = new Array<BuildData>(measured.length)
  let room = drawn ? MOST_PACKED_BYTES : 0
  // The smallest tables get the room first.
  for (const [at, { dir, result }] of [...measured.entries()].sort(
    ([, a], [, b]) => a.result.bytes.mean - b.result.bytes.mean,
  )) {
    builds[at] = withStore(dir, (store) => describeBuild(store, result, room))
    room -= builds[at].tables?.length ?? 0
  }
  return {
    directed: graph.directed ?? false,
    nodes: graph.nodeCount,
    edges: graph.edgeCount,
    components: componentCount(graph),
    fullTable: { label: fullTable(graph, "label"), name: fullTable(graph, "name") },
    builds,
    drawing: drawn ? pack(drawingOf(graph)) : null,
    version: VERSION,
  }
}

function describeBuild(store: Store, result: Measured["result"], room: number): BuildData {
  const sorted = store.tables.column("tableBytes").sort()
  const fits = room > 0 && result.bytes.mean * sorted.length <= MOST_TABLE_BYTES
  const tables = fits ? pack(packTables(store)) : null
  return {
    ...result,
    label: schemeLabel(result.scheme, result.params),
    notes: store.manifest.notes,
    sizes: Array.from(
      { length: SIZE_RANKS + 1 },
      (_, rank) => sorted[Math.round((rank * (sorted.length - 1)) / SIZE_RANKS)],
    ),
    stages: (readRunTimes(store.dir)?.stages ?? []).map(({ stage, seconds }) => ({ stage, seconds })),
    tables: tables !== null && tables.length <= room ? tables : null,
  }
}

function packTables(store: Store): PackedTables {
  const pieces: Uint8Array[] = []
  for (let node = 0; node < store.graph.nodeCount; node++)
    pieces.push(encodeTable(store.table(node)), store.address(node))
  return { bytes: joinChunks(pieces), start: accumulate(Uint32Array.from([0, ...pieces.map(({ length }) => length)])) }
}

const pack = (data: Drawing | PackedTables | ArcLoads): string =>
  gzipSync(joinChunks(packBundle(data))).toString("base64")
