// Real streets with one-way links: every sampled packet arrives, on short routes and with small tables.
import { join } from "node:path"
import { describe, expect, test } from "vitest"
import { build, verify } from "#promises.js"
import { scratch } from "../support/scratch.js"

const corpus = process.env.HOPWISE_CORPUS

describe.skipIf(!corpus && !process.env.CI)("on the corpus (skipped unless HOPWISE_CORPUS is set)", () => {
  test.each([
    ["rome99.gr", 5000],
    ["bremen_dist.gr.gz", 2000],
    ["piedmont.osmnx.graphml", "all"],
  ])("%s", async (file, pairs) => {
    const out = join(scratch(), "tables")
    const { nodes, entries } = await build({ graph: join(corpus, "road", file), out, directed: true })
    expect(entries.mean).toBeLessThanOrEqual(2.8 * Math.sqrt(nodes))
    const { ok, stretch } = await verify(out, { pairs })
    expect(ok).toBe(true)
    expect(stretch.mean).toBeLessThanOrEqual(1.08)
  })
})
