/** A worker's end of the queue: it takes jobs from Redis and runs them on a pool of its own. */
import { access } from "node:fs/promises"
import { hostname } from "node:os"
import * as Deferred from "effect/Deferred"
import * as Effect from "effect/Effect"
import type * as Scope from "effect/Scope"
import { attempt, attemptAsync } from "../../base/attempt.js"
import { EnvironmentError, type HopwiseError, quote } from "../../base/errors.js"
import { usableCores } from "../../base/machine.js"
import { budgetOf } from "../../base/memory.js"
import { VERSION } from "../../base/version.js"
import { stageFolder } from "../../pipeline/directory/checkpoint.js"
import { type SharedFile, SharedFiles } from "../../pipeline/directory/shared-files.js"
import { stopwatch } from "../../pipeline/progress.js"
import type { Receipt, SharedMemory, Task } from "../../pipeline/task.js"
import { openThreads } from "../pool.js"
import { type Reply, reply } from "../reply.js"
import { openShardPool, type ShardPool } from "../shard-pool.js"
import { Worker } from "./bullmq.js"
import { QUEUE_NAME, type ShardJob, taskOf } from "./job.js"
import { Presence } from "./presence.js"
import { briefly, isForbidden, Server } from "./server.js"

/** Shards run and files are read on other threads, so this one is free to renew short leases: a dead worker's shards soon move on. */
const LEASES = { lockDuration: 8000, stalledInterval: 2000, maxStalledCount: 5 }
/** How long an idle worker holds on to its last graph. */
const KEEP_MS = 60_000

/** What a worker tells while it runs. */
export type WorkerEvent =
  | { readonly _tag: "Ready"; readonly queue: string; readonly workers: number; readonly version: string }
  | {
      readonly _tag: "ShardFinished"
      readonly dir: string
      readonly stage: string
      readonly shard: number
      readonly seconds: number
      readonly reused: boolean
    }
  | { readonly _tag: "Warning"; readonly message: string }

export interface ServeOptions {
  /** The URL of the Redis server through which builds and their workers meet. */
  readonly queue: string
  /** How many shards to run at a time; by default one a core. */
  readonly workers?: number | undefined
  /** The budget of the whole process: bytes, or a size such as "2GB". */
  readonly memory?: string | number | undefined
  /** Sees the worker get ready, each finished shard, and each warning. */
  readonly onEvent?: ((event: WorkerEvent) => void) | undefined
}

/** Serves every build that uses the queue, until it is interrupted or Redis denies it a command. */
export const serveQueue = Effect.fnUntraced(function* ({
  queue,
  workers = usableCores(),
  memory,
  onEvent: report = () => {},
}: ServeOptions): Effect.fn.Return<never, HopwiseError, Scope.Scope> {
  const [server, budget] = yield* attempt(() => [new Server(queue), budgetOf(memory)] as const)
  yield* attemptAsync((signal) => server.probe(signal, (message) => report({ _tag: "Warning", message })))
  const reader = yield* openThreads<SharedFile, Uint8Array>("workers/queue/reader.js", 1)
  const runner = new JobRunner(yield* openShardPool(workers, budget), (file) => reader.run(file), report)
  const options = { ...LEASES, connection: server.connection, concurrency: workers }
  const worker = yield* Effect.acquireRelease(
    Effect.sync(() => new Worker<ShardJob, Reply<Receipt>>(QUEUE_NAME, ({ data }) => runner.run(data), options)),
    (open) =>
      Effect.promise(() => {
        const closed = open.close()
        runner.stop()
        return briefly(closed)
      }),
  )
  const denied = Deferred.makeUnsafe<never, HopwiseError>()
  const heed = (error: Error): void => {
    if (isForbidden(error)) Deferred.doneUnsafe(denied, Effect.fail(server.failure(error)))
    else runner.warn(server.failure(error).message)
  }
  worker.on("error", heed)
  const presence = yield* Effect.acquireRelease(
    Effect.sync(() => new Presence(server)),
    (open) => Effect.sync(() => open.close()),
  )
  yield* Effect.tryPromise({
    try: () => Promise.all([worker.waitUntilReady(), presence.announce(heed)]),
    catch: (error) => server.failure(error),
  })
  if (!Deferred.isDoneUnsafe(denied)) report({ _tag: "Ready", queue: server.name, workers, version: VERSION })
  return yield* Deferred.await(denied)
}, Effect.scoped)

class JobRunner {
  private readonly files = new SharedFiles()
  private readonly running = new Set<AbortController>()
  private readonly warned = new Set<string>()
  /** Its only use is to keep the last shard's files in memory for the next. */
  private readonly recent: SharedMemory[] = []
  private readonly forget = setTimeout(() => this.recent.pop(), KEEP_MS).unref()

  constructor(
    private readonly pool: ShardPool,
    private readonly read: (file: SharedFile) => Promise<Uint8Array>,
    private readonly report: (event: WorkerEvent) => void,
  ) {}

  /** A typed error is the job's answer, and ends its build. Throwing has BullMQ try the job again. */
  async run(job: ShardJob): Promise<Reply<Receipt>> {
    const attempt = new AbortController()
    this.running.add(attempt)
    const answer = await reply(() => this.runTask(taskOf(job), attempt.signal)).finally(() =>
      this.running.delete(attempt),
    )
    if ("value" in answer) return answer
    this.warn(answer.error.message)
    return { error: { ...answer.error, message: `On the worker at ${quote(hostname())}: ${answer.error.message}` } }
  }

  /** Hands the running jobs back. */
  stop(): void {
    for (const attempt of this.running) attempt.abort(new Error("its worker was stopped"))
  }

  /** Says a thing once, until work goes well again. */
  warn(message: string): void {
    if (!this.warned.has(message)) this.report({ _tag: "Warning", message })
    this.warned.add(message)
  }

  private async runTask(task: Task, signal: AbortSignal): Promise<Receipt> {
    const { dir, stage, shard } = task
    await access(stageFolder(dir, stage.key)).catch(() => {
      throw new EnvironmentError({
        message: `There is no unfinished build in ${quote(dir, 400)} on this host.`,
        remedy: "Put --out on a file system that every worker has at the same path, then run the same command again.",
      })
    })
    const elapsed = stopwatch()
    const memory = await this.files.fetch(task, this.read)
    signal.throwIfAborted()
    this.recent[0] = memory
    this.forget.refresh()
    const receipt = await this.pool(task, memory, signal)
    this.warned.clear()
    this.report({ _tag: "ShardFinished", dir, stage: stage.name, shard, seconds: elapsed(), reused: receipt.reused })
    return receipt
  }
}
