import * as Effect from "effect/Effect"
import type * as Scope from "effect/Scope"
import { Piscina } from "piscina"
import { EnvironmentError, errorFromRecord, type HopwiseError } from "../base/errors.js"
import { errorCode } from "../base/files.js"
import { outOfMemory, type Reply } from "./reply.js"

/** This many threads start at once, while the graph loads; more start when there is work for them. */
const EAGER_THREADS = 4
/** Long enough to keep a thread, and its compiled code, through another thread's serial stage. */
const IDLE_MS = 60_000
const RETRIES = 2

export type Pool<In, Out> = (input: In) => Effect.Effect<Out, HopwiseError>

/** Threads that run the default export of `entry`, for as long as the scope lasts. A crashed call is tried again. */
export const openPool = Effect.fnUntraced(function* <In, Out>(
  entry: URL,
  threads: number,
): Effect.fn.Return<Pool<In, Out>, never, Scope.Scope> {
  const piscina = yield* Effect.acquireRelease(
    Effect.sync(() => {
      const options = { filename: entry.href, minThreads: Math.min(threads, EAGER_THREADS), maxThreads: threads }
      // A thread that dies while idle is replaced; one that dies at work rejects its call.
      return new Piscina<In, Reply<Out>>({ ...options, idleTimeout: IDLE_MS, execArgv: [] }).on("error", () => {})
    }),
    (pool) => Effect.promise(() => pool.destroy()),
  )
  return (input) =>
    Effect.tryPromise({ try: (signal) => piscina.run(input, { signal }), catch: crashed }).pipe(
      Effect.retry({ times: RETRIES }),
      Effect.flatMap((answer) =>
        "error" in answer ? Effect.fail(errorFromRecord(answer.error)) : Effect.succeed(answer.value),
      ),
    )
})

const crashed = (cause: unknown): EnvironmentError =>
  errorCode(cause) === "ERR_WORKER_OUT_OF_MEMORY"
    ? outOfMemory()
    : new EnvironmentError({
        message: `A worker crashed ${RETRIES + 1} times on one shard: ${(cause as Error).message}.`,
        remedy: "Run the same command again; finished shards are kept. If it recurs, please report it.",
        cause,
      })
