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
import { openStore } from "../query/tables.js"
import type { VerifyOptions } from "../query/verify/verify.js"
import { joinChunks, packBundle } from "../tables/codecs/bundle.js"
import { encodeTable } from "../tables/envelope.js"
import type { Store } from "../tables/store.js"
import type { BuildData, Drawing, PackedTables, PageData } from "./data.js"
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
  if (comparison) return yield* attempt(() => ofComparison(dir, comparison))
  const result = yield* measure(dir, options)
  const shown = yield* attempt(() => ofBuilds([[dir, result]]))
  return { title: basename(resolve(dir)), ...shown, skipped: [], limits: null, recommendation: null }
})

function ofComparison(
  dir: string,
  { complete, graph, results, skipped, limits, recommendation }: Comparison,
): PageData {
  if (!complete || results.length === 0) {
    throw new UsageError({
      message: `The comparison in ${quote(dir, 400)} ${complete ? "built no scheme" : "is not finished"}.`,
      remedy: complete ? "Compare again with wider limits." : "Run its compare command again to resume it.",
    })
  }
  return {
    title: graph.name,
    ...ofBuilds(results.map((result) => [join(dir, result.dir), result])),
    skipped: skipped.map(({ scheme, params, reason }) => ({ label: schemeLabel(scheme, params), reason })),
    limits,
    recommendation,
  }
}

function withStore<T>(dir: string, use: (store: Store) => T): T {
  const store = openStore(dir)
  try {
    return use(store)
  } finally {
    store.close()
  }
}

function ofBuilds(
  measured: Array<[dir: string, result: Result]>,
): Omit<PageData, "title" | "skipped" | "limits" | "recommendation"> {
  const graph = withStore(measured[0][0], (store) => store.graph)
  const drawn = graph.nodeCount <= MOST_NODES && graph.edgeCount <= MOST_EDGES
  const builds = new Array<BuildData>(measured.length)
  let room = drawn ? MOST_PACKED_BYTES : 0
  // The smallest tables get the room first.
  for (const [at, [dir, result]] of [...measured.entries()].sort(([, a], [, b]) => a[1].bytes.mean - b[1].bytes.mean)) {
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

function describeBuild(store: Store, result: Result, room: number): BuildData {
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

const pack = (data: Drawing | PackedTables): string => gzipSync(joinChunks(packBundle(data))).toString("base64")
