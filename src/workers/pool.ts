import * as Effect from "effect/Effect"
import type * as Scope from "effect/Scope"
import type { Piscina } from "piscina"
import { attemptAsync } from "../base/attempt.js"
import { EnvironmentError, errorFromRecord, type HopwiseError } from "../base/errors.js"
import { errorCode } from "../base/files.js"
import { ownFile } from "../base/own-files.js"
import { outOfMemory, type Reply } from "./reply.js"

/** This many threads start at once, while the graph loads; more start when there is work for them. */
const EAGER_THREADS = 4
/** Long enough to keep a thread, and its compiled code, through another thread's serial stage. */
const IDLE_MS = 60_000
const ATTEMPTS = 3

/** Threads that run the default export of `entry`. A call whose thread crashes is tried again. */
class Threads<In, Out> {
  private piscina: Piscina<In, Reply<Out>>

  constructor(
    private readonly Pool: typeof Piscina,
    private readonly entry: URL,
    private readonly count: number,
    private readonly heapBytes?: number,
  ) {
    this.piscina = this.open(Math.min(count, EAGER_THREADS))
  }

  /** Aborting ends the thread. */
  async run(input: In, signal?: AbortSignal): Promise<Out> {
    for (let attempt = 1; ; attempt++) {
      const answer = await this.piscina.run(input, { signal: signal ?? null }).catch((cause) => {
        if (signal?.aborted || attempt === ATTEMPTS) throw crashed(cause)
      })
      if (answer && "error" in answer) throw errorFromRecord(answer.error)
      if (answer) return answer.value
    }
  }

  async renew(): Promise<void> {
    const old = this.piscina
    this.piscina = this.open(1)
    await old.destroy()
  }

  close(): Promise<void> {
    return this.piscina.destroy()
  }

  private open(minThreads: number): Piscina<In, Reply<Out>> {
    const resourceLimits = this.heapBytes ? { maxOldGenerationSizeMb: Math.ceil(this.heapBytes / 2 ** 20) } : {}
    const options = { filename: this.entry.href, minThreads, maxThreads: this.count, resourceLimits }
    // A thread that dies while idle is replaced; one that dies at work rejects its call.
    return new this.Pool<In, Reply<Out>>({ ...options, idleTimeout: IDLE_MS, execArgv: [] }).on("error", () => {})
  }
}

/** The path of one of the package's own files, or any module's address. */
export type Entry = string | URL

/** Threads for as long as the scope lasts. Piscina loads only once the entry is found, since it fails in a bundle. */
export const openThreads = <In, Out>(
  entry: Entry,
  count: number,
  heapBytes?: number,
): Effect.Effect<Threads<In, Out>, HopwiseError, Scope.Scope> =>
  Effect.acquireRelease(
    attemptAsync(async () => {
      const url = typeof entry === "string" ? ownFile(entry) : entry
      return new Threads<In, Out>((await import("piscina")).Piscina, url, count, heapBytes)
    }),
    (threads) => Effect.promise(() => threads.close()),
  )

type Pool<In, Out> = (input: In) => Effect.Effect<Out, HopwiseError>

export const openPool = <In, Out>(
  entry: Entry,
  count: number,
): Effect.Effect<Pool<In, Out>, HopwiseError, Scope.Scope> =>
  Effect.map(
    openThreads<In, Out>(entry, count),
    (threads) => (input) => attemptAsync((signal) => threads.run(input, signal)),
  )

const crashed = (cause: unknown): EnvironmentError =>
  errorCode(cause) === "ERR_WORKER_OUT_OF_MEMORY"
    ? outOfMemory()
    : new EnvironmentError({
        message: `A worker crashed ${ATTEMPTS} times on one shard: ${cause instanceof Error ? cause.message : cause}.`,
        remedy: "Run the same command again; finished shards are kept. If it recurs, please report it.",
        cause,
      })
