// The labelled schemes on real graphs: every sampled packet arrives, and the tables are small.
import { join } from "node:path"
import { describe, expect, test } from "vitest"
import { build, verify } from "#promises.js"
import { scratch } from "../support/scratch.js"

const corpus = process.env.HOPWISE_CORPUS

const cases = [
  ["thorup-zwick", { k: 3 }, (n) => 6 * n ** (1 / 3)],
  ["thorup-zwick", { k: 4 }, (n) => 8 * n ** (1 / 4)],
  ["cowen", {}, (n) => 4 * n ** (2 / 3)],
]

describe.skipIf(!corpus && !process.env.CI)("on the corpus (skipped unless HOPWISE_CORPUS is set)", () => {
  describe.each(["as/oregon1_010331.txt", "road/TG.cedge", "other/p2p-Gnutella08.txt"])("%s", (file) => {
    test.each(cases)("%s %j", async (scheme, params, mostEntries) => {
      const out = join(scratch(), "tables")
      const { nodes, entries } = await build({ graph: join(corpus, file), out, scheme, params })
      expect(entries.mean).toBeLessThanOrEqual(mostEntries(nodes))
      expect(await verify(out, { pairs: 1000, workers: 1 })).toMatchObject({ ok: true, failures: [] })
    })
  })
})
