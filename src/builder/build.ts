import * as Effect from "effect/Effect"
import * as Option from "effect/Option"
import * as Queue from "effect/Queue"
import * as Stream from "effect/Stream"
import { attempt } from "../base/attempt.js"
import { decode } from "../base/decode.js"
import { type HopwiseError, UsageError } from "../base/errors.js"
import { Executor } from "../pipeline/executor.js"
import type { ProgressEvent } from "../pipeline/progress.js"
import { runBuild } from "../pipeline/run-build.js"
import { planOf } from "../schemes/registry.js"
import { poolExecutor } from "../workers/executors.js"
import { type GraphInput, graphSource } from "./graph-source.js"
import { Settings } from "./options.js"
import { prepareRecipe } from "./recipe.js"
import { type BuildSummary, summarize } from "./summary.js"

export interface BuildOptions extends Settings {
  readonly graph: GraphInput
  readonly onProgress?: ((event: ProgressEvent) => void) | undefined
}

const badOption = (reason: string): UsageError =>
  new UsageError({ message: `Bad build option, ${reason}.`, remedy: "`hopwise build --help` lists the options." })

/** Builds tables into `out`, or resumes doing so. It uses the Executor in its context, or else a pool of its own. */
export const build = Effect.fnUntraced(function* ({
  graph,
  onProgress = () => {},
  ...rest
}: BuildOptions): Effect.fn.Return<BuildSummary, HopwiseError> {
  const settings = yield* attempt(() => decode(Settings, rest, badOption))
  const recipeFor = yield* attempt(() => prepareRecipe(settings))
  const { out, force = false, workers } = settings
  const run = runBuild({ out, force, source: graphSource(graph, settings), report: onProgress, recipeFor, planOf })
  const built = yield* Option.match(yield* Effect.serviceOption(Executor), {
    onSome: (executor) => Effect.provideService(run, Executor, executor),
    onNone: () => Effect.provide(run, poolExecutor(workers)),
  })
  return summarize(out, built)
})

export type BuildEvent = ProgressEvent | { readonly _tag: "Finished"; readonly summary: BuildSummary }

/** The same build as a stream of its events, which ends with the summary. Ending the stream early interrupts it. */
export const buildEvents = (options: Omit<BuildOptions, "onProgress">): Stream.Stream<BuildEvent, HopwiseError> =>
  Stream.callback<BuildEvent, HopwiseError>((queue) =>
    build({ ...options, onProgress: (event) => Queue.offerUnsafe(queue, event) }).pipe(
      Effect.flatMap((summary) => Queue.offer(queue, { _tag: "Finished", summary })),
      Effect.matchCauseEffect({
        onFailure: (cause) => Queue.failCause(queue, cause),
        onSuccess: () => Queue.end(queue),
      }),
      Effect.forkScoped,
    ),
  )
