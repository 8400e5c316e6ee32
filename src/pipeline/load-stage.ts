/** The first stage of every build: from the user's input to a graph in shared memory. */

import * as Effect from "effect/Effect"
import { attempt, attemptAsync } from "../base/attempt.js"
import type { HopwiseError } from "../base/errors.js"
import { sha256, sharedBytes } from "../base/files.js"
import type { Graph } from "../graph/graph.js"
import { joinChunks } from "../tables/codecs/bundle.js"
import { graphFile } from "../tables/file-names.js"
import { packGraph, unpackGraph } from "../tables/graph-file.js"
import type { Facts, Provenance } from "../tables/provenance.js"
import { readStored, type StoredFile } from "../tables/stored-file.js"
import type { Journal } from "./directory/journal.js"
import { type ProgressListener, startStage } from "./progress.js"
import { countShard, describeStage, inStageSpan } from "./telemetry.js"

export interface GraphSource {
  /** Changes whenever reading the source again might give another graph. Null if that can't be known. */
  readonly fingerprint: string | null
  load(
    signal: AbortSignal,
    onProgress: (done: number, total: number | undefined) => void,
  ): Promise<{
    readonly graph: Graph
    readonly warnings: ReadonlyArray<string>
    readonly detected?: object | undefined
  }>
  /** What run.json is to say of the source, given what loading it detected. */
  describe?(detected: Facts | null): Omit<Provenance, "out">
}

interface SharedGraph {
  readonly graph: Graph
  /** The content of the graph's file, which `graph` is a view of. */
  readonly bytes: Uint8Array
  readonly file: StoredFile
  readonly warnings: ReadonlyArray<string>
  readonly detected: Facts | undefined
  /** It came from the directory, not from the source. */
  readonly reused: boolean
}

const STAGE = "load"

/** An unfinished build's graph is kept if the source has not changed. */
export function loadStage(
  source: GraphSource,
  report: ProgressListener,
  unfinished?: { readonly dir: string; readonly journal: Journal },
): Effect.Effect<SharedGraph, HopwiseError> {
  const unchanged = source.fingerprint !== null && unfinished?.journal.fingerprint === source.fingerprint
  const fresh = read(source, report)
  const stage = Effect.gen(function* () {
    const finish = startStage(report, STAGE)
    const loaded = yield* unchanged ? Effect.catch(reuse(unfinished.dir, unfinished.journal), () => fresh) : fresh
    for (const message of loaded.warnings) report({ _tag: "Warning", message })
    finish(1, Number(loaded.reused))
    const shard = { reused: loaded.reused, bytes: loaded.reused ? 0 : loaded.bytes.length }
    yield* countShard(shard)
    yield* describeStage(STAGE, [shard])
    return loaded
  })
  return inStageSpan(STAGE, stage)
}

const reuse = (dir: string, journal: Journal): Effect.Effect<SharedGraph, HopwiseError> =>
  attempt(() => {
    const bytes = readStored(dir, journal.graph)
    const { graph: file, loadWarnings: warnings, detected } = journal
    return { graph: unpackGraph(bytes), bytes, file, warnings, detected, reused: true }
  })

const read = (source: GraphSource, report: ProgressListener): Effect.Effect<SharedGraph, HopwiseError> =>
  attemptAsync(async (signal) => {
    const { graph, warnings, detected } = await source.load(signal, (done, total) =>
      report({ _tag: "StageAdvanced", stage: STAGE, done, total: total ?? null, reused: 0 }),
    )
    const bytes = joinChunks(packGraph(graph), sharedBytes)
    const digest = sha256([bytes])
    const file = { path: graphFile(digest), bytes: bytes.length, sha256: digest }
    return { graph: unpackGraph(bytes), bytes, file, warnings, detected: detected && { ...detected }, reused: false }
  })
