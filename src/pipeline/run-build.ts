/** A whole build: claim the directory, load the graph, run the plan, publish. Running it again is the resume. */
import { join, resolve } from "node:path"
import * as Effect from "effect/Effect"
import type * as Scope from "effect/Scope"
import { attempt, attemptAsync } from "../base/attempt.js"
import type { HopwiseError } from "../base/errors.js"
import { writeDurably } from "../base/files.js"
import type { Graph } from "../graph/graph.js"
import type { Manifest } from "../tables/manifest.js"
import { isIntact } from "../tables/stored-file.js"
import { claimDirectory, differences, filesOf, type Identity, refuseOther, sweep } from "./directory.js"
import type { Executor } from "./executor.js"
import { type Stages, writeJournal, writeStages } from "./journal.js"
import { type GraphSource, loadStage } from "./load-stage.js"
import { type Report, type StageTime, stopwatch } from "./progress.js"
import { publish, type RunRecord } from "./publish.js"
import { runPlan } from "./schedule.js"
import type { Plan } from "./stage.js"
import type { Recipe } from "./task.js"

export interface BuildRequest {
  readonly out: string
  readonly source: GraphSource
  readonly force: boolean
  readonly report: Report
  /** Settles the parameters for the graph, or throws if the scheme does not apply to it. */
  recipeFor(graph: Graph): Omit<Recipe, "graph">
  planOf(recipe: Recipe): Promise<Plan>
}

export interface Built extends RunRecord {
  readonly manifest: Manifest
  readonly graph: Graph
  /** The directory already held this build, whole. */
  readonly alreadyComplete: boolean
}

export const runBuild = Effect.fnUntraced(function* (
  request: BuildRequest,
): Effect.fn.Return<Built, HopwiseError, Executor | Scope.Scope> {
  const dir = resolve(request.out)
  const { report, record } = recording(request.report)
  const { finished, unfinished } = yield* claimDirectory(dir, request.force)
  const { graph, bytes, file, warnings, reused } = yield* loadStage(dir, request.source, unfinished, report)
  const recipe: Recipe = { ...(yield* attempt(() => request.recipeFor(graph))), graph: file }
  const identity: Identity = { ...recipe, nodes: graph.nodeCount, edges: graph.edgeCount }

  if (!request.force) {
    // An interrupted replacement resumes without --force: the user has already asked for it.
    const resuming = unfinished !== undefined && differences(unfinished, identity).length === 0
    const other = resuming ? undefined : (unfinished ?? finished)
    if (other) yield* attempt(() => refuseOther(dir, other, identity))
    if (finished && (yield* attempt(() => isComplete(dir, finished, identity, report)))) {
      yield* attempt(() => sweep(dir, finished))
      return { ...record(), manifest: finished, graph, alreadyComplete: true }
    }
  }

  yield* attempt(() => {
    writeJournal(dir, { ...identity, fingerprint: request.source.fingerprint, loadWarnings: warnings })
    if (!reused) writeDurably(join(dir, file.path), [bytes])
  })
  const plan = yield* attemptAsync(() => request.planOf(recipe))
  const outcome = yield* runPlan({ dir, recipe, plan, graphBytes: bytes, report, announce: announcer(dir) })
  const manifest = yield* attempt(() => publish(dir, recipe, graph, outcome, record()))
  return { ...record(), manifest, graph, alreadyComplete: false }
}, Effect.scoped)

function isComplete(dir: string, finished: Manifest, wanted: Identity, report: Report): boolean {
  if (differences(finished, wanted).length > 0) return false
  const broken = filesOf(finished).find((file) => !isIntact(dir, file))
  if (broken)
    report({ _tag: "Warning", message: `${broken.path} is damaged or missing, so the tables are built again.` })
  return !broken
}

/** Passes events on, and keeps what run.json needs of them. */
function recording(listener: Report): { report: Report; record(): RunRecord } {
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

function announcer(dir: string): (stage: string, ref: { key: string; shards: number }) => void {
  let stages: Stages = []
  return (stage, { key, shards }) => {
    stages = [...stages, { stage, key, shards }]
    writeStages(dir, stages)
  }
}
