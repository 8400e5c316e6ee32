import { readFileSync } from "node:fs"
import { join } from "node:path"
import { expect, test } from "vitest"
import { randomStream } from "#base/random.js"
import { generate } from "#graph/generators/index.js"
import { exportTables, openTables, treeCover } from "#promises.js"
import { layoutOf } from "#schemes/routers.js"
import { decodeTable } from "#tables/envelope.js"
import { buildInline } from "../support/builds.js"
import { hopwise } from "../support/cli.js"
import { describeConformance, expectConforms, expectWithinBound, openNetwork } from "../support/conformance.js"
import { allDistances, families, gridEdges, toGraph } from "../support/graphs.js"
import { lineOfAllScales } from "../support/lines.js"
import { scratch } from "../support/scratch.js"

const scheme = "gupta-maggs-zhou"
const seed = process.env.HOPWISE_TEST_SEED ?? "gupta"
const only = ["one node", "cycle", "geometric", "huge weight ratios", "several components"]
for (const params of [{ tau: 1 }, { tau: 0.1 }, { constants: "paper" }]) describeConformance(scheme, params, { only })

test("fitted tables are small, and their routes take real detours within τ", async () => {
  const random = randomStream(seed)
  const edges = gridEdges(70, 2).map((edge) => [...edge, 1 + Math.floor(9 * random())])
  const built = await buildInline(edges, { scheme, params: { tau: 1 }, seed })
  expect(await expectConforms(built)).toBeGreaterThan(1)
  expect(built.manifest.entries.mean).toBeLessThan(0.6 * 140)
})

test("the paper's constants give several levels, and tables that are not full, where Δ is huge", async () => {
  const params = { constants: "paper", tau: 1, dimension: 1 }
  await expectConforms(await buildInline(lineOfAllScales(seed, 128), { scheme, params, seed }))
  const built = await buildInline(lineOfAllScales(seed, 2048), { scheme, params, seed })
  const { notes, entries } = built.manifest
  expect(notes).toMatchObject({ ratio: 257, hierarchies: 4, tableLevels: 3 })
  expect(notes.levels).toBeGreaterThan(4)
  expect(entries.mean).toBeLessThan(2048 / 2)
  expect(built.warnings).toEqual([])
  const tables = await openTables(built.dir)
  expectWithinBound(built, Math.max(...Array.from(tables.nodes(), (name) => tables.address(name).length)))
  tables.close()
})

test("a cluster whose ValidPath bit is false is held, but never set out for", async () => {
  const params = { constants: "paper", tau: 1, dimension: 1 }
  const { nodes, walk } = await openNetwork(await buildInline(lineOfAllScales(seed, 128), { scheme, params, seed }))
  let refused = 0
  nodes.forEach(({ bytes }, source) => {
    const table = decodeTable(bytes)
    const layout = layoutOf(table)
    const entry = [...layout.entries(table)].find(({ kind, detail }) => kind === "node" && detail?.valid === 0)
    if (!entry) return
    const goals = []
    const { address } = nodes.find((node) => layout.describeAddress(node.address).node === entry.key)
    walk(source, address, (_, header) => goals.push(layout.waypoint(header)))
    expect(goals[0]).not.toBe(entry.key)
    refused++
  })
  expect(refused).toBeGreaterThan(0)
})

test("the paper's constants warn that they give full tables on an ordinary graph", async () => {
  const { warnings } = await buildInline(gridEdges(6, 6), { scheme, params: { constants: "paper" } })
  expect(warnings).toEqual([expect.stringContaining("come out full")])
})

test("an overlay's legs are shortest paths that add up to the route", async () => {
  const { dir } = await buildInline(gridEdges(100, 2), { scheme, params: { tau: 1 } })
  const { json } = await hopwise("route", dir, 0, 199, "--overlay", "--json")
  const { waypoints, path, length } = json
  expect([waypoints[0], waypoints.at(-1)]).toEqual(["0", "199"])
  expect(waypoints.length).toBeGreaterThan(2)
  expect(waypoints.length).toBeLessThan(10)
  expect(path).toEqual(expect.arrayContaining(waypoints))
  const tables = await openTables(dir)
  const legs = waypoints.slice(1).map((to, at) => tables.route(waypoints[at], to).shortest)
  tables.close()
  expect(legs.reduce((a, b) => a + b)).toBe(length)
})

test("another scheme has no overlay", async () => {
  const tables = await openTables((await buildInline(gridEdges(3, 1))).dir)
  expect(() => tables.route("0", "2", { overlay: true })).toThrow("no overlay variant")
  tables.close()
})

test.each(["one edge", "cycle", "grid with many ties", "huge weight ratios", "random, with tied weights"])(
  "Lemma 3.1: the tree cover of %s shortens no distance, and keeps each within its bound",
  async (family) => {
    const edges = [...families[family](seed).edges, ["far", "away", 2]].map(([u, v, weight = 1]) => [u, v, 2 * weight])
    const cover = await treeCover(edges, { seed })
    const distances = allDistances(toGraph(edges))
    const faults = []
    cover.nodes.forEach((from, u) => {
      cover.nodes.forEach((to, v) => {
        const length = cover.distance(from, to) ?? Infinity
        const inTrees = Math.min(...cover.trees.map((tree) => treeDistance(tree, u, v)))
        const exact = distances[u][v]
        if (length !== inTrees || length < exact || length > cover.stretchBound * exact) faults.push([from, to])
      })
    })
    expect(faults).toEqual([])
    expect(() => cover.distance("far", "nowhere")).toThrow("no node named")
  },
)

function treeDistance({ parent, length }, u, v) {
  if (u === v) return 0
  const [low, high] = [Math.min(u, v), Math.max(u, v)]
  return parent[low] < 0 ? Infinity : length[low] + treeDistance({ parent, length }, parent[low], high)
}

test("exports name the node of each entry, and a table takes under four bits an entry", async () => {
  const { dir, manifest } = await buildInline(generate("geometric", { nodes: 600 }).graph, { scheme })
  expect((8 * manifest.bytes.mean) / manifest.entries.mean).toBeLessThan(4)
  const out = scratch()
  await exportTables(dir, { to: "jsonl", out })
  const rows = (table) =>
    readFileSync(join(out, `${table}.jsonl`), "utf8")
      .trim()
      .split("\n")
      .map(JSON.parse)
  const named = new Map(rows("addresses").map(({ node, detail }) => [`${detail.node}`, node]))
  const entries = rows("entries").filter(({ kind }) => kind === "node")
  expect(entries.length).toBeGreaterThan(600)
  expect(entries.filter(({ key, target }) => named.get(key) !== target)).toEqual([])
})
