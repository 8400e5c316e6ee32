/** The Redis server of a queue. Its URL may hold a password, so only what this file makes of it is ever shown. */

import { isIP } from "node:net"
import { unescape as unescapeUrl } from "node:querystring"
import { setTimeout as sleep } from "node:timers/promises"
import { Redis, type RedisOptions } from "ioredis"
import { EnvironmentError, UsageError } from "../../base/errors.js"
import { keyOf } from "./job.js"

const CONNECT_MS = 5000
const RECONNECT_MS = 500
const CLOSE_MS = 700
const OLDEST_REDIS = 5

/** A refusal for want of a permission, also as Redis 6 and 7 word it from within a script. */
const FORBIDDEN = /NOPERM|user executing the script|ACL failure/
/** The server is reading its data back after a restart. */
const LOADING = /^LOADING/
/** The clients' own checks need INFO, which many users are denied, and print what they find. `probe` makes them instead. */
const UNCHECKED = { enableReadyCheck: false, skipVersionCheck: true }

/** What to do about a failure, by its text; the first that matches. */
const REMEDIES: ReadonlyArray<readonly [RegExp, string]> = [
  [
    /CROSSSLOT|CLUSTERDOWN|^MOVED|cluster mode/,
    "The server is in cluster mode, which the queue can't use. Give it a single Redis",
  ],
  [FORBIDDEN, `Allow this user the queue's keys and commands, with the ACL rules "~${keyOf("*")} +@all -@dangerous"`],
  [/too old/, `Use Redis ${OLDEST_REDIS} or later`],
  [/WRONGPASS|NOAUTH|password|\bAUTH\b/, "Check the user and the password"],
  [/altnames|does not match cert/i, "Use the host's name that the certificate has"],
  [
    /certificate|CERT_|UNABLE_TO_/i,
    "Trust the certificate's authority, by naming its file in NODE_EXTRA_CA_CERTS, or renew it",
  ],
  [/READONLY/, "The server is a replica. Give the address of its primary"],
  [/^OOM/, "Give Redis more memory"],
  [/DB index/, "Choose a database that the server has"],
  [/./, "Check that Redis runs there, and that the URL starts with rediss:// if and only if it uses TLS"],
]

type Lasting = Pick<RedisOptions, "reconnectOnError"> & { maxRetriesPerRequest: null; retryStrategy: () => number }
type Tls = { tls?: { servername?: string } }

export class Server {
  /** The URL without its user, password and options. */
  readonly name: string
  readonly #url: string
  readonly #tls: Tls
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
    // Not the text as given: the client takes only a scheme in lower case for TLS.
    this.#url = parsed.href
    const host = parsed.hostname.replace(/^\[|\]$/g, "")
    this.#tls = parsed.protocol === "rediss:" ? { tls: isIP(host) ? {} : { servername: host } } : {}
    this.#secrets = [parsed.password, unescapeUrl(parsed.password), parsed.searchParams.get("password") ?? ""]
  }

  /** For BullMQ. Commands wait out a lost connection and a restart, and are tried again without end. */
  get connection(): { url: string } & Lasting & Tls {
    return {
      url: this.#url,
      ...this.#tls,
      ...UNCHECKED,
      maxRetriesPerRequest: null,
      retryStrategy: () => RECONNECT_MS,
      // 2 has the command sent again.
      reconnectOnError: ({ message }) => LOADING.test(message) && 2,
    }
  }

  /** A client that behaves as BullMQ's do. */
  connect(): Redis {
    const { url, ...options } = this.connection
    return new Redis(url, options)
  }

  /** Fails unless the server answers now, and will serve the queue. */
  async probe(signal: AbortSignal, warn: (message: string) => void): Promise<void> {
    const client = new Redis(this.#url, {
      ...this.#tls,
      ...UNCHECKED,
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
      // As the queue does, this runs a script on two of its keys.
      await client.eval("return 1", 2, keyOf("meta"), keyOf("wait")).catch((error) => {
        if (!LOADING.test(error.message)) throw error
      })
      if (reason) throw reason
      this.judge(await client.info().catch(() => ""), warn)
    } catch (error) {
      throw this.failure(reason ?? error)
    } finally {
      client.disconnect()
    }
  }

  /** `info` is what the server says of itself, if this user may ask. */
  private judge(info: string, warn: (message: string) => void): void {
    const field = (name: string): string | undefined => new RegExp(`^${name}:(\\S+)`, "m").exec(info)?.[1]
    const [version = "", policy = "noeviction"] = [field("redis_version"), field("maxmemory_policy")]
    if (Number.parseInt(version, 10) < OLDEST_REDIS) throw new Error(`Redis ${version} is too old`)
    if (policy === "noeviction") return
    warn(
      `The Redis at ${this.name} may drop keys when it is full (${policy}), which can stall a build. Set its maxmemory-policy to noeviction.`,
    )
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
      remedy: `${REMEDIES.find(([pattern]) => pattern.test(`${message} ${code}`))?.[1]}, then run the same command again.`,
    })
  }
}

/** Whether the user lacks a permission, which no waiting mends. */
export const isForbidden = (error: Error): boolean => FORBIDDEN.test(error.message)

/** Waits for a step of closing down, but not for a server that is gone. */
export const briefly = (step: Promise<unknown>): Promise<unknown> =>
  Promise.race([step.catch(() => {}), sleep(CLOSE_MS, undefined, { ref: false })])
