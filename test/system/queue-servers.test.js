// The queue on servers that others run: with few permissions, other settings, and data to read back.
import { readFileSync } from "node:fs"
import { describe, expect, onTestFinished, test } from "vitest"
import { eventsOf, root, start } from "../support/cli.js"
import { hasRedis, printed, startRedis } from "../support/redis.js"
import { scratch } from "../support/scratch.js"

const USUAL = "~bull:hopwise:* +@all -@dangerous"
const [, LEAST] = /^ACL SETUSER hopwise on >\S+ (.*)$/m.exec(readFileSync(`${root}docs/large-builds.md`, "utf8"))

function launch(args, options) {
  const run = start(args, options)
  onTestFinished(() => run.child.kill("SIGKILL"))
  return run
}

const worker = (url) => launch(["worker", "--queue", url, "--workers", 1, "--json"])
const build = (url) =>
  launch(["build", "-", "--out", scratch(), "--queue", url, "--progress", "jsonl", "--json"], {
    input: "a b\nb c\n",
  })
const warningsOf = ({ stderr }) => eventsOf(stderr, "Warning").map(({ message }) => message)

describe.skipIf(!hasRedis && !process.env.CI)("a queue's server (skipped without redis-server)", () => {
  test.each([USUAL, LEAST])("with the rules %s, a build says that it waits, and is then served", async (rules) => {
    const url = (await startRedis("secret")).user("builder", rules)
    const run = build(url)
    await printed(run.child.stderr, /Waiting for workers/)
    const serving = worker(url)
    const built = await run.done
    expect([built.code, warningsOf(built)]).toEqual([0, [expect.stringContaining("Waiting for workers")]])
    serving.child.kill("SIGTERM")
    expect(await serving.done).toMatchObject({ code: 143, stderr: "Interrupted.\n" })
  })

  test.each([
    ["xread", build],
    ["client", build],
    ["evalsha -eval", build],
    ["xadd", build],
    ["exists", build],
    ["bzpopmin", worker],
    ["set", worker],
    ["rpoplpush", worker],
  ])("a user without %s is refused, with rules that work", async (command, launch) => {
    const { code, stdout } = await launch((await startRedis("secret")).user("u", `${USUAL} -${command}`)).done
    const { error } = JSON.parse(stdout.trim().split("\n").at(-1))
    expect([code, error._tag, error.remedy]).toEqual([3, "EnvironmentError", expect.stringContaining(USUAL)])
  })

  test("a build says that it waits when its only worker has been killed", async () => {
    const url = (await startRedis("secret")).user("builder", USUAL)
    const { child } = worker(url)
    await printed(child.stdout, /"Ready"/)
    child.kill("SIGKILL")
    await expect(printed(build(url).child.stderr, /Waiting for workers/)).resolves.toBeUndefined()
  })

  test("one that evicts keys costs one warning, which is an event", async () => {
    const { url } = await startRedis("secret", { "maxmemory-policy": "allkeys-lru" })
    await printed(worker(url).child.stdout, /"Ready"/)
    const built = await build(url).done
    expect([built.code, warningsOf(built)]).toEqual([0, [expect.stringMatching(/allkeys-lru.*noeviction/)]])
  })

  test("what the client says of a needless password is an event too", async () => {
    const { url } = await startRedis("")
    await printed(worker(url).child.stdout, /"Ready"/)
    const built = await build(`${url.replace(":@", ":needless@")}?protocol=2`).done
    expect([built.code, warningsOf(built)[0]]).toEqual([0, expect.stringContaining("password")])
  })

  test("one that is still reading its data back is waited for", async () => {
    const slowly = { "key-load-delay": 10_000, "loading-process-events-interval-bytes": 1024, rdbcompression: "no" }
    const redis = await startRedis("secret", slowly)
    redis.ask(`mset ${Array.from({ length: 400 }, (_, key) => `${key} ${"x".repeat(200)}`).join(" ")}`)
    redis.ask("save")
    await redis.kill()
    await redis.start(/Loading RDB/)
    expect(redis.ask("dbsize")).toContain("LOADING")
    worker(redis.url)
    expect((await build(redis.url).done).code).toBe(0)
  })
})
