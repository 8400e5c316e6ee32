import { describe, expect, test } from "vitest"
import { randomBelow, randomStream } from "#base/random.js"
import { createRouter } from "#forward.js"
import { nameOf } from "#graph/names.js"
import { hierarchyOf } from "#schemes/lenzen-patt-shamir/hierarchy.js"
import { skeletonShape } from "#schemes/lenzen-patt-shamir/sampling.js"
import { lenzenPattShamir } from "#schemes/lenzen-patt-shamir/scheme.js"
import { spannerDistances } from "#schemes/lenzen-patt-shamir/skeleton-graph.js"
import { SpannerTracer } from "#schemes/lenzen-patt-shamir/spanner.js"
import { rangeLayout } from "#schemes/lenzen-patt-shamir/tight/router.js"
import { ByteReader, ByteWriter } from "#tables/codecs/bytes.js"
import { NumberRow, writeNumberRow } from "#tables/codecs/number-row.js"
import { buildInline } from "../support/builds.js"
import { describeConformance, expectConforms, openNetwork } from "../support/conformance.js"
import { answersOf, expectDistancesWithin, expectFallingEstimates } from "../support/estimates.js"
import { allDistances, families, randomGraph, toGraph } from "../support/graphs.js"

const seed = process.env.HOPWISE_TEST_SEED ?? ""
const [PLAIN, TIGHT] = ["lenzen-patt-shamir", "lenzen-patt-shamir-tight"]
const only = ["one node", "random, with tied weights", "several components"]

for (const scheme of [PLAIN, TIGHT]) {
  for (const params of [{ k: 1 }, { k: 4 }]) describeConformance(scheme, params, { only })
}

test.each(["geometric", "grid with many ties", "huge weight ratios"])(
  "the estimate falls at every hop on %s",
  async (family) => {
    await expectFallingEstimates(await buildInline(families[family](seed), { scheme: PLAIN, seed }))
  },
)

test("tight labels are 1 to n, and routes keep the bound of the scheme's page", async () => {
  const built = await buildInline(families["several components"](seed), { scheme: TIGHT, seed })
  const { nodes } = await openNetwork(built)
  const labels = nodes.map(({ address }) => rangeLayout.describeAddress(address).label)
  expect(labels.sort((a, b) => a - b)).toEqual(nodes.map((_, at) => at + 1))
  expect(built.manifest.stretchBound).toBe(47)
  await expectConforms(built)
})

test("tables are compact", async () => {
  const { manifest } = await buildInline(randomGraph("compact", 2500, 1500, 50), { scheme: PLAIN })
  expect(manifest.entries.mean).toBeLessThan(2 * Math.sqrt(2500))
  expect(manifest.entries.max).toBeLessThan(5 * Math.sqrt(2500))
})

describe("the skeleton's spanner", () => {
  function worstStretch(graph, k, level) {
    const hierarchy = hierarchyOf(graph, skeletonShape(k), level)
    const edges = []
    new SpannerTracer(graph, hierarchy, 1).trace({ edge: (edge) => edges.push(edge) })
    const skeleton = [...hierarchy.skeleton.node]
    const lengths = spannerDistances(skeleton, edges)
    const exact = allDistances(graph)
    const stretches = skeleton.flatMap((from, row) =>
      skeleton.map((to, column) => (from === to ? 1 : lengths[row * skeleton.length + column] / exact[from][to])),
    )
    expect(Math.min(...stretches)).toBe(1)
    return Math.max(...stretches)
  }

  test.each([1, 2, 3])("has stretch 2k − 1 for any marks, with k = %i", (k) => {
    const random = randomStream("marks", seed, k)
    for (let trial = 0; trial < 10; trial++) {
      const level = Uint8Array.from({ length: 40 }, (_, node) => (node === 0 ? k : randomBelow(random, k + 1)))
      expect(worstStretch(randomGraph(`${seed}${trial}`, 40, 120, 30), k, level)).toBeLessThanOrEqual(2 * k - 1)
    }
  })

  test("keeps it where an edge to a cluster's nearest member would not", () => {
    const lines = ["u v 10", "u a 9", "v b 9", "u p 8", "v q 8", "p b 16", "q a 16"].map((line) => line.split(" "))
    const graph = toGraph(lines.map(([from, to, weight]) => [from, to, Number(weight)]))
    const level = Uint8Array.from({ length: 6 }, (_, node) => ("ab".includes(nameOf(graph.names, node)) ? 2 : 1))
    expect(worstStretch(graph, 2, level)).toBeLessThanOrEqual(3)
  })
})

test.each([
  [1, "geometric"],
  [2, "grid with many ties"],
  [2, "several components"],
  [2, "huge weight ratios"],
  [3, "random, with tied weights"],
])("sketches with k = %i are within their factor on %s", async (k, family) => {
  const built = await buildInline(families[family](seed), { scheme: PLAIN, params: { k }, distances: true, seed })
  expectDistancesWithin(built, lenzenPattShamir.distances.factor({ k }))
})

describe("without sketches", () => {
  test.each([
    [1, "geometric"],
    [2, "several components"],
    [2, "huge weight ratios"],
    [3, "grid with many ties"],
  ])("tables with k = %i estimate within their stretch on %s", async (k, family) => {
    const built = await buildInline(families[family](seed), { scheme: PLAIN, params: { k }, seed })
    const factor = lenzenPattShamir.distances.fromTables.factor(built.manifest.params)
    expect(factor).toBe(built.manifest.stretchBound)
    expectDistancesWithin(built, factor)
  })

  test("no route is longer than the estimate, which is the same when no table is cached", async () => {
    const built = await buildInline(families["weighted tree"](seed), { scheme: PLAIN, seed })
    const answers = answersOf(built)
    expect(answersOf(built, 0)).toEqual(answers)
    const { nodes, walk } = await openNetwork(built)
    const longer = answers.flatMap((row, from) => row.filter((most, to) => walk(from, nodes[to].address).length > most))
    expect(longer).toEqual([])
  })

  test("tight tables give no distances", async () => {
    const built = await buildInline(families.cycle(), { scheme: TIGHT })
    expect(() => answersOf(built)).toThrow(/stored no distances/)
  })
})

test.each([PLAIN, TIGHT])("damaged bytes of %s end in a DamagedError or a step", async (scheme) => {
  const { nodes } = await openNetwork(await buildInline(families.hubs(seed), { scheme }))
  const random = randomStream("damage", seed)
  const damaged = (bytes) => {
    const copy = bytes.slice(0, random() < 0.2 ? randomBelow(random, bytes.length) : undefined)
    copy[randomBelow(random, copy.length)] = randomBelow(random, 256)
    return copy
  }
  const outcomes = new Set()
  for (let trial = 0; trial < 3000; trial++) {
    const [{ bytes }, { address }] = [0, 1].map(() => nodes[randomBelow(random, nodes.length)])
    try {
      outcomes.add(createRouter(trial % 2 ? damaged(bytes) : bytes).send(trial % 2 ? address : damaged(address))._tag)
    } catch (error) {
      outcomes.add(error._tag ?? error.stack)
    }
  }
  expect([...outcomes].sort()).toEqual(["DamagedError", "Deliver", "Forward", "Unreachable"])
})

test.each([[[0, 0]], [[1, 5, 2 ** 32 - 1]], [[7, 2 ** 32, 2 ** 53 - 1]]])("a number row holds %j", (values) => {
  const out = new ByteWriter()
  writeNumberRow(out, values)
  const row = new NumberRow(new ByteReader(out.view()), values.length)
  expect(values.map((_, at) => row.get(at))).toEqual(values)
  expect(row.lastUpTo(values.at(-1))).toBe(values.length - 1)
  expect(row.lastUpTo(values[0] - 1)).toBe(-1)
})
