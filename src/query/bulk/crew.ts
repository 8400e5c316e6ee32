/** Those who answer: at first the calling thread, since a small job ends sooner than threads start; then a pool. */

import * as Effect from "effect/Effect"
import * as Scope from "effect/Scope"
import { attempt } from "../../base/attempt.js"
import type { HopwiseError } from "../../base/errors.js"
import { sharedBytes } from "../../base/files.js"
import { usableCores } from "../../base/machine.js"
import type { Elimination } from "../../metric/search/elimination.js"
import { joinChunks, packBundle } from "../../tables/codecs/bundle.js"
import type { Store } from "../../tables/store.js"
import { openPool } from "../../workers/pool.js"
import { perform, type Request, type TaskName, Tasks } from "./tasks.js"

const INLINE_MS = 100
/** On a larger graph even the first task would take longer than that. */
const INLINE_NODES = 50_000
/** For all threads together, and for each however many they are. */
const CACHE_BYTES = 512 << 20
const LEAST_CACHE_BYTES = 64 << 20

export interface Crew {
  readonly threads: number
  /** How many tasks keep it busy. */
  readonly concurrency: number
  ask<Task extends TaskName>(
    task: Task,
    input: Parameters<Tasks[Task]>[0],
  ): Effect.Effect<ReturnType<Tasks[Task]>, HopwiseError>
}

/** The threads of a large graph start before `eliminate` is called. */
export const openCrew = Effect.fnUntraced(function* (
  store: Store,
  workers = usableCores(),
  eliminate?: () => Elimination,
): Effect.fn.Return<Crew, HopwiseError, Scope.Scope> {
  const scope = yield* Effect.scope
  const pool = yield* Effect.cached(Scope.provide(openPool<Request, unknown>("query/bulk/tasks.js", workers), scope))
  let spare = store.graph.nodeCount > INLINE_NODES ? 0 : INLINE_MS
  if (spare === 0) yield* pool
  const place = {
    store: store.handle,
    cacheBytes: Math.max(LEAST_CACHE_BYTES, CACHE_BYTES / Math.max(2, workers)),
    elimination: eliminate && joinChunks(packBundle(eliminate()), sharedBytes),
  }
  let inline: Tasks | undefined
  yield* Effect.addFinalizer(() => Effect.sync(() => inline?.close()))
  const here = (request: Request): unknown => {
    const start = performance.now()
    inline ??= new Tasks(place)
    const answer = perform(inline, request)
    spare -= performance.now() - start
    return answer
  }
  const run = (request: Request): Effect.Effect<unknown, HopwiseError> =>
    Effect.suspend(() => (spare > 0 ? attempt(() => here(request)) : Effect.flatMap(pool, (call) => call(request))))
  return { threads: workers, concurrency: 2 * workers, ask: (task, input) => run({ place, task, input }) as never }
})
