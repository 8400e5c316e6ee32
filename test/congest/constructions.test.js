import { join } from "node:path"
import * as Effect from "effect/Effect"
import { describe, expect, test } from "vitest"
import { construct } from "#congest/lenzen-patt-shamir/construct.js"
import { simulateTables } from "#congest/simulate-tables.js"
import { coinsOf, drawLevel, listLimit, routingShape, samplingKey } from "#schemes/lenzen-patt-shamir/sampling.js"
import { readManifest } from "#tables/manifest.js"
import { buildInline } from "../support/builds.js"
import { expectConforms, openNetwork } from "../support/conformance.js"
import { expectFallingEstimates, shortRangeOf } from "../support/estimates.js"
import { allDistances, families, familyGraphs, toGraph } from "../support/graphs.js"
import { scratch } from "../support/scratch.js"

const seed = process.env.HOPWISE_TEST_SEED ?? ""
const scheme = "lenzen-patt-shamir"

async function simulated(graph, options) {
  const dir = options.out ?? join(scratch(), "tables")
  const summary = await Effect.runPromise(simulateTables(Effect.succeed(graph), { ...options, out: dir }))
  return { dir, graph, summary, manifest: readManifest(dir) }
}

async function expectLikeBatch(graph, settings) {
  const built = await simulated(graph, settings)
  const batch = await buildInline(graph, { scheme, ...settings })
  expect(await shortRangeOf(built)).toEqual(await shortRangeOf(batch))
  await expectFallingEstimates(built)
  expect(built.summary.maxMessageBits).toBeLessThanOrEqual(built.summary.bitsPerEdge)
  return { built, batch }
}

describe("lenzen-patt-shamir", () => {
  test.each(familyGraphs(seed))("has the batch build's short range, and falling estimates, on %s", async (_, graph) => {
    await expectLikeBatch(graph, { seed })
  })

  test.each([1, 3])("conforms with k = %i", async (k) => {
    const { built } = await expectLikeBatch(toGraph(families.geometric(seed)), { seed, params: { k } })
    await expectConforms(built)
  })

  /** The first seed from `first` whose first draw for a graph of `size` nodes has this fault. */
  function seedWhere(size, fault, first = 0) {
    const shape = routingShape(1, 1)
    for (let trial = first; ; trial++) {
      const key = samplingKey(String(trial))
      const skeleton = [...Array(size).keys()].filter((id) => drawLevel(shape, size, coinsOf(key, id), 0) === 1)
      if (fault(skeleton)) return String(trial)
    }
  }

  test("redraws a sample without a skeleton, as the batch build does", async () => {
    const settings = { seed: seedWhere(12, (skeleton) => skeleton.length === 0), params: { k: 1 } }
    const { built } = await expectLikeBatch(toGraph(families.clique()), settings)
    expect(built.summary.notes.redraws).toBeGreaterThan(0)
  })

  test("redraws a sample that gives some node too large a set, as the batch build does", async () => {
    const graph = toGraph(Array.from({ length: 63 }, (_, node) => [node, node + 1]))
    const limit = listLimit(routingShape(1, 1), 64, 1)
    const hops = allDistances(graph)
    const overflows = (skeleton) =>
      skeleton.length > 0 &&
      hops.some((row) => {
        const radius = Math.min(...skeleton.map((id) => row[id]))
        return row.filter((distance) => distance < radius).length >= limit
      })
    // About one draw in thousands does, so the search starts near one.
    const { built, batch } = await expectLikeBatch(graph, { seed: seedWhere(64, overflows, 4400), params: { k: 1 } })
    expect(built.summary.notes.redraws).toBeGreaterThan(0)
    expect(batch.stages.map(({ stage }) => stage)).toContain("levels 2")
  })

  test("runs again, and counts both runs, when the bound on hops spoils the spanner", async () => {
    const graph = toGraph(families.path())
    const { cost, plan } = await construct(graph, { k: 2, levels: 2 }, { seed: "short", reach: 0.02 })
    expect(cost.phases[0]).toMatchObject({ phase: "failed attempts" })
    expect(cost.rounds).toBe(cost.phases.reduce((sum, { rounds }) => sum + rounds, 0))
    await expectFallingEstimates(await buildInline(graph, { scheme, planOf: async () => plan }))
  })

  test("its directory is not taken for a batch build's, nor the other way", async () => {
    const graph = toGraph(families.cycle())
    const { built, batch } = await expectLikeBatch(graph, {})
    await expect(buildInline(graph, { scheme, out: built.dir })).rejects.toThrow(/simulated is true/)
    await expect(simulated(graph, { out: batch.dir })).rejects.toThrow(/simulated is unset/)
    expect((await simulated(graph, { out: built.dir })).summary).toEqual(built.summary)
  })
})

test.each(["one node", "grid with many ties", "geometric", "several components"])(
  "bellman-ford builds the tables of shortest-path on %s",
  async (family) => {
    const graph = toGraph(families[family](seed))
    const tablesOf = async (built) =>
      (await openNetwork(built)).nodes.map(({ bytes }) => Buffer.from(bytes).toString("hex"))
    expect(await tablesOf(await simulated(graph, { algorithm: "bellman-ford", seed }))).toEqual(
      await tablesOf(await buildInline(graph, { scheme: "shortest-path" })),
    )
  },
)

test("a graph too large to simulate is refused", async () => {
  const graph = toGraph(Array.from({ length: 12_000 }, (_, node) => [node, node + 1]))
  await expect(simulated(graph, { algorithm: "bellman-ford" })).rejects.toThrow(/12001 nodes.*up to 12000/)
})
