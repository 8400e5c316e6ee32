/** The Redis server of a queue. Its URL may hold a password, so only what this file makes of it is ever shown. */

import { unescape as unescapeUrl } from "node:querystring"
import { setTimeout as sleep } from "node:timers/promises"
import { Redis } from "ioredis"
import { EnvironmentError, UsageError } from "../../base/errors.js"

const CONNECT_MS = 5000
const RECONNECT_MS = 500
const CLOSE_MS = 700

export class Server {
  /** The URL without its user, password and options. */
  readonly name: string
  readonly #url: string
  readonly #secrets: string[]

  constructor(url: string) {
    const parsed = URL.canParse(url) ? new URL(url) : undefined
    // A password with an unescaped "/", "?" or "#" would be taken for other parts of the URL.
    const plain = parsed && /^(\/\d*)?$/.test(parsed.pathname) && !`${parsed.search}${parsed.hash}`.includes("@")
    if (!plain || !/^rediss?:$/.test(parsed.protocol) || parsed.hostname === "" || /%(?![0-9a-f]{2})/i.test(url)) {
      throw new UsageError({
        message: "The queue's address is not a Redis URL.",
        remedy:
          "Write redis://[user:password@]host[:port][/database], or rediss:// for TLS; percent-encode the password.",
      })
    }
    this.name = `${parsed.protocol}//${parsed.host}${parsed.pathname}`
    this.#url = url
    this.#secrets = [parsed.password, unescapeUrl(parsed.password), parsed.searchParams.get("password") ?? ""]
  }

  /** For BullMQ. Commands wait out a lost connection, and it is tried again without end. */
  get connection(): { url: string; maxRetriesPerRequest: null; retryStrategy: () => number } {
    return { url: this.#url, maxRetriesPerRequest: null, retryStrategy: () => RECONNECT_MS }
  }

  /** Fails unless the server answers now. */
  async probe(signal: AbortSignal): Promise<void> {
    const client = new Redis(this.#url, {
      lazyConnect: true,
      retryStrategy: () => null,
      connectTimeout: CONNECT_MS,
      commandTimeout: CONNECT_MS,
    })
    let reason: unknown
    client.on("error", (error) => {
      reason ??= error
    })
    signal.addEventListener("abort", () => client.disconnect(), { once: true })
    try {
      await client.connect()
      await client.ping()
      if (reason) throw reason
    } catch (error) {
      throw this.failure(reason ?? error)
    } finally {
      client.disconnect()
    }
  }

  /** It has no `cause`, because a client's errors carry the commands that failed, and with them the password. */
  failure(error: unknown): EnvironmentError {
    const { message, code } = error as NodeJS.ErrnoException
    const reason = this.#secrets.reduce(
      (text, secret) => (secret ? text.replaceAll(secret, "…") : text),
      (message || code || String(error)).replace(/,? with args beginning.*|\.$/s, ""),
    )
    return new EnvironmentError({
      message: `Can't use the queue at ${this.name}: ${reason}.`,
      remedy: "Check that Redis runs there and that the password is right, then run the same command again.",
    })
  }
}

/** Waits for a step of closing down, but not for a server that is gone. */
export const briefly = (step: Promise<unknown>): Promise<unknown> =>
  Promise.race([step.catch(() => {}), sleep(CLOSE_MS, undefined, { ref: false })])
