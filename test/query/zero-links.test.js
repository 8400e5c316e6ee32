// Links of length 0 add nothing to any length that is reported.
import { writeFileSync } from "node:fs"
import { join } from "node:path"
import { expect, test } from "vitest"
import { randomBelow, randomStream } from "#base/random.js"
import { build, diameter, info, matrix, openTables, routes, verify } from "#promises.js"
import { smallScratch } from "../support/scratch.js"

const NODES = 40
const names = Array.from({ length: NODES }, (_, node) => String(node))

/** A ring with chords, most of whose links are free, and its distances by Floyd and Warshall. */
function network(seed, directed) {
  const random = randomStream(seed)
  const weight = () => (random() < 0.6 ? 0 : (1 + randomBelow(random, 40)) / 4)
  const edges = names.map((_, node) => [node, (node + 1) % NODES, weight()])
  for (let chord = 0; chord < 8; chord++)
    edges.push([randomBelow(random, NODES), randomBelow(random, NODES), 3 + weight()])
  const d = names.map((_, u) => names.map((_, v) => (u === v ? 0 : Infinity)))
  for (const [u, v, w] of directed ? edges : [...edges, ...edges.map(([u, v, w]) => [v, u, w])])
    d[u][v] = Math.min(d[u][v], w)
  for (const via of names)
    for (const u of names) for (const v of names) d[u][v] = Math.min(d[u][v], d[u][via] + d[via][v])
  return { edges, d }
}

test.each([
  ["shortest-path", false],
  ["thorup-zwick", false],
  ["thorup-zwick", true],
  ["arias-cover", false],
])("%s, directed: %s", async (scheme, directed) => {
  const { edges, d } = network(scheme, directed)
  const [out, distances] = [smallScratch(), scheme === "thorup-zwick"]
  await build({ graph: edges, out, scheme, directed, distances, workers: 1 })
  const rows = []
  await matrix(out, { from: names, onRow: (row) => rows.push(row), workers: 1 })
  expect(rows.map(({ distance }) => distance)).toEqual(d.flat())

  const tables = await openTables(out)
  const graph = await tables.toGraphology()
  const along = (path) =>
    path.slice(1).reduce((sum, node, at) => sum + graph.getEdgeAttribute(path[at], node, "weight"), 0)
  const wrong = []
  const check = ({ from, to, length, shortest, path }) => {
    const { stretch } = tables.route(from, to)
    const estimate = distances ? tables.distance(from, to) : shortest
    const isRight =
      length === along(path) && shortest === d[from][to] && stretch === (length === 0 ? 1 : length / shortest)
    if (!isRight || estimate < shortest || estimate > 2 * shortest + d[to][from] || estimate % 0.25 !== 0)
      wrong.push([from, to])
  }
  const pairs = rows
    .filter(({ from, to }) => !directed || d[from][to] > 0 || from === to)
    .map(({ from, to }) => [from, to])
  await routes(out, { pairs, path: true, shortest: true, onRow: check, workers: 1 })
  tables.close()
  expect(wrong).toEqual([])
  expect((await verify(out, { pairs: "all", workers: 1 })).ok).toBe(true)
})

test("totals and diameters are the user's", async () => {
  const edges = [
    ["gate", "a", 0],
    ["a", "b", 1200],
    ["b", "c", 3400],
    ["c", "yard", 0],
  ]
  expect(await info(edges)).toMatchObject({ totalWeight: 4600, diameter: { atLeast: 4600 }, warnings: [] })
  expect((await diameter(edges)).atLeast).toBeLessThanOrEqual(4600)
  expect((await info([["a", "b", 0]])).totalWeight).toBe(0)
})

test("a build that counted them as lengths is built again by its own command, and by no other", async () => {
  const edges = [
    ["a", "b", 0],
    ["b", "c", 12.5],
  ]
  const out = smallScratch()
  await build({ graph: edges.with(0, ["a", "b", 0.01]), out, workers: 1 })
  await expect(build({ graph: edges, out, workers: 1 })).rejects.toThrow("another graph")
  writeFileSync(join(out, "run.json"), '{"hopwise":"0.2.0"}')
  await expect(build({ graph: edges.with(1, ["b", "c", 12.6]), out, workers: 1 })).rejects.toThrow("another graph")
  expect((await build({ graph: edges, out, workers: 1 })).warnings).toEqual([expect.stringContaining("built again")])
  const tables = await openTables(out)
  expect(tables.route("a", "c").length).toBe(12.5)
  tables.close()
})
