// The queue as clusters and hosted servers have it. The namespaces are joined only to each other.
import { execFileSync, spawn, spawnSync } from "node:child_process"
import { randomBytes } from "node:crypto"
import { once } from "node:events"
import { readFileSync, writeFileSync } from "node:fs"
import { connect } from "node:net"
import { join } from "node:path"
import { setTimeout as sleep } from "node:timers/promises"
import { createServer } from "node:tls"
import { describe, expect, onTestFinished, test } from "vitest"
import { build } from "#promises.js"
import { bin, onMachine, start } from "../support/cli.js"
import { randomEdges, upTo } from "../support/graphs.js"
import { hasRedis, printed, startRedis } from "../support/redis.js"
import { scratch, snapshot } from "../support/scratch.js"

const has = (tool, flag) => !spawnSync(tool, [flag]).error
const ready = hasRedis && process.getuid?.() === 0 && has("ip", "-V") && has("openssl", "version")

function launch(args, options) {
  const run = start(args, options)
  onTestFinished(() => run.child.kill("SIGKILL"))
  return run
}

/** TLS on loopback in front of a Redis, with a certificate of its own. `names` collects the server names that clients send. */
async function withTls(redis) {
  const [key, cert] = ["key.pem", "cert.pem"].map((name) => join(scratch(), name))
  const request =
    "req -x509 -newkey ec -pkeyopt ec_paramgen_curve:P-256 -nodes -subj /CN=localhost -addext subjectAltName=DNS:localhost"
  execFileSync("openssl", [...request.split(" "), "-keyout", key, "-out", cert], { stdio: "ignore" })
  const names = new Set()
  const server = createServer({ key: readFileSync(key), cert: readFileSync(cert) }, (client) => {
    names.add(client.servername)
    const inner = connect(redis.port, "127.0.0.1").on("error", () => client.destroy())
    client
      .on("error", () => inner.destroy())
      .pipe(inner)
      .pipe(client)
  }).listen(0, "127.0.0.1")
  await once(server, "listening")
  onTestFinished(() => void server.close())
  return { url: `REDISS://:secret@localhost:${server.address().port}`, cert, names }
}

describe.skipIf(!ready && !process.env.CI)("the queue (skipped without root, redis-server, ip and openssl)", () => {
  const remedyFor = async (url) => (await launch(["worker", "--queue", url, "--json"]).done).json.error.remedy

  test("REDISS:// uses TLS with the server's name, and an unknown authority is told as that", async () => {
    const { url, cert, names } = await withTls(await startRedis("secret"))
    expect(await remedyFor(url)).toContain("NODE_EXTRA_CA_CERTS")
    const worker = launch(["worker", "--queue", url, "--json", "--workers", 1], {
      env: { ...process.env, NODE_EXTRA_CA_CERTS: cert },
    })
    await printed(worker.child.stdout, /"Ready"/)
    expect([...names]).toEqual(["localhost"])
  })

  test("cluster mode and a missing permission are not blamed on the password", async () => {
    const cluster = await startRedis("secret", {
      "cluster-enabled": "yes",
      "cluster-port": 20_000 + (process.pid % 10_000),
    })
    expect(await remedyFor(cluster.url)).toContain("cluster mode")
    const url = (await startRedis("secret")).user("reader", "~other:* +@all")
    expect(await remedyFor(url)).toContain("Allow this user")
    expect(await remedyFor(url.replace("word", "wrong"))).toContain("password")
  })

  test("a worker on another database is no worker", async () => {
    const { url } = await startRedis("secret")
    await printed(launch(["worker", "--queue", `${url}/1`, "--json", "--workers", 1]).child.stdout, /"Ready"/)
    const run = launch(["build", "-", "--out", scratch(), "--queue", url], { input: "a b\n" })
    await printed(run.child.stderr, /Waiting for workers/)
    run.child.kill("SIGINT")
    expect((await run.done).code).toBe(130)
  })

  test("across namespaces, with reads slower than a lease and a worker that is cut off and let back", {
    timeout: 180_000,
  }, async () => {
    const [graph, out, local] = ["edges.txt", "tables", "local"].map((name) => join(scratch(), name))
    writeFileSync(
      graph,
      randomEdges("hosts", 2500, 1200, upTo(9))
        .map((edge) => edge.join(" "))
        .join("\n"),
    )
    await build({ graph, out: local, workers: 1 })

    const prefix = `hopwise-test-${randomBytes(4).toString("hex")}-`
    const ip = (host, command) => execFileSync("ip", ["-netns", prefix + host, ...command.split(" ")])
    const on = (host, command, env = process.env) => {
      const child = spawn("ip", ["netns", "exec", prefix + host, ...command], { env })
      onTestFinished(() => child.kill("SIGKILL"))
      return child
    }
    for (const host of [0, 1, 2]) {
      execFileSync("ip", ["netns", "add", prefix + host])
      onTestFinished(() => void execFileSync("ip", ["netns", "delete", prefix + host]))
      ip(host, "link set lo up")
      if (host === 0) continue
      ip(0, `link add to${host} type veth peer name uplink netns ${prefix}${host}`)
      for (const [end, link, number] of [
        [0, `to${host}`, 1],
        [host, "uplink", 2],
      ]) {
        ip(end, `address add 10.77.${host}.${number}/24 dev ${link}`)
        ip(end, `link set ${link} up`)
      }
    }
    await printed(
      on(0, ["redis-server", "--requirepass", "secret", "--save", "", "--dir", scratch()]).stdout,
      /ready to accept/i,
    )
    const hopwise = (host, address, args, env) =>
      on(host, [process.execPath, bin, ...args, "--queue", `redis://:secret@${address}`], env)
    const workers = [1, 2].map((host) =>
      hopwise(host, `10.77.${host}.1`, ["worker", "--workers", "1", "--json"], onMachine({ slowReads: 15_000 })),
    )
    await Promise.all(workers.map(({ stdout }) => printed(stdout, /"Ready"/)))
    let log = ""
    for (const { stdout } of workers)
      stdout.on("data", (piece) => {
        log += piece
      })

    const began = performance.now()
    const coordinator = hopwise(0, "127.0.0.1", ["build", graph, "--out", out, "--progress", "none"])
    const ended = once(coordinator, "exit")
    await printed(workers[0].stdout, /"stage":"clusters"/)
    expect(performance.now() - began, "the reads were slow").toBeGreaterThan(15_000)
    expect(log, "no shard lost its lease and ran again").not.toMatch(/"reused":true|Warning/)
    // The other worker pauses, so that the build can't end before the first is back.
    workers[1].kill("SIGSTOP")
    ip(0, "link set to1 down")
    await sleep(11_000)
    const back = printed(workers[0].stdout, /"stage":"tables"/)
    ip(0, "link set to1 up")
    await back
    workers[1].kill("SIGCONT")
    expect(await ended).toEqual([0, null])
    expect(snapshot(out)).toEqual(snapshot(local))
  })
})
