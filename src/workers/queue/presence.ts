/** Whether a queue has a worker: each keeps one key from expiring. Redis's list of clients is closed to most users. */
import type { Redis } from "ioredis"
import { keyOf } from "./job.js"
import type { Server } from "./server.js"

const KEY = keyOf("presence")
const RENEW_MS = 1000
const LIFE_MS = 4000

export class Presence {
  private readonly client: Redis
  private renewal: NodeJS.Timeout | undefined
  private isOpen = true

  constructor(server: Server) {
    this.client = server.connect().on("error", () => {})
  }

  /** Says that a worker is there, until `close`. */
  async announce(onError: (error: Error) => void): Promise<void> {
    await this.client.set(KEY, "", "PX", LIFE_MS).catch((error) => this.isOpen && onError(error))
    if (this.isOpen) this.renewal = setTimeout(() => void this.announce(onError), RENEW_MS)
  }

  /** It waits for a server that is away. */
  async hasWorker(): Promise<boolean> {
    return (await this.client.exists(KEY)) > 0
  }

  close(): void {
    this.isOpen = false
    clearTimeout(this.renewal)
    this.client.disconnect()
  }
}
