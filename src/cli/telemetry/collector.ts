/** The way to an OpenTelemetry collector, which can be cut at any moment. */
import { setMaxListeners } from "node:events"
import http from "node:http"
import https from "node:https"
import { setTimeout as sleep } from "node:timers/promises"

/** How long the end of a command waits for a collector that has answered before. */
const PATIENCE_MS = 2000
/** One that has not is waited for only this long after the first request, which is made as the command starts. */
const FIRST_ANSWER_MS = 750
/** The pause before a second try. Each later one is twice as long. */
const PAUSE_MS = 100
/** The statuses after which OTLP asks for another try, and the failures of a connection that may pass. */
const PASSING = /^status (429|50[234])$|^E(CONN|PIPE|TIMEDOUT|HOSTUNREACH|NETUNREACH|AI_AGAIN)/

export interface Route {
  readonly url: string
  /** Milliseconds for one batch, with all its tries. */
  readonly timeout: number
  readonly tls: Pick<https.RequestOptions, "ca" | "cert" | "key">
}

interface Refusal {
  readonly problem: string
  /** The milliseconds that the collector asks to be left alone. */
  readonly retryAfter?: number | undefined
}

export class Collector {
  /** Why the first batch that was lost was lost. */
  problem: string | undefined
  private heard = false
  private firstAsked: number | undefined
  private readonly ending = new AbortController()
  private readonly cut = new AbortController()

  constructor() {
    setMaxListeners(0, this.ending.signal, this.cut.signal)
  }

  /**
   * It always claims success, since Effect's exporter drops everything for a minute after one failure.
   * Node's own fetch would keep the process alive while it tries to connect.
   */
  fetchBy(route: Route): typeof fetch {
    return async (_, request = {}) => {
      this.firstAsked ??= performance.now()
      const late = new AbortController()
      const timer = setTimeout(() => late.abort(), route.timeout).unref()
      const problem = await this.deliver(route, request, AbortSignal.any([this.cut.signal, late.signal]))
      clearTimeout(timer)
      if (problem) this.problem ??= `${new URL(route.url).origin}: ${problem}`
      return new Response(null)
    }
  }

  /** Gives the requests that are under way, and those to come, a short time to finish. */
  windDown(): void {
    this.ending.abort()
    const cut = (): void => this.cut.abort()
    const grace = Math.max(0, FIRST_ANSWER_MS - (performance.now() - (this.firstAsked ?? performance.now())))
    setTimeout(() => (this.heard ? setTimeout(cut, PATIENCE_MS).unref() : cut()), grace).unref()
  }

  /** Tries until `signal`, but only twice more once the command ends. Resolves to the problem, if the batch is lost. */
  private async deliver(route: Route, request: RequestInit, signal: AbortSignal): Promise<string | undefined> {
    let lastTries = 2
    for (let pause = PAUSE_MS; ; pause *= 2) {
      const isEnding = this.ending.signal.aborted
      const refusal = await this.post(route, request, signal).catch(
        ({ code, name }): Refusal => ({ problem: name === "AbortError" ? "no answer" : (code ?? name) }),
      )
      if (!refusal || !PASSING.test(refusal.problem) || (isEnding && --lastTries === 0)) return refusal?.problem
      const { problem, retryAfter } = refusal
      const wait = retryAfter ?? (isEnding ? PAUSE_MS : pause) * (0.5 + Math.random())
      const wake = retryAfter || isEnding ? signal : AbortSignal.any([signal, this.ending.signal])
      await sleep(Math.min(wait, route.timeout), undefined, { signal: wake }).catch(() => {})
      if (signal.aborted) return problem
    }
  }

  private post({ url, tls }: Route, { headers, body }: RequestInit, signal: AbortSignal): Promise<Refusal | undefined> {
    const options = { ...tls, method: "POST", headers: headers as http.OutgoingHttpHeaders, signal }
    return new Promise((resolve, reject) => {
      const request = (url.startsWith("https:") ? https : http).request(url, options, (response) => {
        const { statusCode = 0, headers } = response.on("error", () => {}).resume()
        this.heard = true
        const retryAfter = millisecondsOf(headers["retry-after"])
        resolve(statusCode < 300 ? undefined : { problem: `status ${statusCode}`, retryAfter })
      })
      request.on("error", reject).end(body)
    })
  }
}

/** Retry-After has seconds, or a date. */
function millisecondsOf(retryAfter = ""): number | undefined {
  const wait = /^\d+$/.test(retryAfter) ? 1000 * Number(retryAfter) : Date.parse(retryAfter) - Date.now()
  return wait > 0 ? wait : undefined
}
