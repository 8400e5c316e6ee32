// Runs cases in a process of their own, which is replaced when it dies, hangs or grows.
import { fork } from "node:child_process"
import { readFileSync } from "node:fs"

const POLL_MS = 25
/** The limit is on processor time. A case that only waits gets this many times as long, for a busy machine's sake. */
const PATIENCE = 10

/** Where there is no /proc, the process's own report at the end of a case has to do. */
function usage(pid) {
  try {
    const [status, stat] = ["status", "stat"].map((file) => readFileSync(`/proc/${pid}/${file}`, "utf8"))
    const [user, system] = stat.split(") ").at(-1).split(" ").slice(11).map(Number)
    return { megabytes: /^VmRSS:\s*(\d+)/m.exec(status)[1] / 1024, seconds: (user + system) / 100 }
  } catch {
    return { megabytes: 0, seconds: 0 }
  }
}

export class Watchdog {
  #child
  #printed = ""

  /** `limits` has `seconds` and `megabytes`. */
  constructor(limits) {
    this.limits = limits
  }

  /** Resolves to an `outcome`, which is "result", "refusal" or "finding", and its `detail`. */
  async run(job) {
    const isFresh = !this.#child
    const ending = await this.#watch(job)
    const excess = this.#excess(ending)
    if (excess || ending.outcome === "finding" || ending.megabytes > 0.75 * this.limits.megabytes) this.stop()
    if (!excess) return ending
    // The garbage of earlier cases is not this one's fault.
    return !isFresh && ending.megabytes > this.limits.megabytes ? this.run(job) : { outcome: "finding", detail: excess }
  }

  stop() {
    this.#child?.kill("SIGKILL")
    this.#child = undefined
  }

  #excess({ seconds, megabytes, hung }) {
    if (megabytes > this.limits.megabytes) return `It took over ${this.limits.megabytes} MB.`
    if (seconds > this.limits.seconds) return `It took over ${this.limits.seconds} s.`
    return hung && `It had not ended after ${PATIENCE * this.limits.seconds} s.`
  }

  #start() {
    const child = fork(new URL("reader.js", import.meta.url), { silent: true })
    this.#printed = ""
    for (const stream of [child.stdout, child.stderr])
      stream.on("data", (piece) => {
        if (child === this.#child) this.#printed = (this.#printed + piece).slice(0, 4000)
      })
    return child
  }

  #watch(job) {
    this.#child ??= this.#start()
    const child = this.#child
    const before = usage(child.pid).seconds
    const deadline = performance.now() + 1000 * PATIENCE * this.limits.seconds
    return new Promise((resolve) => {
      const end = (ending) => {
        clearInterval(poll)
        child.off("message", answered).off("close", died)
        resolve(ending)
      }
      const answered = (ending) =>
        end(this.#printed ? { outcome: "finding", detail: `It printed: ${this.#printed}` } : ending)
      const died = (code, signal) =>
        end({ outcome: "finding", detail: `It died (${signal ?? code}): ${this.#printed}` })
      const poll = setInterval(() => {
        const { megabytes, seconds } = usage(child.pid)
        const now = { megabytes, seconds: seconds - before, hung: performance.now() > deadline }
        if (this.#excess(now)) end(now)
      }, POLL_MS)
      child.on("message", answered).on("close", died)
      child.send(job, (error) => error && died(child.exitCode, child.signalCode))
    })
  }
}
