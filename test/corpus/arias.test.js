// The name-independent schemes on real graphs: every sampled packet arrives, and the tables are small.
import { join } from "node:path"
import { describe, expect, test } from "vitest"
import { build, verify } from "#promises.js"
import { scratch } from "../support/scratch.js"

const corpus = process.env.HOPWISE_CORPUS

const mostEntries = {
  "arias-tree": Math.sqrt,
  "arias-a": (n) => 5 * Math.sqrt(n),
  "arias-b": (n) => 5 * Math.sqrt(n),
  "arias-c": (n) => 2 * n ** (2 / 3),
  "arias-prefix": (n) => 10 * Math.cbrt(n),
  "arias-cover": Math.sqrt,
}

describe.skipIf(!corpus && !process.env.CI)("on the corpus (skipped unless HOPWISE_CORPUS is set)", () => {
  describe.each(["as/oregon1_010331.txt", "road/OL.cedge", "isp/rocketfuel/1221.weights.intra"])("%s", (file) => {
    test.each(Object.keys(mostEntries))("%s", async (scheme) => {
      const out = join(scratch(), "tables")
      const { nodes, entries } = await build({ graph: join(corpus, file), out, scheme })
      expect(entries.mean).toBeLessThanOrEqual(mostEntries[scheme](nodes))
      expect(await verify(out, { pairs: 1000, workers: 1 })).toMatchObject({ ok: true, failures: [] })
    })
  })
})
