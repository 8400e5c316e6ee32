// The steps of the proofs, one by one. Stretch alone does not test them: routes stay far below the promise without some.
import { beforeEach, describe, expect, test } from "vitest"
import { openStore } from "#query/tables.js"
import { drawComponent } from "#schemes/lenzen-patt-shamir/hierarchy.js"
import { EstimateTable, estimateLayout } from "#schemes/lenzen-patt-shamir/router.js"
import { skeletonShape } from "#schemes/lenzen-patt-shamir/sampling.js"
import { rangeLayout } from "#schemes/lenzen-patt-shamir/tight/router.js"
import { decodeTable } from "#tables/envelope.js"
import { buildInline } from "../support/builds.js"
import { expectWithinBound, openNetwork } from "../support/conformance.js"
import { allDistances, randomGraph } from "../support/graphs.js"

const seed = process.env.HOPWISE_TEST_SEED ?? ""
const [PLAIN, TIGHT] = ["lenzen-patt-shamir", "lenzen-patt-shamir-tight"]
const range = (count) => [...Array(count).keys()]
const ascending = (values) => [...new Set(values)].sort((a, b) => a - b)

describe("the short range", () => {
  const graph = randomGraph(`lists${seed}`, 120, 60, 9)
  const d = allDistances(graph)
  const all = range(graph.nodeCount)
  let nodes
  let centers
  /** H_v(i) at [v][i − 1], by its definition. */
  let lists

  beforeEach(async () => {
    nodes = (await openNetwork(await buildInline(graph, { scheme: PLAIN, seed }))).nodes
    centers = nodes.map(({ address }) => estimateLayout.describeAddress(address).centers)
    const sets = [all, ...[0, 1].map((below) => ascending(centers.map((each) => each[below])))]
    lists = all.map((v) =>
      [0, 1].map((below) => {
        const center = sets[below + 1].reduce((best, each) => (d[v][each] < d[v][best] ? each : best))
        return [center, ...sets[below].filter((each) => d[v][each] < d[v][center])].filter((each) => each !== v)
      }),
    )
  })

  test("lists each level's nearest node, and all of the level below that are nearer", () => {
    const listed = nodes.map(({ bytes }) =>
      [...estimateLayout.entries(decodeTable(bytes))].flatMap(({ kind, node }) => (kind === "near" ? node : [])),
    )
    expect(listed).toEqual(lists.map((own) => ascending(own.flat())))
  })

  test("bounds the estimate by the way through any listed centre of the destination", () => {
    const ways = all.flatMap((v) => {
      const table = new EstimateTable(decodeTable(nodes[v].bytes))
      const listed = new Set(lists[v].flat())
      return all.flatMap((w) =>
        [w, ...centers[w]]
          .filter((via) => listed.has(via))
          .map((via) => d[v][via] + d[via][w] - table.estimate(nodes[w].address)),
      )
    })
    expect(Math.min(...ways)).toBe(0)
  })

  test("gives a tight table the range of every listed node, at its level", async () => {
    const tight = (await openNetwork(await buildInline(graph, { scheme: TIGHT, seed }))).nodes
    const labelOf = (node) => rangeLayout.describeAddress(tight[node].address).label
    const held = tight.map(({ bytes }) => {
      const near = [...rangeLayout.entries(decodeTable(bytes))].filter(({ kind }) => kind === "near")
      return [0, 1].map((level) => near.flatMap(({ detail }) => (detail.level === level ? detail.firstLabel : [])))
    })
    expect(held).toEqual(lists.map((own) => own.map((list) => ascending(list.map(labelOf)))))
  })
})

test("each phase of the spanner keeps a share |S|^(−1/k) of the clusters", () => {
  const level = new Uint8Array(64)
  drawComponent({ shape: { ...skeletonShape(3), share: () => 1 }, key: 1 }, { start: 0, end: 64 }, 0, level)
  expect([1, 2, 3, 4].map((lowest) => level.filter((each) => each >= lowest).length)).toEqual([64, 16, 4, 0])
})

test("a sketch has about 2k·n^(1/2k) entries", async () => {
  const settings = { scheme: PLAIN, params: { k: 3 }, distances: true }
  const store = openStore((await buildInline(randomGraph("sketch sizes", 900, 500, 50), settings)).dir)
  const mean = store.sketches.column("entries").reduce((sum, entries) => sum + entries) / 900
  store.close()
  expect(mean).toBeLessThan(1.25 * 6 * 900 ** (1 / 6))
})

const hardFamilies = {
  "a broom, whose hub has a child on each port": range(599).map((u) => [Math.min(u, 200), u + 1]),
  "a binary tree, with long labels and huge weights": range(510).map((u) => [u >> 1, u + 1, 2 ** 34 + u]),
}

describe.each([PLAIN, TIGHT])("%s keeps its size bound", (scheme) => {
  test.each(Object.keys(hardFamilies))("on %s", async (family) => {
    const built = await buildInline(hardFamilies[family], { scheme, seed })
    const { nodes } = await openNetwork(built)
    expectWithinBound(built, Math.max(...nodes.map(({ address }) => address.length)))
  })
})
