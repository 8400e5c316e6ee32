/** The way to an OpenTelemetry collector, which can be cut at any moment. */
import { setMaxListeners } from "node:events"
import http from "node:http"
import https from "node:https"

/** How long the end of a command waits for a collector that has answered before. */
const PATIENCE_MS = 2000
/** One that has not is waited for only this long after the first request, which is made as the command starts. */
const FIRST_ANSWER_MS = 750
/** A status that Effect's exporter does not try again after. Its retries would take seconds. */
const FINAL_REFUSAL = 400

export class Collector {
  /** The first thing that went wrong. */
  problem: string | undefined
  private heard = false
  private firstAsked: number | undefined
  private readonly cut = new AbortController()

  constructor() {
    setMaxListeners(0, this.cut.signal)
  }

  /** It never rejects. Node's own fetch would keep the process alive while it tries to connect. */
  readonly fetch: typeof fetch = async (input, init) => {
    this.firstAsked ??= performance.now()
    const url = new URL(String(input))
    const problem = await this.post(url, init).catch(({ code, name }) =>
      name === "AbortError" ? "no answer" : (code ?? name),
    )
    if (problem) this.problem ??= `${url.origin}: ${problem}`
    return new Response(null, { status: problem ? FINAL_REFUSAL : 200 })
  }

  /** Gives the requests that are under way, and those to come, a short time to finish. */
  windDown(): void {
    const cut = (): void => this.cut.abort()
    const grace = Math.max(0, FIRST_ANSWER_MS - (performance.now() - (this.firstAsked ?? performance.now())))
    setTimeout(() => (this.heard ? setTimeout(cut, PATIENCE_MS).unref() : cut()), grace).unref()
  }

  /** Resolves to what the collector has against the request, if anything. */
  private post(url: URL, { headers, body }: RequestInit = {}): Promise<string | undefined> {
    const options = { method: "POST", headers: headers as http.OutgoingHttpHeaders, signal: this.cut.signal }
    return new Promise((resolve, reject) => {
      const request = (url.protocol === "https:" ? https : http).request(url, options, (response) => {
        const { statusCode = 0 } = response.on("error", () => {}).resume()
        this.heard = true
        resolve(statusCode < 300 ? undefined : `status ${statusCode}`)
      })
      request.on("error", reject).end(body)
    })
  }
}
