import { readFileSync, writeFileSync } from "node:fs"
import { join } from "node:path"
import { inspect } from "node:util"
import { expect, test } from "vitest"
import { Server } from "#workers/queue/server.js"
import { start } from "../support/cli.js"
import { scratch } from "../support/scratch.js"
import { buildTroubled } from "../support/troubled-build.js"

test("a shard whose thread crashes is tried three times, and the same build then resumes", async () => {
  const [log, out] = [join(scratch(), "attempts"), scratch()]
  const build = () => buildTroubled({ kind: "crash", log, times: 4 }, { out })
  await expect(build()).rejects.toMatchObject({ exitCode: 3, message: expect.stringContaining("crashed 3 times") })
  expect(readFileSync(log, "utf8")).toBe("xxx")
  expect((await build()).manifest.tables).toHaveLength(6)
  expect(readFileSync(log, "utf8")).toBe("xxxxx")
})

test("an allocation that fails is a typed error", async () => {
  await expect(buildTroubled({ kind: "allocate" }, { out: scratch() })).rejects.toThrow("ran out of memory")
})

test("a local build loads nothing of the queue", async () => {
  const dir = scratch()
  writeFileSync(join(dir, "graph.txt"), "a b\nb c\n")
  const env = { ...process.env, HOPWISE_QUEUE: "", NODE_DEBUG: "esm,module" }
  const { code, stderr } = await start(["build", "graph.txt", "--out", "tables", "--workers", 1], { cwd: dir, env })
    .done
  expect(code).toBe(0)
  expect(stderr).toContain("piscina")
  expect(stderr.match(/.*(bullmq|node_modules.ioredis).*/)).toBeNull()
})

test("a queue's password appears in no name, error or dump", () => {
  const server = new Server("rediss://user:hunter%212@queue.invalid:7000/3?family=6")
  expect(server.name).toBe("rediss://queue.invalid:7000/3")
  expect(inspect([server, server.failure(new Error("bad hunter!2 or hunter%212"))])).not.toContain("hunter")
  for (const url of [
    "queue.invalid",
    "http://:hunter@queue.invalid",
    "redis://user:12/hunter@queue.invalid",
    "redis://",
  ]) {
    expect(() => new Server(url)).toThrow(/^The queue's address is not a Redis URL\.$/)
  }
})
