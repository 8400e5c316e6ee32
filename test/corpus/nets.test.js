// The schemes on nested nets, on a real road network: every sampled packet arrives, and the tables are small.
import { join } from "node:path"
import { describe, expect, test } from "vitest"
import { build, verify } from "#promises.js"
import { scratch } from "../support/scratch.js"

const corpus = process.env.HOPWISE_CORPUS

describe.skipIf(!corpus && !process.env.CI)("on OL.cedge (skipped unless HOPWISE_CORPUS is set)", () => {
  test.each([
    ["net-tree", 60],
    ["slack-storage", 300],
    ["slack-stretch", 1200],
  ])("%s averages under %i entries", async (scheme, most) => {
    const out = join(scratch(), "tables")
    const { entries, notes } = await build({ graph: join(corpus, "road/OL.cedge"), out, scheme })
    expect(entries.mean).toBeLessThan(most)
    expect(notes.doublingDimension).toBeLessThan(5)
    if (scheme !== "net-tree") expect(notes.slackShare).toBeLessThanOrEqual(0.05)
    expect(await verify(out, { pairs: 1000, workers: 1 })).toMatchObject({ ok: true, failures: [] })
  })
})
