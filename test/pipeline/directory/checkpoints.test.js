import { copyFileSync, existsSync, readFileSync, rmSync, truncateSync, writeFileSync } from "node:fs"
import { join } from "node:path"
import * as Effect from "effect/Effect"
import { describe, expect, test } from "vitest"
import { prepareRecipe } from "#builder/recipe.js"
import { stageFolder } from "#pipeline/directory/checkpoint.js"
import { readStages } from "#pipeline/directory/journal.js"
import { readStatus } from "#pipeline/directory/status.js"
import { Executor } from "#pipeline/executor.js"
import { runBuild } from "#pipeline/run-build.js"
import { makeShardRunner } from "#pipeline/shard-runner.js"
import { fanOut, job } from "#pipeline/stage.js"
import { planOf } from "#schemes/registry.js"
import { buildInline } from "../../support/builds.js"
import { toGraph } from "../../support/graphs.js"
import { buildPlan, crashIn, grid, planOver } from "../../support/plans.js"
import { scratch, snapshot } from "../../support/scratch.js"

/** A job that feeds a fan-out that feeds the tables. `ran` lists what was computed. */
function chain(ran = [], { base = 1, parts = 1, shards = 4 } = {}) {
  const first = job({ name: "base", version: base, inputs: {}, run: () => ran.push("base") && 7 })
  const second = fanOut({
    name: "parts",
    version: parts,
    inputs: { first },
    shards: () => shards,
    run:
      ({ inputs }) =>
      (shard) =>
        ran.push(shard) && new Uint32Array(100).fill(inputs.first + shard),
  })
  return planOver({ second }, (inputs, _, block) => inputs.second.at(block.index)[99])
}

async function interrupted(report = crashIn("tables")) {
  const out = scratch()
  await expect(buildPlan(chain(), { out, report })).rejects.toThrow("crash")
  const folder = stageFolder(out, readStages(out).find(({ stage }) => stage === "parts").key)
  return { out, checkpoint: (shard) => join(folder, `00000${shard}.bin`) }
}

async function resume(out, versions) {
  const ran = []
  await buildPlan(chain(ran, versions), { out })
  expect(snapshot(out)).toEqual(snapshot((await buildPlan(chain([], versions))).dir))
  return ran
}

const flip = (path, at) => {
  const bytes = readFileSync(path)
  bytes[(at + bytes.length) % bytes.length] ^= 1
  writeFileSync(path, bytes)
}

describe("resuming", () => {
  test("computes only the shards that were not finished", async () => {
    const { out } = await interrupted(crashIn("parts", 2))
    expect(readStatus(out)).toMatchObject({ state: "interrupted", stages: [{ done: 1 }, { done: 2, shards: 4 }] })
    expect(await resume(out)).toEqual([2, 3])
    expect(readStatus(out).state).toBe("complete")
  })

  test.each([
    ["emptied", (path) => truncateSync(path, 0)],
    ["cut short", (path) => truncateSync(path, 300)],
    ["lengthened", (path) => writeFileSync(path, "x", { flag: "a" })],
    ["changed in its first word", (path) => flip(path, 3)],
    ["changed in its header", (path) => flip(path, 20)],
    ["changed in its data", (path) => flip(path, -1)],
    ["replaced by another shard's", (path, other) => copyFileSync(other, path)],
    ["removed", (path) => rmSync(path)],
  ])("recomputes a checkpoint that was %s", async (_, harm) => {
    const { out, checkpoint } = await interrupted()
    harm(checkpoint(1), checkpoint(2))
    expect(await resume(out)).toEqual([1])
  })

  test("rewrites a finished block of tables that was changed", async () => {
    const { out } = await interrupted()
    flip(
      join(
        out,
        Object.keys(snapshot(out)).find((path) => /^tables-.*bin$/.test(path)),
      ),
      -1,
    )
    expect(await resume(out)).toEqual([])
  })

  test.each([
    ["another version of a stage", { parts: 2 }, [0, 1, 2, 3]],
    ["another version of its input", { base: 2 }, ["base", 0, 1, 2, 3]],
    ["another cut into shards", { shards: 5 }, [0, 1, 2, 3, 4]],
  ])("does not trust the checkpoints of %s", async (_, versions, recomputed) => {
    expect(await resume((await interrupted()).out, versions)).toEqual(recomputed)
  })

  test("needs no journal", async () => {
    const { out } = await interrupted()
    writeFileSync(join(out, ".hopwise-work/job.json"), "{")
    expect(await resume(out)).toEqual([])
  })

  test("first removes what a killed run was writing", async () => {
    const { out, checkpoint } = await interrupted()
    const draft = `${checkpoint(3)}.0123456789ab.tmp`
    writeFileSync(draft, "half")
    await expect(buildPlan(chain(), { out, report: crashIn("base") })).rejects.toThrow("crash")
    expect(existsSync(draft)).toBe(false)
  })

  test("cures a checkpoint that changes under a running build", async () => {
    const { out, checkpoint } = await interrupted(crashIn("parts", 4))
    const report = ({ _tag, stage }) => _tag === "StageStarted" && stage === "tables" && flip(checkpoint(2), -1)
    await expect(buildPlan(chain(), { out, report })).rejects.toMatchObject({ _tag: "EnvironmentError" })
    expect(await resume(out)).toEqual([2])
  })
})

describe("a shard that runs twice", () => {
  function buildWith(out, runShard) {
    const source = { fingerprint: null, load: async () => ({ graph: toGraph(grid), warnings: [] }) }
    const executor = { capacity: 3, run: (task, memory) => Effect.promise(() => runShard(task, memory)) }
    const build = runBuild({ out, source, force: false, report() {}, recipeFor: prepareRecipe({}), planOf })
    return Effect.runPromise(Effect.provideService(build, Executor, executor))
  }

  test("at once, with and without shared memory, changes no byte", async () => {
    const [one, other] = [makeShardRunner(planOf), makeShardRunner(planOf)]
    const out = scratch()
    await buildWith(out, async (task, memory) => {
      const receipts = await Promise.all([one(task, memory), other(task, {}, false)])
      expect(receipts[0]).toEqual({ ...receipts[1], reused: false, seconds: expect.any(Number) })
      return receipts[0]
    })
    expect(snapshot(out)).toEqual(snapshot((await buildInline(grid)).dir))
  })

  test("after its build was replaced leaves nothing behind", async () => {
    const runShard = makeShardRunner(planOf)
    const out = scratch()
    const tasks = []
    await buildWith(out, (task, memory) => tasks.push([task, memory]) && runShard(task, memory))
    await buildInline(grid, { out, seed: "other", force: true })
    const before = snapshot(out)
    for (const late of tasks) await expect(runShard(...late)).rejects.toMatchObject({ _tag: "EnvironmentError" })
    expect(snapshot(out)).toEqual(before)
  })
})
