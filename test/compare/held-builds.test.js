// A directory that holds builds, whether or not a comparison lists them.
import { readFileSync } from "node:fs"
import { join } from "node:path"
import { expect, test } from "vitest"
import { compare, generate, openTables, report, status } from "#promises.js"
import { buildInline } from "../support/builds.js"
import { scratch } from "../support/scratch.js"

const { edgeList: graph } = await generate("grid", { nodes: 16 })

async function pageOf(dir) {
  const out = join(scratch(), "report.html")
  await report(dir, { out, pairs: 20, workers: 1 })
  const { builds, skipped } = JSON.parse(readFileSync(out, "utf8").match(/id="data">(.*?)<\/script>/)[1])
  return { labels: builds.map(({ label }) => label).sort(), skipped: skipped.map(({ label }) => label) }
}

test("a comparison's report has its earlier and added builds, and names those of another graph", async () => {
  const out = scratch()
  for (const scheme of ["cowen", "interval"]) await compare(graph, { out, schemes: [scheme], pairs: 20, workers: 1 })
  await buildInline(graph, { scheme: "cowen", seed: "other", out: join(out, "mine") })
  await buildInline([["a", "b"]], { out: join(out, "stranger") })
  expect(await pageOf(out)).toEqual({ labels: ["cowen in cowen", "cowen in mine", "interval"], skipped: ["stranger"] })
})

test("a folder of builds has a report, and whatever needs one build points to them", async () => {
  const dir = scratch()
  for (const scheme of ["cowen", "hubs"]) await buildInline(graph, { scheme, out: join(dir, scheme) })
  expect((await pageOf(dir)).labels).toEqual(["cowen", "hubs"])
  for (const ask of [openTables, status]) {
    await expect(ask(dir)).rejects.toMatchObject({
      message: expect.stringContaining('holds 2 builds: "cowen", "hubs"'),
      remedy: expect.stringContaining(join(dir, "cowen")),
    })
  }
})

test("a report warns of every build that it leaves out", async () => {
  const dir = scratch()
  await buildInline(graph, { out: join(dir, "a") })
  await buildInline([["a", "b"]], { out: join(dir, "b") })
  await buildInline(graph, { out: join(dir, "c/deep") })
  await expect(buildInline(graph, { out: join(dir, "d"), planOf: () => Promise.reject(new Error()) })).rejects.toThrow()
  const { builds, warnings } = await report(dir, { out: join(dir, "r.html"), pairs: 2, workers: 1 })
  expect([builds, warnings.map((warning) => warning.split('"')[1])]).toEqual([1, ["b", "c/deep", "d"]])
})

test("a user's build under a scheme's name is neither replaced by a comparison nor shown as its result", async () => {
  const out = scratch()
  const options = { out, schemes: ["cowen", "interval"], pairs: 2, workers: 1 }
  await compare(graph, options)
  await buildInline([["a", "b"]], { scheme: "cowen", out: join(out, "cowen"), force: true })
  await buildInline(graph, { scheme: "hubs", out: join(out, "interval"), force: true })
  await expect(compare(graph, options)).rejects.toThrow("holds another build")
  expect(await pageOf(out)).toEqual({ labels: ["hubs"], skipped: ["cowen"] })
  expect((await status(join(out, "cowen"))).nodes).toBe(2)
})
