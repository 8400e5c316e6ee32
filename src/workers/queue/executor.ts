/** The coordinator's end of the queue. Leases, retries and stalled jobs are BullMQ's. */
import { randomBytes } from "node:crypto"
import * as Effect from "effect/Effect"
import * as Layer from "effect/Layer"
import { attempt, attemptAsync } from "../../base/attempt.js"
import { EnvironmentError, errorFromRecord, type HopwiseError } from "../../base/errors.js"
import { VERSION } from "../../base/version.js"
import { Executor } from "../../pipeline/executor.js"
import type { ProgressListener } from "../../pipeline/progress.js"
import type { Receipt, Task } from "../../pipeline/task.js"
import type { Reply } from "../reply.js"
import { Queue, QueueEvents } from "./bullmq.js"
import { QUEUE_NAME, type ShardJob } from "./job.js"
import { Presence } from "./presence.js"
import { briefly, isForbidden, Server } from "./server.js"

/** Shards of one stage in the queue at a time: more than any cluster has threads. */
const CAPACITY = 4096
/** Checkpoints are the record of what is done, so Redis keeps no job that has ended. */
const JOB_OPTIONS = { attempts: 5, removeOnComplete: true, removeOnFail: true }

const TICK_MS = 1000
/** After this long without a finished shard, the jobs are offered again in case Redis has lost them. */
const QUIET_MS = 3000
const OUTAGE_MS = 60_000

/** Runs shards on the processes that `hopwise worker` started with the same URL. */
export const queueExecutor = (url: string, report: ProgressListener): Layer.Layer<Executor, HopwiseError> =>
  Layer.effect(
    Executor,
    Effect.gen(function* () {
      const server = yield* attempt(() => new Server(url))
      yield* attemptAsync((signal) => server.probe(signal, (message) => report({ _tag: "Warning", message })))
      const dispatcher = yield* Effect.acquireRelease(
        Effect.sync(() => new Dispatcher(server, report)),
        (open) => Effect.promise(() => open.close()),
      )
      return Executor.of({ capacity: CAPACITY, run: (task) => attemptAsync(() => dispatcher.run(task)) })
    }),
  )

interface Pending {
  readonly task: Task
  resolve(receipt: Receipt): void
  reject(error: HopwiseError): void
}

class Dispatcher {
  /** Keeps this run's jobs apart from those that a killed run left in the queue. */
  private readonly prefix = randomBytes(8).toString("hex")
  private readonly pending = new Map<string, Pending>()
  private readonly queue: Queue<ShardJob>
  private readonly events: QueueEvents
  private readonly presence: Presence
  private readonly ticker = setInterval(() => void this.tick(), TICK_MS)
  private lastOffer = performance.now()
  /** Ticks since Redis was asked something that it has not answered. */
  private unanswered = 0
  /** Ticks in a row that found no worker. One is too few: workers need a moment to come back to a restarted Redis. */
  private unserved = 0
  private notice: string | undefined
  /** Why no shard can run any more. */
  private failure: HopwiseError | undefined

  constructor(
    private readonly server: Server,
    private readonly report: ProgressListener,
  ) {
    const { connection } = server
    this.presence = new Presence(server)
    this.queue = new Queue<ShardJob>(QUEUE_NAME, { connection }).on("error", (error) => this.heed(error))
    this.events = new QueueEvents(QUEUE_NAME, { connection, lastEventId: "0-0" })
      .on("error", (error) => this.heed(error))
      .on("completed", ({ jobId, returnvalue }) => this.answer(jobId, returnvalue as unknown as Reply<Receipt>))
      .on("failed", ({ jobId, failedReason }) => this.take(jobId)?.reject(gaveUp(failedReason)))
  }

  run(task: Task): Promise<Receipt> {
    if (this.failure) return Promise.reject(this.failure)
    const id = `${this.prefix}-${task.stage.key.slice(0, 16)}-${task.shard}`
    return new Promise((resolve, reject) => {
      this.pending.set(id, { task, resolve, reject })
      this.offer(id, task)
    })
  }

  async close(): Promise<void> {
    clearInterval(this.ticker)
    this.presence.close()
    const abandoned = [...this.pending.keys()]
    this.pending.clear()
    await briefly(Promise.all(abandoned.map((id) => this.queue.remove(id))))
    await briefly(Promise.all([this.events.close(), this.queue.close()]))
  }

  /** BullMQ ignores a job whose id it already holds. */
  private offer(jobId: string, task: Task): void {
    this.lastOffer = performance.now()
    this.queue
      .add("shard", { version: VERSION, task }, { ...JOB_OPTIONS, jobId, lifo: task.stage.single })
      .catch((error) => this.take(jobId)?.reject(this.server.failure(error)))
  }

  private take(id: string): Pending | undefined {
    const pending = this.pending.get(id)
    this.pending.delete(id)
    return pending
  }

  private answer(id: string, reply: Reply<Receipt>): void {
    const pending = this.take(id)
    if (!pending) return
    this.lastOffer = performance.now()
    this.notice = undefined
    if ("error" in reply) pending.reject(errorFromRecord(reply.error))
    else pending.resolve(reply.value)
  }

  private async tick(): Promise<void> {
    if (this.pending.size === 0) return
    if (this.unanswered++ > 0) return this.bearSilence(this.unanswered * TICK_MS)
    const hasWorker = await this.presence.hasWorker().catch((error) => this.heed(error))
    this.unanswered = 0
    this.unserved = hasWorker === false ? this.unserved + 1 : 0
    if (this.unserved > 1) this.say(`Waiting for workers: start \`hopwise worker\` with the queue ${this.server.name}.`)
    if (performance.now() - this.lastOffer > QUIET_MS) for (const [id, { task }] of this.pending) this.offer(id, task)
  }

  private bearSilence(milliseconds: number): void {
    if (milliseconds >= QUIET_MS) this.say(`Waiting for the queue at ${this.server.name}, which does not answer.`)
    if (milliseconds >= OUTAGE_MS) this.fail(new Error(`it has not answered for ${OUTAGE_MS / 1000} seconds`))
  }

  /** A lost connection needs nothing here: `tick` notices the silence. */
  private heed(error: Error): void {
    if (isForbidden(error)) this.fail(error)
  }

  /** The jobs stay pending, so that `close` takes them out of the queue. */
  private fail(error: Error): void {
    this.failure ??= this.server.failure(error)
    for (const { reject } of this.pending.values()) reject(this.failure)
  }

  private say(message: string): void {
    if (this.notice !== message && this.pending.size > 0) this.report({ _tag: "Warning", message })
    this.notice = message
  }
}

const gaveUp = (reason: string): EnvironmentError =>
  new EnvironmentError({
    message: `The queue gave up on a shard: ${reason}.`,
    remedy: "See the workers' logs, then run the same command again; finished shards are kept.",
  })
