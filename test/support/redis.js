import { execFileSync, spawn, spawnSync } from "node:child_process"
import { once } from "node:events"
import { createServer } from "node:net"
import { onTestFinished } from "vitest"
import { scratch } from "./scratch.js"

export const hasRedis = spawnSync("redis-server", ["--version"]).status === 0

/** Resolves once a stream has printed something that matches, `times` times. */
export function printed(stream, pattern, times = 1) {
  let text = ""
  return new Promise((resolve, reject) => {
    stream.on("data", (piece) => {
      text += piece
      if (text.split(pattern).length > times) resolve()
    })
    stream.on("close", () => reject(new Error(`It ended without printing ${pattern}:\n${text}`)))
  })
}

async function freePort() {
  const server = createServer().listen(0, "127.0.0.1")
  await once(server, "listening")
  const { port } = server.address()
  await once(server.close(), "close")
  return port
}

/** A Redis of this test's own, on loopback. It stores nothing, so `kill` and `start` lose all its data. */
export async function startRedis(password, more = {}) {
  const port = await freePort()
  const settings = { bind: "127.0.0.1", port, save: "", dir: scratch(), requirepass: password, ...more }
  let child
  const redis = {
    port,
    url: `redis://:${encodeURIComponent(password)}@127.0.0.1:${port}`,
    start(until = /ready to accept connections/i) {
      child = spawn(
        "redis-server",
        Object.entries(settings).flatMap(([key, value]) => [`--${key}`, String(value)]),
      )
      return printed(child.stdout, until)
    },
    /** Runs one command as the default user. */
    ask: (command) =>
      execFileSync("redis-cli", ["-p", port, ...command.split(" ")], {
        env: { ...process.env, REDISCLI_AUTH: password },
        encoding: "utf8",
      }),
    /** The URL of a new user with these ACL rules. */
    user(name, rules) {
      redis.ask(`acl setuser ${name} on >word ${rules}`)
      return `redis://${name}:word@127.0.0.1:${port}`
    },
    kill: async () => child.kill("SIGKILL") && once(child, "close"),
  }
  onTestFinished(redis.kill)
  await redis.start()
  return redis
}
