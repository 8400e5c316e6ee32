// Real networks that change: few tables and addresses change with them, and long chains stay small.
import { join } from "node:path"
import { describe, expect, test } from "vitest"
import { median } from "#base/arrays.js"
import { randomBelow, randomStream } from "#base/random.js"
import { build, openTables, verify } from "#promises.js"
import { scratch } from "../support/scratch.js"

const corpus = process.env.HOPWISE_CORPUS

describe.skipIf(!corpus && !process.env.CI)("on the corpus (skipped unless HOPWISE_CORPUS is set)", () => {
  test.each(["road/TG.cedge", "as/oregon1_010331.txt"])("one cut link changes little of %s", async (file) => {
    const [graph, dir] = [join(corpus, file), scratch()]
    const [fresh, previous] = [join(dir, "fresh"), join(dir, "previous")]
    await build({ graph, out: fresh })
    const { nodes, changes } = await build({ graph, previous: fresh, out: previous })
    expect(changes.addresses).toBe(0)
    const tables = await openTables(previous)
    const edges = (await tables.toGraphology()).mapEdges((_, { weight }, from, to) => [from, to, weight])
    tables.close()
    const random = randomStream(file)
    const cuts = []
    for (const out of [0, 1, 2, 3, 4].map((at) => join(dir, `${at}`)))
      cuts.push((await build({ graph: edges.toSpliced(randomBelow(random, edges.length), 1), previous, out })).changes)
    expect(median(Uint32Array.from(cuts, (cut) => cut.tables).sort())).toBeLessThanOrEqual(nodes / 100)
    expect(median(Uint32Array.from(cuts, (cut) => cut.addresses).sort())).toBeLessThanOrEqual(nodes / 1000)
  })

  test("the Internet of 25 years is one chain", async () => {
    const dir = scratch()
    let last
    let graph
    for (const file of ["as20000102.txt", "oregon1_010331.txt", "as-caida20071105.txt.gz", "20250901.as-rel2.txt.gz"]) {
      graph = join(corpus, "as", file)
      last = await build({ graph, previous: last?.out, out: join(dir, file) })
    }
    expect((await verify(last.out, { pairs: 1000 })).ok).toBe(true)
    expect(last.entries.mean).toBeLessThanOrEqual(1.5 * (await build({ graph, out: join(dir, "fresh") })).entries.mean)
  })
})
