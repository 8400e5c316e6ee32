/** Checks every file's checksum, then forwards packets from the stored bytes, in parallel, against exact distances. */

import * as Effect from "effect/Effect"
import * as Schema from "effect/Schema"
import type * as Scope from "effect/Scope"
import { attempt } from "../../base/attempt.js"
import { decodeOptions } from "../../base/decode.js"
import type { HopwiseError } from "../../base/errors.js"
import { usableCores } from "../../base/machine.js"
import { Workers } from "../../builder/options.js"
import { components } from "../../graph/graph.js"
import { shardRange } from "../../pipeline/blocks.js"
import { filesOf } from "../../pipeline/directory/claim.js"
import { startStage, type Watchable } from "../../pipeline/progress.js"
import { type Manifest, readManifest } from "../../tables/manifest.js"
import { Store } from "../../tables/store.js"
import { openPool } from "../../workers/pool.js"
import { addTally, emptyTally, type Failure, type Tally } from "./tally.js"
import type { Check } from "./worker.js"

export const DEFAULT_PAIRS = 5000
/** Each target costs a full search, so a large sample takes more sources for each. */
const MOST_TARGETS = 2000
const SOURCES_PER_TARGET = 50
const SHARDS = 64

export const PairCount = Schema.Union([Schema.Literal("all"), Schema.Int.check(Schema.isGreaterThanOrEqualTo(0))])

const Settings = Schema.Struct({
  pairs: Schema.optional(PairCount),
  seed: Schema.optional(Schema.String),
  workers: Schema.optional(Workers),
})

/** How many packets to send, which, and on how many threads. */
export type VerifyOptions = typeof Settings.Type & Watchable

/** What the checksums and the packets showed. */
export interface Verification {
  /** Every packet arrived within its promise, and every one without a path was turned away. */
  readonly ok: boolean
  readonly files: number
  /** Connected pairs tried. */
  readonly pairs: number
  readonly delivered: number
  /** Pairs in different components, tried besides. */
  readonly disconnected: number
  /** `mean` is over uniform pairs, `nearMean` over the near ones (null if there were none), `max` over both. */
  readonly stretch: { readonly mean: number; readonly nearMean: number | null; readonly max: number }
  readonly directed: boolean
  /** In a directed graph `stretch` is one way. This is that of there and back, which `stretchBound` bounds; else null. */
  readonly roundTripStretch: { readonly mean: number; readonly max: number } | null
  readonly stretchBound: number
  /** Uniform pairs by their stretch, rounded up to a hundredth. */
  readonly histogram: ReadonlyArray<readonly [stretch: number, pairs: number]>
  readonly maxHeaderBytes: number
  readonly maxAddressBytes: number
  readonly failed: number
  /** The first ten. */
  readonly failures: ReadonlyArray<Failure>
}

/** Damage is a DamagedError; a broken promise is a result with `ok: false`. */
export const verify = Effect.fnUntraced(function* (
  dir: string,
  { onProgress = () => {}, ...rest }: VerifyOptions = {},
): Effect.fn.Return<Verification, HopwiseError, Scope.Scope> {
  const {
    pairs = DEFAULT_PAIRS,
    seed = "",
    workers = usableCores(),
  } = yield* attempt(() => decodeOptions("verify", Settings, rest))
  const manifest = yield* attempt(() => readManifest(dir))
  const pool = yield* openPool<Check, Tally>("query/verify/worker.js", workers)
  const store = yield* attempt(() => Store.open(dir, manifest))

  const runAll = Effect.fnUntraced(function* (stage: string, checks: Check[]) {
    let done = 0
    const advance = Effect.sync(() =>
      onProgress({ _tag: "StageAdvanced", stage, done: ++done, total: checks.length, reused: 0 }),
    )
    const finish = startStage(onProgress, stage)
    const tallies = yield* Effect.forEach(checks, (check) => Effect.tap(pool(check), advance), {
      concurrency: workers + 1,
    })
    finish(checks.length)
    return tallies.reduce(addTally, emptyTally())
  })

  const files = filesOf(manifest)
  yield* runAll(
    "checksums",
    evenly(files.length, SHARDS).map(({ start, end }) => ({ _tag: "Files", dir, files: files.slice(start, end) })),
  )
  const tally = yield* runAll("packets", packetChecks(store, pairs, seed))
  return conclude(tally, files.length, manifest)
}, Effect.scoped)

function evenly(items: number, parts: number): Array<{ start: number; end: number }> {
  const count = Math.min(items, parts)
  return Array.from({ length: count }, (_, part) => shardRange(items, count, part))
}

function packetChecks({ graph, handle: store }: Store, pairs: number | "all", seed: string): Check[] {
  let connected = 0
  for (const { start, end } of components(graph)) connected += (end - start) * (end - start - 1)
  if (pairs === "all" || (connected <= pairs && graph.nodeCount ** 2 <= 4 * pairs)) {
    return evenly(graph.nodeCount, Math.max(SHARDS, graph.nodeCount >> 4)).map((targets) => ({
      _tag: "AllPairs",
      store,
      targets,
    }))
  }
  const targets = connected === 0 ? 0 : Math.min(MOST_TARGETS, Math.ceil(pairs / SOURCES_PER_TARGET))
  return evenly(pairs, targets).map(({ start, end }, index) => ({
    _tag: "Sample",
    store,
    seed,
    index,
    pairs: end - start,
  }))
}

const conclude = (tally: Tally, files: number, { stretchBound, directed }: Manifest): Verification => ({
  ok: tally.failed === 0,
  files,
  pairs: tally.pairs,
  delivered: tally.delivered,
  disconnected: tally.disconnected,
  stretch: {
    mean: tally.uniform.count > 0 ? tally.uniform.sum / tally.uniform.count : 1,
    nearMean: tally.near.count > 0 ? tally.near.sum / tally.near.count : null,
    max: tally.maxStretch,
  },
  directed: directed ?? false,
  roundTripStretch: directed
    ? { mean: tally.uniform.count > 0 ? tally.roundTrip.sum / tally.uniform.count : 1, max: tally.roundTrip.max }
    : null,
  stretchBound,
  histogram: [...tally.histogram].sort(([a], [b]) => a - b).map(([bin, count]) => [bin / 100, count]),
  maxHeaderBytes: tally.maxHeaderBytes,
  maxAddressBytes: tally.maxAddressBytes,
  failed: tally.failed,
  failures: tally.failures,
})
