import { resolve } from "node:path"
import * as Effect from "effect/Effect"
import * as Layer from "effect/Layer"
import * as Option from "effect/Option"
import { attempt, attemptAsync } from "../base/attempt.js"
import type { HopwiseError } from "../base/errors.js"
import { budgetOf } from "../base/memory.js"
import { ownFile } from "../base/own-files.js"
import { requireDirectory } from "../formats/writers/endings.js"
import { Executor } from "../pipeline/executor.js"
import type { GraphSource } from "../pipeline/load-stage.js"
import type { ProgressListener, Watchable } from "../pipeline/progress.js"
import { runBuild } from "../pipeline/run-build.js"
import { planOf } from "../schemes/registry.js"
import { poolExecutor } from "../workers/executors.js"
import { SHARD_WORKER } from "../workers/shard-pool.js"
import { type GraphInput, graphSource } from "./graph-source.js"
import { checkSettings, type Settings } from "./options.js"
import { checkWhole, inheriting, openPrevious, requireApart } from "./previous.js"
import { readRecipe } from "./recipe.js"
import { checkDisk, withinBudget } from "./room.js"
import type { SchemeChoice } from "./scheme-choice.js"
import { type BuildSummary, boundWarnings, summarize } from "./summary.js"

/** What to build, and where. Only `graph` and `out` are needed. */
export interface BuildOptions<Id extends string = string>
  extends Omit<Settings, "scheme" | "params">,
    SchemeChoice<Id>,
    Watchable {
  /** The network: a file's path, a graphology graph, edges, or a graph to generate. */
  readonly graph: GraphInput
}

/**
 * Builds tables into `out`, or resumes doing so. It uses the Executor in its context, or else `queue`, or else a pool.
 * `known` stands in for reading the graph again.
 */
export const build = Effect.fnUntraced(function* (
  { graph, onProgress = () => {}, ...rest }: BuildOptions,
  known?: GraphSource,
): Effect.fn.Return<BuildSummary, HopwiseError> {
  const given = yield* attempt(() => checkSettings(rest))
  yield* attempt(() => requireDirectory(given.out, graph))
  // In a bundle this fails, before the directory is touched.
  yield* attempt(() => ownFile(SHARD_WORKER))
  const previous = yield* attempt(() =>
    given.previous === undefined ? undefined : openPrevious(given.previous, given),
  )
  const settings = previous?.settings ?? given
  const recipeFor = yield* attemptAsync((signal) => readRecipe(settings, signal))
  const budget = yield* attempt(() => budgetOf(settings.memory))
  const { out, force = false, workers, queue } = settings
  if (previous) yield* attempt(() => requireApart(previous.store, out))
  const source = known ?? graphSource(graph, settings)
  const run = runBuild({
    out,
    force,
    source: withinBudget(previous ? inheriting(source, previous) : source, budget),
    previous: previous?.store.handle,
    report: onProgress,
    recipeFor: (loaded, report) => ({ ...recipeFor(loaded, report), ...(previous && { previous: previous.checksum }) }),
    planOf,
    async admit(loaded, recipe, report, signal) {
      if (previous) await checkWhole(previous.store, signal)
      await checkDisk(resolve(out), loaded, { ...recipe, previous: undefined }, report, signal)
    },
  })
  const built = yield* Option.match(yield* Effect.serviceOption(Executor), {
    onSome: (executor) => Effect.provideService(run, Executor, executor),
    onNone: () => Effect.provide(run, queue ? lazyQueueExecutor(queue, onProgress) : poolExecutor(workers, budget)),
  })
  const summary = summarize(out, built, previous?.store, settings.landmarks !== undefined)
  for (const message of boundWarnings(built, summary.sizeBound)) onProgress({ _tag: "Warning", message })
  return summary
})

/** A local build never loads the queue's code. */
const lazyQueueExecutor = (url: string, report: ProgressListener): Layer.Layer<Executor, HopwiseError> =>
  Layer.unwrap(Effect.promise(async () => (await import("../workers/queue/executor.js")).queueExecutor(url, report)))
