import { readFileSync, writeFileSync } from "node:fs"
import { join, relative } from "node:path"
import { Queue, QueueEvents } from "bullmq"
import { describe, expect, onTestFinished, test } from "vitest"
import { build as buildLocally } from "#promises.js"
import { buildInline } from "../support/builds.js"
import { start } from "../support/cli.js"
import { randomEdges, upTo } from "../support/graphs.js"
import { hasRedis, printed, startRedis } from "../support/redis.js"
import { scratch, snapshot } from "../support/scratch.js"

const PASSWORD = "s3cret/pass#word"

function launch(args, env) {
  const run = start(args, { env: { ...process.env, HOPWISE_DEBUG: "1", ...env } })
  onTestFinished(() => run.child.kill("SIGKILL"))
  return run
}

async function startWorker({ url }) {
  const worker = launch(["worker", "--workers", 1, "--json"], { HOPWISE_QUEUE: url })
  await printed(worker.child.stdout, /"Ready"/)
  return worker
}

/** Redis, two workers, and a build to run through them. `midway` resolves while its clusters are being found. */
async function cluster(workerCount = 2, { directed = false, previous } = {}) {
  const redis = await startRedis(PASSWORD)
  const [input, out] = [join(scratch(), "graph.txt"), scratch()]
  writeFileSync(
    input,
    randomEdges("queue", 2500, 1200, upTo(9))
      .map((edge) => edge.join(" "))
      .join("\n"),
  )
  const starting = Array.from({ length: workerCount }, () => startWorker(redis))
  const local = join(scratch(), "local")
  await buildLocally({ graph: input, out: local, directed, previous, workers: 1 })
  const expected = snapshot(local)
  const build = () =>
    launch([
      "build",
      input,
      ...(directed ? ["--directed"] : []),
      ...(previous ? ["--previous", relative(".", previous)] : []),
      "--out",
      out,
      "--queue",
      redis.url,
      "--progress",
      "jsonl",
      "--json",
    ])
  async function expectBuilt(run) {
    const { code, stdout, stderr } = await run.done
    expect(code, stderr).toBe(0)
    expect(snapshot(out)).toEqual(expected)
    expect(stdout + stderr + readFileSync(join(out, "run.json"))).not.toContain("s3cret")
  }
  const midway = ({ child }) => printed(child.stderr, /"StageAdvanced","stage":"clusters"/, 5)
  return { redis, workers: await Promise.all(starting), build, midway, expectBuilt }
}

describe.skipIf(!hasRedis && !process.env.CI)("a build through a queue (skipped without redis-server)", () => {
  test("says that it waits for workers, and then has the bytes of a local build", async () => {
    const { redis, build, expectBuilt } = await cluster(0)
    const run = build()
    await printed(run.child.stderr, /Waiting for workers/)
    const worker = await startWorker(redis)
    await expectBuilt(run)
    worker.child.kill("SIGTERM")
    const { code, stdout, stderr } = await worker.done
    expect(code).toBe(143)
    expect(stdout).toContain('"stage":"tables"')
    // These fields are released, but only a worker with a queue prints them.
    const [ready, finished] = stdout.split("\n", 2).map((line) => Object.keys(JSON.parse(line)))
    expect(ready).toEqual(expect.arrayContaining(["_tag", "queue", "workers", "version"]))
    expect(finished).toEqual(expect.arrayContaining(["_tag", "dir", "stage", "shard", "seconds", "reused"]))
    expect(stdout + stderr).not.toContain("s3cret")
  })

  test("of a directed graph has the bytes of a local build", async () => {
    const { build, expectBuilt } = await cluster(1, { directed: true })
    await expectBuilt(build())
  })

  test("from a previous build has the bytes of a local rebuild", async () => {
    const { dir } = await buildInline(randomEdges("queue", 2500, 1100, upTo(9)))
    const { build, expectBuilt } = await cluster(1, { previous: dir })
    await expectBuilt(build())
  })

  test("outlives a worker that is killed", async () => {
    const { workers, build, expectBuilt } = await cluster()
    const run = build()
    await printed(workers[0].child.stdout, /"stage":"clusters"/)
    workers[0].child.kill("SIGKILL")
    await expectBuilt(run)
  })

  test("resumes after its coordinator is killed", async () => {
    const { build, midway, expectBuilt } = await cluster()
    const run = build()
    await midway(run)
    run.child.kill("SIGKILL")
    expect((await run.done).signal).toBe("SIGKILL")
    await expectBuilt(build())
  })

  test("outlives a Redis that is killed and comes back empty", async () => {
    const { redis, build, midway, expectBuilt } = await cluster()
    const run = build()
    await midway(run)
    await redis.kill()
    await printed(run.child.stderr, /does not answer/)
    await redis.start()
    await expectBuilt(run)
  })

  test("stops on Ctrl-C while Redis is away, and is refused until Redis is back", async () => {
    const { redis, build } = await cluster(0)
    const run = build()
    await printed(run.child.stderr, /Waiting for workers/)
    await redis.kill()
    run.child.kill("SIGINT")
    expect((await run.done).code).toBe(130)
    const refused = await build().done
    expect(refused.code).toBe(3)
    expect(refused.json.error.message).toContain(`Can't use the queue at redis://127.0.0.1:${redis.port}`)
    expect(refused.stderr).not.toContain("s3cret")
  })

  test("does not print a wrong password", async () => {
    const { url } = await startRedis(PASSWORD)
    const { code, stderr } = await launch(["worker", "--queue", url.replace("s3cret", "s3cret2")]).done
    expect([code, stderr]).toEqual([3, expect.stringContaining("WRONGPASS")])
    expect(stderr).not.toContain("s3cret")
  })

  test("puts only keys in Redis, and a worker refuses a job that is not for it", async () => {
    const { redis, build } = await cluster(0)
    const connection = { url: redis.url }
    const [queue, events] = [new Queue("hopwise", { connection }), new QueueEvents("hopwise", { connection })]
    onTestFinished(() => Promise.all([queue.close(), events.close()]))
    const run = build()
    await printed(run.child.stderr, /Waiting for workers/)
    const [{ data }] = await queue.getWaiting()
    expect(JSON.stringify(data).length).toBeLessThan(2000)
    run.child.kill("SIGINT")
    await run.done
    expect(await queue.getWaitingCount()).toBe(0)

    await startWorker(redis)
    const answer = async (job) => (await (await queue.add("shard", job)).waitUntilFinished(events)).error?.message
    const { task } = data
    expect(await answer({ ...data, version: "0.0.0" })).toContain('it is for Hopwise "0.0.0"')
    expect(await answer({ ...data, task: { ...task, shard: -1 } })).toContain("refused")
    expect(await answer({ ...data, task: { ...task, dir: scratch() } })).toContain("no unfinished build")
    expect(await answer({ ...data, task: { ...task, stage: { ...task.stage, path: ["new"] } } })).toContain(
      "another version",
    )
    expect(await answer(data)).toBeUndefined()
  })
})
