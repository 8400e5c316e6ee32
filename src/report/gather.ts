/** Collects what the page shows, from the builds that it is about. */
import { gzipSync } from "node:zlib"
import * as Effect from "effect/Effect"
import { accumulate } from "../base/arrays.js"
import { attempt } from "../base/attempt.js"
import type { HopwiseError } from "../base/errors.js"
import { schemeLabel } from "../base/format.js"
import { VERSION } from "../base/version.js"
import { fullTable } from "../builder/full-table.js"
import type { Result } from "../compare/comparison.js"
import { readRunTimes } from "../compare/measure.js"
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
import { subjectOf } from "./subject.js"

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
): Effect.fn.Return<PageData & { readonly warnings: ReadonlyArray<string> }, HopwiseError> {
  const { builds, sampling, ...facts } = yield* subjectOf(dir, options)
  const measured = yield* Effect.forEach(builds, (build) => withTraffic(build.dir, build.result, sampling))
  return { ...facts, ...(yield* attempt(() => ofBuilds(measured))) }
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
  const isShared = (label: string): boolean => builds.filter((build) => build.label === label).length > 1
  return {
    directed: graph.directed ?? false,
    nodes: graph.nodeCount,
    edges: graph.edgeCount,
    components: componentCount(graph),
    fullTable: { label: fullTable(graph, "label"), name: fullTable(graph, "name") },
    builds: builds.map((build) =>
      isShared(build.label) ? { ...build, label: `${build.label} in ${build.dir}` } : build,
    ),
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
