// The bounding searches against diameters that a search from every node gave.
import { join } from "node:path"
import { describe, expect, test } from "vitest"
import { loadGraph } from "#formats/load.js"
import { diameter } from "#problems/diameter.js"

const corpus = process.env.HOPWISE_CORPUS

describe.skipIf(!corpus)("the corpus at HOPWISE_CORPUS (skipped without it)", () => {
  test.each([
    ["as/as20000102.txt", 9],
    ["road/OL.cedge", 12985.971943],
    ["road/rome99.gr", 76654],
  ])("the diameter of %s is exactly %d", async (file, exact) => {
    const { graph } = await loadGraph(join(corpus, file))
    const { estimate, factor, searches } = await diameter(graph, { k: 2 })
    expect([estimate, factor]).toEqual([exact, 1])
    expect(searches).toBeLessThan(50)
  })
})
