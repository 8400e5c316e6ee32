/** A whole build: claim the directory, load the graph, run the plan, publish. Running it again is the resume. */

import { join, resolve } from "node:path"
import * as Effect from "effect/Effect"
import type * as Scope from "effect/Scope"
import { attempt, attemptAsync } from "../base/attempt.js"
import { writeDurably } from "../base/durable.js"
import type { HopwiseError } from "../base/errors.js"
import { makeFolder } from "../base/files.js"
import { realPath, requireFolderName } from "../base/paths.js"
import { lacksOnlyGrain } from "../graph/changes.js"
import type { Graph } from "../graph/graph.js"
import { unpackGraph } from "../tables/graph-file.js"
import type { Manifest } from "../tables/manifest.js"
import { readProvenance, recordAlso } from "../tables/provenance.js"
import type { StoreHandle } from "../tables/store.js"
import { isIntact, readStored } from "../tables/stored-file.js"
import { stageFolder } from "./directory/checkpoint.js"
import {
  claimDirectory,
  differences,
  filesOf,
  type Identity,
  refuseOther,
  requireReplaceable,
} from "./directory/claim.js"
import { cleanUp, detachFolders, removeDrafts } from "./directory/clean-up.js"
import { type Stages, writeJournal, writeStages } from "./directory/journal.js"
import type { Lock } from "./directory/lock.js"
import { publish, type RunRecord } from "./directory/publish.js"
import type { Executor } from "./executor.js"
import { type GraphSource, loadStage } from "./load-stage.js"
import { type ProgressListener, type StageTime, stopwatch } from "./progress.js"
import { runPlan } from "./schedule.js"
import type { Plan } from "./stage.js"
import type { Recipe, StageRef } from "./task.js"
import { describeRecipe, describeResult, inBuildSpan } from "./telemetry.js"

interface BuildRequest {
  readonly out: string
  readonly source: GraphSource
  /** The build that a rebuild starts from. The source's graph has inherited from it, and the recipe names it. */
  readonly previous?: StoreHandle | undefined
  readonly force: boolean
  readonly report: ProgressListener
  /** Settles the parameters for the graph, or throws if the scheme does not apply to it. */
  recipeFor(graph: Graph, report: ProgressListener): Omit<Recipe, "graph">
  planOf(recipe: Recipe): Promise<Plan>
  /** Throws if the build can't fit the machine. It is asked before anything is written or removed. */
  admit?(graph: Graph, recipe: Recipe, report: ProgressListener, signal: AbortSignal): Promise<void>
}

export interface Built extends RunRecord {
  readonly manifest: Manifest
  readonly graph: Graph
  /** The directory already held this build, whole. */
  readonly alreadyComplete: boolean
}

export const runBuild = Effect.fnUntraced(
  function* (request: BuildRequest): Effect.fn.Return<Built, HopwiseError, Executor | Scope.Scope> {
    yield* attempt(() => requireFolderName(request.out))
    const dir = resolve(request.out)
    const { report, record } = recording(request.report)
    const claimed = yield* claimDirectory(dir, request.force)
    const { lock, found, finished, unfinished } = claimed
    const { graph, bytes, file, warnings, detected, reused } = yield* loadStage(
      request.source,
      report,
      unfinished && { dir, journal: unfinished },
    )
    const provenance = yield* attempt(() => request.source.describe?.(detected ?? null))
    const recipe: Recipe = { ...(yield* attempt(() => request.recipeFor(graph, report))), graph: file }
    const identity: Identity = { ...recipe, nodes: graph.nodeCount, edges: graph.edgeCount }
    yield* describeRecipe(recipe, graph)
    const resuming = unfinished !== undefined && differences(unfinished, identity).length === 0
    // An interrupted replacement resumes without --force: the user has already asked for it.
    const replacing =
      finished !== undefined &&
      ((resuming && [found, undefined].includes(unfinished.replaces)) ||
        (!unfinished && (yield* attempt(() => isOutdated(dir, finished, identity, graph, report)))))
    const published = finished ? filesOf(finished) : []

    if (!request.force) {
      if (finished && (yield* attempt(() => isComplete(dir, finished, identity, report)))) {
        if (unfinished && !resuming) report({ _tag: "Warning", message: REPLACEMENT_KEPT })
        else yield* attempt(() => cleanUp(dir, published))
        if (provenance) recordAlso(dir, provenance.input)
        yield* describeResult(finished, true)
        return { ...record(), manifest: finished, graph, alreadyComplete: true }
      }
      for (const other of replacing ? [] : [unfinished, finished])
        if (other) yield* attempt(() => refuseOther(dir, other, identity))
    }

    const guard = {
      force: request.force || (replacing && resuming),
      reads: () => provenance?.input.files.map(({ path }) => path) ?? [],
    }
    yield* attempt(() => requireReplaceable(dir, claimed, guard))
    yield* attemptAsync(async (signal) => request.admit?.(graph, recipe, report, signal))
    yield* attempt(() => {
      // Room first: the disk may be full of what an earlier run left.
      if (unfinished && !resuming) cleanUp(dir, [...published, file])
      else removeDrafts(dir)
      detachFolders(dir)
      writeJournal(dir, {
        ...identity,
        fingerprint: request.source.fingerprint,
        loadWarnings: warnings,
        detected,
        replaces: found,
      })
      if (!reused) writeDurably(join(dir, file.path), [bytes])
    })
    const plan = yield* attemptAsync(() => request.planOf(recipe))
    const run = { dir, recipe, plan, graphBytes: bytes, previous: request.previous }
    const outcome = yield* runPlan({ ...run, report, announce: announcer(dir, lock) }).pipe(
      // A stage that refuses its options would do so again, and its work must not stand in the way of better ones.
      Effect.tapErrorTag("UsageError", () => Effect.ignore(attempt(() => cleanUp(dir, published)))),
    )
    yield* attempt(lock.assertHeld)
    yield* attempt(() => requireReplaceable(dir, claimed, guard))
    const manifest = yield* attempt(() =>
      publish(dir, recipe, graph, outcome, { ...record(), out: realPath(dir), ...provenance }),
    )
    yield* describeResult(manifest, false)
    return { ...record(), manifest, graph, alreadyComplete: false }
  },
  Effect.scoped,
  inBuildSpan,
)

const REPLACEMENT_KEPT =
  "The directory also holds an unfinished replacement. Its own command resumes it; --force with this one discards it."

function isComplete(dir: string, finished: Manifest, wanted: Identity, report: ProgressListener): boolean {
  if (differences(finished, wanted).length > 0) return false
  const broken = filesOf(finished).find((file) => !isIntact(dir, file))
  if (broken)
    report({ _tag: "Warning", message: `${broken.path} is damaged or missing, so the tables are built again.` })
  return !broken
}

/** The same build by release 0.2.0, which recorded no input and whose lengths were wrong. It is replaced unasked. */
function isOutdated(
  dir: string,
  finished: Manifest,
  wanted: Identity,
  graph: Graph,
  report: ProgressListener,
): boolean {
  const isOtherwiseSame = differences({ ...finished, graph: wanted.graph }, wanted).length === 0
  if (!graph.grain || finished.graph.sha256 === wanted.graph.sha256 || !isOtherwiseSame || readProvenance(dir))
    return false
  if (!isIntact(dir, finished.graph) || !lacksOnlyGrain(unpackGraph(readStored(dir, finished.graph)), graph))
    return false
  report({
    _tag: "Warning",
    message: "These tables count each link of length 0 as a small length, so they are built again.",
  })
  return true
}

/** Passes events on, and keeps what run.json needs of them. */
function recording(listener: ProgressListener): { report: ProgressListener; record(): RunRecord } {
  const elapsed = stopwatch()
  const stages: StageTime[] = []
  const warnings: string[] = []
  return {
    report(event) {
      if (event._tag === "Warning") warnings.push(event.message)
      if (event._tag === "StageFinished") {
        const { _tag, ...time } = event
        stages.push(time)
      }
      listener(event)
    },
    record: () => ({ seconds: elapsed(), stages, warnings }),
  }
}

/** Only the holder of the lock makes a stage's folder, so a worker that is late finds none and can write nothing. */
function announcer(dir: string, lock: Lock): (stage: StageRef) => void {
  let stages: Stages = []
  return ({ name: stage, key, shards }) => {
    lock.assertHeld()
    makeFolder(stageFolder(dir, key))
    stages = [...stages, { stage, key, shards }]
    writeStages(dir, stages)
  }
}
