import { join } from "node:path"
import * as Effect from "effect/Effect"
import { describe, expect, test } from "vitest"
import { construct } from "#congest/lenzen-patt-shamir/construct.js"
import { constructSketches } from "#congest/lenzen-patt-shamir/sketches.js"
import { simulateTables } from "#congest/simulate-tables.js"
import { coinsOf, drawLevel, listLimit, routingShape, samplingKey } from "#schemes/lenzen-patt-shamir/sampling.js"
import { lenzenPattShamir } from "#schemes/lenzen-patt-shamir/scheme.js"
import { readManifest } from "#tables/manifest.js"
import { buildInline } from "../support/builds.js"
import { expectConforms, openNetwork } from "../support/conformance.js"
import {
  answersOf,
  expectDistancesWithin,
  expectFallingEstimates,
  rangesOf,
  shortRangeOf,
} from "../support/estimates.js"
import { allDistances, families, familyGraphs, toGraph } from "../support/graphs.js"
import { scratch } from "../support/scratch.js"

const seed = process.env.HOPWISE_TEST_SEED ?? ""
const scheme = "lenzen-patt-shamir"

async function simulated(graph, options) {
  const dir = options.out ?? join(scratch(), "tables")
  const summary = await Effect.runPromise(simulateTables(Effect.succeed({ graph }), { ...options, out: dir }))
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

test.each([
  ["one node", {}],
  ["star", { k: 1 }],
  ["grid with many ties", { levels: 3 }],
  ["geometric", {}],
  ["several components", {}],
])("tight labels and ranges are the batch build's on %s with %j", async (family, params) => {
  const graph = toGraph(families[family](seed))
  const algorithm = "lenzen-patt-shamir-tight"
  const built = await simulated(graph, { algorithm, params, seed })
  const batch = await buildInline(graph, { scheme: algorithm, params, seed })
  expect(await rangesOf(built)).toEqual(await rangesOf(batch))
  expect(built.manifest.legend[0].sha256).toBe(batch.manifest.legend[0].sha256)
  await expectConforms(built)
})

describe("sketches", () => {
  const { factor } = lenzenPattShamir.distances

  test.each([
    [1, "huge weight ratios"],
    [2, "one node"],
    [2, "several components"],
    [2, "grid with many ties"],
    [3, "random, with tied weights"],
  ])("with k = %i are within their factor, and the batch build's, on %s", async (k, family) => {
    const graph = toGraph(families[family](seed))
    const settings = { params: { k }, seed, distances: true }
    const built = await simulated(graph, settings)
    expectDistancesWithin(built, factor({ k }))
    expect(answersOf(built)).toEqual(answersOf(await buildInline(graph, { scheme, ...settings })))
  })

  test("keep their factor when searches are cut off", async () => {
    const graph = toGraph(families.path())
    const options = { seed: "short", reach: 0.02 }
    const { cost, sketches } = await constructSketches(graph, { ...options, k: 2 })
    expect(cost.phases[0]).toMatchObject({ phase: "failed attempts" })
    const plan = { ...(await construct(graph, { k: 2, levels: 2 }, { seed })).plan, sketches }
    const built = await buildInline(graph, { scheme, distances: true, planOf: async () => plan })
    expectDistancesWithin(built, factor({ k: 2 }))
  })

  test("add their phases to the cost of the tables", async () => {
    const graph = toGraph(families.cycle())
    const { rounds, phases } = (await simulated(graph, { distances: true })).summary
    const routing = (await simulated(graph, {})).summary.phases
    expect(phases.filter(({ phase }) => !phase.startsWith("sketch "))).toEqual(routing)
    expect(phases.map(({ phase }) => phase)).toContain("sketch spanner broadcast")
    expect(rounds).toBe(phases.reduce((sum, phase) => sum + phase.rounds, 0))
  })

  test("are refused by an algorithm that has none", async () => {
    const refused = simulated(toGraph(families.cycle()), { algorithm: "bellman-ford", distances: true })
    await expect(refused).rejects.toThrow(/bellman-ford builds no distance sketches/)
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
