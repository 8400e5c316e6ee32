/** What has changed from one finished build to another, of any schemes and graphs. */

import * as Effect from "effect/Effect"
import * as Schema from "effect/Schema"
import type * as Scope from "effect/Scope"
import { attempt } from "../../base/attempt.js"
import { decodeOptions } from "../../base/decode.js"
import type { HopwiseError } from "../../base/errors.js"
import { usableCores } from "../../base/machine.js"
import { Workers } from "../../builder/options.js"
import { type GraphChanges, graphChanges, matchNodes } from "../../graph/changes.js"
import { Blocks } from "../../pipeline/blocks.js"
import { type ProgressEvent, startStage } from "../../pipeline/progress.js"
import { openPool } from "../../workers/pool.js"
import { openStore } from "../tables.js"
import type { CountRequest, Counts } from "./worker.js"

const Settings = Schema.Struct({ workers: Schema.optional(Workers) })

/** How many threads count the differences, and who hears of their progress. */
export type DiffOptions = typeof Settings.Type & { readonly onProgress?: ((event: ProgressEvent) => void) | undefined }

/** Nodes are the same if their names are. */
export interface Diff extends GraphChanges {
  /** Those of the new build. */
  readonly nodes: number
  /** How many differ in their bytes, among the nodes that both builds have. */
  readonly addresses: number
  readonly tables: number
  /** Within those tables: the entries that were added, removed or altered. */
  readonly entries: number
}

const STAGE = "diff"

export const diff = Effect.fnUntraced(function* (
  oldDir: string,
  newDir: string,
  { onProgress = () => {}, ...rest }: DiffOptions = {},
): Effect.fn.Return<Diff, HopwiseError, Scope.Scope> {
  const { workers = usableCores() } = yield* attempt(() => decodeOptions("diff", Settings, rest))
  const pool = yield* openPool<CountRequest, Counts>("query/diff/worker.js", workers)
  const [old, store] = yield* attempt(() => [openStore(oldDir), openStore(newDir)])
  const blocks = new Blocks(store.graph.nodeCount, store.manifest.blockSize)
  let done = 0
  const advance = Effect.sync(() =>
    onProgress({ _tag: "StageAdvanced", stage: STAGE, done: ++done, total: blocks.count, reused: 0 }),
  )
  const finish = startStage(onProgress, STAGE)
  const counts = yield* Effect.forEach(
    blocks,
    (nodes) => Effect.tap(pool({ old: old.handle, store: store.handle, nodes }), advance),
    { concurrency: workers + 1 },
  )
  finish(blocks.count)
  const total = (what: keyof Counts): number => counts.reduce((sum, part) => sum + part[what], 0)
  return {
    nodes: store.graph.nodeCount,
    ...graphChanges(old.graph, store.graph, matchNodes(old.graph, store.graph)),
    addresses: total("addresses"),
    tables: total("tables"),
    entries: total("entries"),
  }
}, Effect.scoped)
