// Graphs and names on which tables once outgrew their papers' bounds, or would without one step of a construction.
import { describe, expect, test } from "vitest"
import { randomStream } from "#base/random.js"
import { boundWarnings } from "#builder/summary.js"
import { generate } from "#graph/generators/index.js"
import { degree } from "#graph/graph.js"
import { nameOf } from "#graph/names.js"
import { SparseCovers } from "#metric/decompositions/sparse-cover.js"
import { Search } from "#metric/search/dijkstra.js"
import { landmarksOf } from "#metric/search/landmarks.js"
import { openStore } from "#query/tables.js"
import { withThinParts } from "#schemes/parts/levels/choose-levels.js"
import { hashName } from "#schemes/parts/names/name-hash.js"
import { schemes } from "#schemes/registry.js"
import { layoutOf } from "#schemes/routers.js"
import { ByteReader } from "#tables/codecs/bytes.js"
import { buildInline } from "../support/builds.js"
import { buildOrCountHops, expectWithinBound } from "../support/conformance.js"
import { allDistances, gridEdges, randomEdges, toGraph, upTo } from "../support/graphs.js"

const range = (count) => [...Array(count).keys()]

function edgesOf({ graph: { nodeCount, firstArc, head, names } }) {
  return range(nodeCount).flatMap((u) =>
    Array.from(head.subarray(firstArc[u], firstArc[u + 1]), (v) => [u, v].map((node) => nameOf(names, node))),
  )
}

const powerLaw = (nodes) => edgesOf(generate("power-law", { nodes }))
const tail = (length) => range(length).map((at) => [at === 0 ? "1" : `t${at - 1}`, `t${at}`])
const star = (leaves, weight = () => 1) => range(leaves).map((at) => ["hub", at, weight(at)])
const widening = (at) => 2 ** (at % 36)

const HARD = {
  "hubs with a long tail": [...powerLaw(450), ...tail(150)],
  "a star of widening weights": star(500, widening),
  "a comb with long teeth": range(25).flatMap((at) => [
    [at, at + 1, 1],
    ...range(20).map((leaf) => [at, `${at}/${leaf}`, 1000]),
  ]),
}

describe.each(Object.keys(HARD))("on %s", (family) => {
  const bounded = schemes.filter(({ id }) => /^(thorup|cowen|arias)/.test(id))
  test.each(bounded.map(({ id }) => id))("%s keeps its bound", async (scheme) => {
    expectWithinBound(await buildOrCountHops(HARD[family], { scheme }))
  })
})

test("a build past its bound says so", () => {
  const built = { manifest: { scheme: "cowen", entries: { max: 1200 } } }
  expect(boundWarnings(built, { entries: 1000 })).toEqual([expect.stringMatching(/1,200 entries, past the 1,000/)])
  expect([1200, null].flatMap((entries) => boundWarnings(built, { entries }))).toEqual([])
})

test("landmarks far from the next level are raised into it", () => {
  const graph = toGraph(gridEdges(4096, 1))
  const [below, chosen] = [range(4096), [0]].map((nodes) => landmarksOf(graph, nodes))
  const raised = withThinParts(graph, 4, below, chosen, randomStream("thin"))
  const places = [...raised.node].map((node) => Number(nameOf(graph.names, node))).sort((a, b) => a - b)
  expect(Math.max(...places.map((place, at) => (places[at + 1] ?? 4096) - place))).toBeLessThan(12 * 8)
  expect(places.length).toBeLessThan(4096 / 8)
})

test("the notes count each level's landmarks after promotion", async () => {
  const thin = await buildInline([...powerLaw(3000), ...tail(150)], { params: { k: 4 } })
  const store = openStore(thin.dir)
  const legend = store.legend()
  store.close()
  for (const level of [1, 2, 3])
    expect(thin.manifest.notes[`level${level}Landmarks`]).toBe(legend[`cell-${level}`].node.length)
})

test.each([
  ["arias-b", 15],
  ["arias-prefix", 81],
  ["arias-tree", 30],
  ["arias-cover", 81],
  ["hubs", 8],
])("%s spreads names that its first hash puts in one of %i blocks", async (scheme, blocks) => {
  const edges = scheme === "hubs" ? star(899) : gridEdges(30, 30)
  const store = openStore((await buildInline(edges, { scheme })).dir)
  const hash = { seed: new ByteReader(store.table(0).own).varint(), bits: 32 }
  store.close()
  const random = randomStream("names")
  const names = new Map()
  const renamed = (node) => {
    while (!names.has(node)) {
      const name = `n${random()}`
      if (hashName(hash, Buffer.from(name)) % blocks === 0) names.set(node, name)
    }
    return names.get(node)
  }
  const { dir } = await buildInline(
    edges.map(([u, v]) => [renamed(u), renamed(v)]),
    { scheme },
  )
  expect(mostEntries(dir, ({ kind }) => kind === "name")).toBeLessThan(300)
})

function mostEntries(dir, counts) {
  const store = openStore(dir)
  const sizes = range(store.graph.nodeCount).map(
    (node) => [...layoutOf(store.table(node)).entries(store.table(node))].filter(counts).length,
  )
  store.close()
  return Math.max(...sizes)
}

test("arias-cover does not root every level at one hub", async () => {
  const { manifest } = await buildInline(star(900, widening), { scheme: "arias-cover", params: { k: 2 } })
  expect(manifest.entries.max).toBeLessThan(450)
})

test.each(["arias-b", "arias-tree"])("in %s a hub does not list its children", async (scheme) => {
  const { dir } = await buildInline([...star(400), ...tail(3)], { scheme })
  expect(mostEntries(dir, ({ kind }) => kind === "child")).toBeLessThanOrEqual(20)
})

test("with odd k a node keeps a port toward all that are nearer than its first landmark", async () => {
  const { dir, graph } = await buildInline(randomEdges("near", 150, 20, upTo(1000)), { params: { k: 3 } })
  const store = openStore(dir)
  const landmarks = [...store.legend()["cell-1"].node]
  const lacking = allDistances(graph).flatMap((row, node) => {
    const entries = [...layoutOf(store.table(node)).entries(store.table(node))]
    const near = new Set(entries.flatMap((entry) => (entry.kind === "near" ? entry.node : [])))
    const reach = Math.min(...landmarks.map((landmark) => row[landmark]))
    return degree(graph, node) > 1
      ? range(row.length).filter((other) => other !== node && row[other] < reach && !near.has(other))
      : []
  })
  store.close()
  expect(lacking).toEqual([])
})

test("in cowen a node that is in many vicinities is a landmark, even if another meets them all", async () => {
  for (const weights of [
    [4, 5, 6],
    [6, 5, 4],
    [5, 4, 6],
  ]) {
    const edges = weights.flatMap((weight, hub) => range(213).map((leaf) => [`hub ${hub}`, leaf, weight]))
    const { dir } = await buildInline(edges, { scheme: "cowen" })
    expect(mostEntries(dir, ({ kind }) => kind === "cluster")).toBeLessThanOrEqual(36)
  }
})

test("a cover joins centres whose balls meet, so that a hub is in few clusters", () => {
  const graph = toGraph(star(400))
  const leaves = Uint32Array.from(range(401).filter((node) => degree(graph, node) === 1))
  expect([...new SparseCovers(new Search(graph), 2).cover(leaves, 1)].length).toBeLessThanOrEqual(2 * 2 * 20)
})
