// Steiner forests against the optima of a corpus, and the simulated construction on one of its road networks.
import { readFileSync } from "node:fs"
import { join } from "node:path"
import * as Effect from "effect/Effect"
import { describe, expect, test } from "vitest"
import { simulateTables } from "#congest/simulate-tables.js"
import { loadGraph } from "#formats/load.js"
import { findNode } from "#graph/names.js"
import { steinerForest } from "#problems/steiner/steiner.js"
import { verify } from "#promises.js"
import { buildInline } from "../support/builds.js"
import { shortRangeOf } from "../support/estimates.js"
import { expectFeasible } from "../support/forests.js"
import { toGraph } from "../support/graphs.js"
import { scratch } from "../support/scratch.js"

const corpus = process.env.HOPWISE_CORPUS

/** The JMP files have lines "E u v weight" and, for each group, "S t1 t2 …". */
function readJmp(path) {
  const lines = readFileSync(path, "utf8")
    .split("\n")
    .map((line) => line.trim().split(/\s+/))
  const fields = (mark) => lines.filter(([first]) => first === mark).map((line) => line.slice(1))
  const graph = toGraph(fields("E").map(([from, to, weight]) => [from, to, Number(weight)]))
  return { graph, terminals: fields("S").map((names) => names.map((name) => findNode(graph.names, name))) }
}

describe.skipIf(!corpus)("the corpus at HOPWISE_CORPUS (skipped without it)", () => {
  test("every Steiner forest is feasible and within 1.15 of the optimum, and 1.045 on average", async () => {
    const ratios = []
    for (const line of readFileSync(join(corpus, "steiner/optima.csv"), "utf8").trim().split("\n").slice(1)) {
      const [file, , optimum] = line.split(",")
      const path = join(corpus, "steiner", file)
      const { graph, terminals } = file.endsWith(".dat") ? readJmp(path) : await loadGraph(path)
      const groups = terminals.map((nodes) => ({ nodes }))
      const forest = await steinerForest(graph, groups, { k: 2, seed: "hopwise" })
      expectFeasible(graph, terminals, forest)
      ratios.push(forest.weight / Number(optimum))
      expect(ratios.at(-1), file).toBeLessThanOrEqual(1.15)
    }
    const mean = ratios.reduce((a, b) => a + b) / ratios.length
    console.info(`${ratios.length} forests: mean ratio ${mean.toFixed(3)}, worst ${Math.max(...ratios).toFixed(3)}`)
    expect(mean).toBeLessThanOrEqual(1.045)
  }, 300_000)

  test("the simulated tables of rome99 keep their promise, and have the batch build's short range", async () => {
    const { graph } = await loadGraph(join(corpus, "road/rome99.gr"))
    const dir = join(scratch(), "tables")
    await Effect.runPromise(simulateTables(Effect.succeed({ graph }), { out: dir }))
    expect(await verify(dir, { workers: 1 })).toMatchObject({ ok: true })
    const batch = await buildInline(graph, { scheme: "lenzen-patt-shamir" })
    expect(await shortRangeOf({ dir, graph })).toEqual(await shortRangeOf(batch))
  }, 300_000)
})
