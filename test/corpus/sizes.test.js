// The bytes and entries that the schemes take on real graphs, set against other public tools in docs/performance.md.
import { join } from "node:path"
import { describe, expect, test } from "vitest"
import { build, verify } from "#promises.js"
import { scratch } from "../support/scratch.js"

const corpus = process.env.HOPWISE_CORPUS

describe.skipIf(!corpus && !process.env.CI)("on the corpus (skipped unless HOPWISE_CORPUS is set)", () => {
  test.each([
    ["interval", "road/TG.cedge", "bytes", 112],
    ["gupta-maggs-zhou", "road/TG.cedge", "bytes", 500],
    ["slack-storage", "road/TG.cedge", "bytes", 1200],
    ["hubs", "as/oregon1_010331.txt", "entries", 4],
    ["hubs", "as/20250901.as-rel2.txt.gz", "entries", 11.4],
  ])("%s on %s has mean %s of at most %d", async (scheme, file, figure, most) => {
    const out = join(scratch(), "tables")
    const summary = await build({ graph: join(corpus, file), out, scheme })
    expect(summary[figure].mean).toBeLessThanOrEqual(most)
    const { ok, stretch } = await verify(out, { pairs: 2000 })
    expect([ok, stretch.mean <= 1.6]).toEqual([true, true])
  })
})
