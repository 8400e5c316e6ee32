/**
 * Keeps a process within its memory budget by deciding how many shards run at once. It needs no help from a scheme.
 *
 * It starts from a guess and then goes by what it measures. It adds threads while the peak so far leaves room for
 * them. When the process nears the budget, it stops the youngest shards, which ends their threads and frees all that
 * they held, and runs them later. The oldest always goes on, so the build advances.
 */
import { EnvironmentError } from "../base/errors.js"
import { describeBytes } from "../base/size.js"

/** Shares of the budget: what threads are planned to fill, where some are stopped, and where even one is too many. */
const PLANNED = 0.8
const SHED = 0.95
export const TOLERATED = 1.2

const WATCH_MS = 20
/** A stopped thread takes a moment to give its memory back. */
const SETTLE_MS = 300

/** What a governor measures and acts on. */
interface Machine {
  residentBytes(): number
  /** Frees the garbage of the governor's own thread. */
  collectGarbage(): void
  /** Replaces all threads, and what they hold, by one new one. */
  renewThreads(): Promise<void>
}

interface Work<T> {
  /** Of the work that waits, that of the highest priority starts first. */
  readonly priority: number
  /** A guess at what its thread will hold. */
  readonly bytes: number
  /** Aborting must end the thread. It may be called again afterwards. */
  start(signal: AbortSignal): Promise<T>
}

interface Ticket extends Work<unknown> {
  resolve(result: unknown): void
  reject(error: unknown): void
  attempt?: AbortController | undefined
  /** It runs in a process whose threads were renewed for it. */
  alone?: boolean
}

/** How many threads of `threadBytes` each fit beside `baseBytes`; at least one. */
export const threadsWithin = (budget: number, baseBytes: number, threadBytes: number): number =>
  Math.max(1, Math.floor((PLANNED * budget - baseBytes) / Math.max(1, threadBytes)))

export class Governor {
  private waiting: Ticket[] = []
  /** Oldest first. */
  private running: Ticket[] = []
  /** How many may run at once; 0 until the first work arrives. */
  private limit = 0
  /** The process before any shard ran. */
  private baseBytes = 0
  /** What was seen since the limit was last reviewed. */
  private window = { peakBytes: 0, threads: 0, finished: 0 }
  /** More than one thread may be holding memory. */
  private crowded = false
  private renewing = false
  private settledAt = 0
  private shedAtBytes = 0
  private watch: NodeJS.Timeout | undefined

  constructor(
    private readonly budget: number,
    private readonly workers: number,
    private readonly machine: Machine,
  ) {}

  run<T>(work: Work<T>, signal: AbortSignal): Promise<T> {
    if (this.limit === 0) {
      // Loading a graph leaves more garbage than graph.
      if (this.machine.residentBytes() > this.budget / 4) this.machine.collectGarbage()
      this.baseBytes = this.machine.residentBytes()
      this.setLimit(threadsWithin(this.budget, this.baseBytes, work.bytes))
    }
    return new Promise((resolve, reject) => {
      const ticket: Ticket = { ...work, resolve, reject }
      signal.addEventListener("abort", () => this.drop(ticket, signal.reason), { once: true })
      this.waiting.push(ticket)
      this.admit()
    })
  }

  private admit(): void {
    while (!this.renewing && this.running.length < this.limit && this.waiting.length > 0) {
      const next = this.waiting.reduce((best, ticket) => (ticket.priority > best.priority ? ticket : best))
      this.waiting = this.waiting.filter((ticket) => ticket !== next)
      this.start(next)
    }
    if (this.running.length > 0) this.watch ??= setInterval(() => this.check(), WATCH_MS)
    else {
      clearInterval(this.watch)
      this.watch = undefined
    }
  }

  private start(ticket: Ticket): void {
    const attempt = new AbortController()
    ticket.attempt = attempt
    this.running.push(ticket)
    this.window.threads = Math.max(this.window.threads, this.running.length)
    this.crowded ||= this.running.length > 1
    const end = (settle: (outcome: unknown) => void) => (outcome: unknown) => {
      if (attempt.signal.aborted) return
      this.running = this.running.filter((other) => other !== ticket)
      ticket.attempt = undefined
      settle(outcome)
      this.review()
      this.admit()
    }
    ticket.start(attempt.signal).then(end(ticket.resolve), end(ticket.reject))
  }

  private stop(ticket: Ticket): void {
    this.running = this.running.filter((other) => other !== ticket)
    this.waiting = this.waiting.filter((other) => other !== ticket)
    ticket.attempt?.abort()
  }

  private postpone(ticket: Ticket): void {
    this.stop(ticket)
    this.waiting.unshift(ticket)
  }

  private drop(ticket: Ticket, reason: unknown): void {
    this.stop(ticket)
    ticket.reject(reason)
    // Work is dropped in bulk, so wait before filling the gap with the next to be dropped.
    setImmediate(() => this.admit())
  }

  private setLimit(threads: number): void {
    this.limit = Math.min(this.workers, threads)
    this.window = { peakBytes: 0, threads: this.running.length, finished: 0 }
  }

  /** How many threads would fit, if each held what `threads` of them did in a process of `bytes`. */
  private fitting(bytes: number, threads: number): number {
    return threadsWithin(this.budget, this.baseBytes, (bytes - this.baseBytes) / threads)
  }

  /** Raises the limit, by doubling at most, once every thread has been through two shards. */
  private review(): void {
    const { window, limit } = this
    if (limit === this.workers || ++window.finished < 2 * limit) return
    const peak = Math.max(window.peakBytes, this.machine.residentBytes())
    this.setLimit(Math.max(limit, Math.min(2 * limit, this.fitting(peak, window.threads))))
  }

  private check(): void {
    const { machine, running } = this
    const ceiling = this.budget * (this.crowded ? SHED : TOLERATED)
    const bytes = machine.residentBytes()
    this.window.peakBytes = Math.max(this.window.peakBytes, bytes)
    if (bytes <= ceiling || running.length === 0) return
    const settling = performance.now() < this.settledAt
    // A collection is too slow to come before shedding: the threads would go on growing meanwhile.
    if (running.length > 1) {
      // Stopped threads don't grow, so a further rise comes from those that were kept.
      if (!settling || bytes > this.shedAtBytes) this.shed(bytes)
      return
    }
    if (settling) return
    machine.collectGarbage()
    const left = machine.residentBytes()
    if (left <= ceiling) return
    this.settledAt = performance.now() + SETTLE_MS
    if (running[0].alone && !this.crowded) this.drop(running[0], tooSmall(this.budget, left))
    else this.isolate(running[0])
  }

  /** Stops half the shards at least, since they may not have reached their full size. */
  private shed(bytes: number): void {
    const { running } = this
    const keep = Math.min(running.length >> 1, this.fitting(bytes, running.length))
    for (const ticket of running.slice(keep).reverse()) this.postpone(ticket)
    this.setLimit(keep)
    this.settledAt = performance.now() + SETTLE_MS
    this.shedAtBytes = bytes
  }

  /** The last resort: idle threads, and what earlier shards left behind, make way for one shard. */
  private isolate(ticket: Ticket): void {
    this.stop(ticket)
    this.waiting.unshift(Object.assign(ticket, { alone: true, priority: Infinity }))
    this.setLimit(1)
    this.crowded = false
    this.renewing = true
    void this.machine.renewThreads().finally(() => {
      this.renewing = false
      this.admit()
    })
  }
}

export const tooSmall = (budget: number, bytes: number, doing = "with one worker"): EnvironmentError =>
  new EnvironmentError({
    message: `The memory budget of ${describeBytes(budget)} is too small: the process needs more than ${describeBytes(bytes)} ${doing}.`,
    remedy: "Run the same command again with a larger --memory; finished shards are kept.",
  })
