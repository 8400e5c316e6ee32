import { existsSync, readFileSync, writeFileSync } from "node:fs"
import { join } from "node:path"
import { expect, test } from "vitest"
import { readStatus } from "#pipeline/directory/status.js"
import { build } from "#promises.js"
import { buildInline } from "../support/builds.js"
import { start } from "../support/cli.js"
import { randomEdges, upTo } from "../support/graphs.js"
import { scratch, snapshot } from "../support/scratch.js"

/** A graph file, an empty place for its tables, and a build of it that nothing disturbed. */
async function prepare() {
  const input = join(scratch(), "graph.txt")
  const lines = randomEdges("processes", 400, 200, upTo(9)).map((edge) => edge.join(" "))
  writeFileSync(input, lines.join("\n"))
  const { dir, stages } = await buildInline(input)
  return { input, out: join(scratch(), "tables"), stages, expected: snapshot(dir) }
}

const hook = new URL("../support/signal-at.js", import.meta.url)
const buildUntil = (input, out, env) =>
  start(["build", input, "--out", out, "--workers", 1, "--progress", "jsonl"], {
    env: { ...process.env, ...env, NODE_OPTIONS: `--import=${hook}` },
  }).done

test("a process killed in any stage, or between the manifest and the clean-up, resumes to the same bytes", async () => {
  const { input, stages, expected } = await prepare()
  expect(stages.length).toBeGreaterThan(5)
  for (const { stage, shards } of [...stages, { stage: "manifest" }]) {
    const out = scratch()
    const { signal } = await buildUntil(input, out, { SIGNAL_AT: stage, SIGNAL_EARLY: shards > 1 ? "" : "1" })
    expect([stage, signal, readStatus(out).state]).toEqual([stage, "SIGKILL", "interrupted"])
    const resumed = await buildInline(input, { out })
    expect(resumed.alreadyComplete).toBe(stage === "manifest")
    if (shards > 1) expect(resumed.stages.find((each) => each.stage === stage).reused).toBeGreaterThan(0)
    expect(snapshot(out)).toEqual(expected)
  }
})

test.each([
  ["SIGINT", 130],
  ["SIGTERM", 143],
])("%s ends a build with code %i, frees the lock and says how to resume", async (SIGNAL, code) => {
  const { input, out, expected } = await prepare()
  const stopped = await buildUntil(input, out, { SIGNAL, SIGNAL_AT: "clusters" })
  expect(stopped).toMatchObject({ code, stdout: "" })
  expect(JSON.parse(stopped.stderr.trim().split("\n").at(-1))).toEqual({
    _tag: "Interrupted",
    message: "Interrupted. Run the same command again to resume.",
    exitCode: stopped.code,
  })
  expect(existsSync(join(out, ".hopwise-work/lock.1"))).toBe(false)
  await buildInline(input, { out })
  expect(snapshot(out)).toEqual(expected)
})

test("an aborted library call resumes, and the number of workers changes no byte", async () => {
  const { input: graph, out, expected } = await prepare()
  const stop = new AbortController()
  const onProgress = ({ stage, done }) => stage === "clusters" && done === 2 && stop.abort(new Error("enough"))
  await expect(build({ graph, out, workers: 1, onProgress, signal: stop.signal })).rejects.toThrow("enough")
  await build({ graph, out, workers: 3 })
  expect(snapshot(out)).toEqual(expected)
  expect(JSON.parse(readFileSync(join(out, "run.json"), "utf8")).stages[0]).toMatchObject({ stage: "load", reused: 1 })
})
