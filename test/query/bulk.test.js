// Routes, distances, matrices and loads in bulk, against the same questions asked singly.
import { existsSync, readFileSync, statSync, truncateSync, writeFileSync } from "node:fs"
import { join } from "node:path"
import { describe, expect, test } from "vitest"
import { randomBelow, randomStream } from "#base/random.js"
import { toUserUnits } from "#graph/graph.js"
import { nameOf } from "#graph/names.js"
import { PairDistance } from "#metric/search/pair-distance.js"
import { distances, matrix, openTables, routes, traffic } from "#promises.js"
import { cutMatrix } from "#query/bulk/matrix-rows.js"
import { buildInline } from "../support/builds.js"
import {
  allDistances,
  directedFamilies,
  families,
  gridEdges,
  randomEdges,
  toGraph,
  upTo,
  withOneWay,
} from "../support/graphs.js"
import { scratch } from "../support/scratch.js"

const every = [
  ...Object.entries(families),
  ...Object.entries(directedFamilies).map(([name, make]) => [`directed ${name}`, make]),
]
const cases = [
  ...every.map(([name, make]) => [name, make(0)]),
  ["a deep graph of many components", withOneWay(3, gridEdges(24, 6), 0.6, upTo(9))],
]
const namesOf = (graph) => Array.from({ length: graph.nodeCount }, (_, node) => nameOf(graph.names, node))

async function rowsOf(ask, dir, options) {
  const rows = []
  const summary = await ask(dir, { workers: 1, ...options, onRow: (row) => rows.push(row) })
  return { rows, summary }
}

function somePairs(names, count) {
  const random = randomStream("pairs")
  return Array.from({ length: count }, () => [0, 1].map(() => names[randomBelow(random, names.length)]))
}

describe.each(cases)("on %s", (_, input) => {
  const graph = toGraph(input)
  const names = namesOf(graph)
  const truth = allDistances(graph)

  test("one pair's distance is exact, before the elimination and after", () => {
    const finder = new PairDistance(graph)
    const within = truth.map((row, u) => row.map((length, v) => (truth[v][u] < Infinity ? length : Infinity)))
    expect(truth.map((row, u) => row.map((_, v) => finder.between(u, v)))).toEqual(within)
  })

  test("matrices are exact, and routes, distances and loads are those of single questions", async () => {
    const { dir } = await buildInline(graph, { distances: true })
    const few = [names.length - 1, 0, 0]
    for (const [from, to] of [
      [[...names.keys()], undefined],
      [[...names.keys()], few],
      [few, [...names.keys()]],
    ]) {
      const { rows } = await rowsOf(matrix, dir, { from: from.map((u) => names[u]), to: to?.map((v) => names[v]) })
      const expected = from.flatMap((u) =>
        (to ?? from).map((v) => [names[u], names[v], truth[u][v] < Infinity ? toUserUnits(graph, truth[u][v]) : null]),
      )
      expect(JSON.stringify(rows.map(Object.values))).toBe(JSON.stringify(expected))
    }

    const pairs = somePairs(names, 60)
    const tables = await openTables(dir)
    const singly = pairs.map(([from, to]) => tables.route(from, to))
    expect((await rowsOf(routes, dir, { pairs, path: true, shortest: true })).rows).toEqual(
      singly.map(({ from, to, length, shortest, path }) =>
        length === null
          ? { from, to, length, hops: null, shortest, path: null }
          : { from, to, length, hops: path.length - 1, shortest, path },
      ),
    )
    expect((await rowsOf(distances, dir, { pairs })).rows).toEqual(
      pairs.map(([from, to]) => ({ from, to, distance: tables.distance(from, to) })),
    )
    tables.close()

    const exact = await openTables((await buildInline(graph, { scheme: "shortest-path" })).dir)
    const { rows, summary } = await rowsOf(traffic, dir, { demands: pairs.map((pair, at) => [...pair, at / 4]) })
    const key = (ends) => JSON.stringify(graph.directed ? ends : ends.toSorted())
    const expected = new Map(rows.map(({ from, to }) => [key([from, to]), { from, to, load: 0, shortestLoad: 0 }]))
    const passed = new Map()
    for (const [column, found] of [
      ["load", singly],
      ["shortestLoad", pairs.map((pair) => exact.route(...pair))],
    ]) {
      found.forEach(({ path }, at) => {
        for (let hop = 1; hop < path.length; hop++) expected.get(key(path.slice(hop - 1, hop + 1)))[column] += at / 4
        for (const node of column === "load" ? path.slice(1, -1) : [])
          passed.set(node, (passed.get(node) ?? 0) + at / 4)
      })
    }
    exact.close()
    expect(rows).toEqual([...expected.values()])
    expect(summary).toMatchObject({
      links: graph.edgeCount,
      unreachable: singly.filter(({ length }) => length === null).length,
    })
    expect(summary.load.max).toBe(Math.max(0, ...rows.map(({ load }) => load)))
    expect(summary.shortestLoad.mean).toBeCloseTo(
      rows.reduce((sum, row) => sum + row.shortestLoad, 0) / (rows.length || 1),
    )
    expect(summary.busiestNodes[0]?.load ?? 0).toBe(Math.max(0, ...passed.values()))
    for (const { node, load } of summary.busiestNodes) expect(load).toBe(passed.get(node))
  })
})

test("sampled traffic follows its seed and not the workers, and all pairs are every pair once", async () => {
  const { dir, graph } = await buildInline(randomEdges(1, 300, 200, upTo(9)))
  const sample = (options) => traffic(dir, { pairs: 30_000, ...options })
  const [one, two, other] = [await sample({ workers: 1 }), await sample({ workers: 2 }), await sample({ seed: "x" })]
  expect(one).toEqual(two)
  expect(one.load).not.toEqual(other.load)
  expect(one.landmarks.load).toBeGreaterThan(one.landmarks.shortestLoad)
  const names = namesOf(graph)
  const all = await traffic(dir, { pairs: "all" })
  expect(
    await traffic(dir, { demands: names.flatMap((from) => names.flatMap((to) => (from === to ? [] : [[from, to]]))) }),
  ).toEqual(all)
  expect(one.load.mean / one.amount / (all.load.mean / all.amount)).toBeCloseTo(1, 1)
  expect(await traffic(dir, { pairs: "all", eachWay: true })).toMatchObject({
    links: 2 * all.links,
    load: { mean: all.load.mean / 2 },
  })
})

test("threads keep the order of many pairs, and a failure comes after the answers before it", async () => {
  const { dir, graph } = await buildInline(gridEdges(30, 30))
  const pairs = somePairs(namesOf(graph), 30_000)
  const seen = []
  const asking = routes(dir, {
    pairs: [...pairs, ["0", "nowhere"]],
    workers: 2,
    onRow: ({ from, to }) => seen.push([from, to]),
  })
  await expect(asking).rejects.toMatchObject({
    _tag: "UsageError",
    message: expect.stringMatching(/item 30001: .*"nowhere"/),
  })
  expect(seen.join()).toBe(pairs.join())
})

test.each([
  [3, 600_000],
  [70_000, 5],
  [300, 300],
  [0, 4],
  [4, 0],
])("a matrix of %i by %i is cut into bounded blocks, in order", (height, width) => {
  const side = (count) => ({ nodes: Int32Array.from({ length: count }, (_, at) => at), names: [], kept: [] })
  const { count, block } = cutMatrix({ from: side(height), to: side(width) })
  let cells = 0
  for (let index = 0; index < count; index++) {
    const { from, to } = block(index)
    expect(from.nodes[0] * width + to.nodes[0]).toBe(cells)
    expect(from.nodes.length * to.nodes.length).toBeLessThanOrEqual(250_000)
    cells += from.nodes.length * to.nodes.length
  }
  expect(cells).toBe(height * width)
})

test.each(["csv", "jsonl.gz", "parquet"])(
  "a matrix as %s resumes to the same bytes, past a damaged end",
  async (ending) => {
    const { dir, graph } = await buildInline(gridEdges(30, 20))
    const [whole, out] = ["whole", "out"].map((name) => join(scratch(), `${name}.${ending}`))
    const options = { from: namesOf(graph), to: namesOf(graph).slice(0, 130), workers: 1 }
    const interrupt = async (settings) => {
      const stop = new AbortController()
      const onProgress = ({ done }) => done === 4 && stop.abort()
      await expect(matrix(dir, { ...settings, out, onProgress, signal: stop.signal })).rejects.toThrow(/abort/)
    }
    await matrix(dir, { ...options, out: whole })
    await interrupt(options)
    expect(existsSync(out)).toBe(false)
    const partial = join(`${out}.hopwise-partial`, "table")
    truncateSync(partial, statSync(partial).size - 1)
    writeFileSync(partial, "damage", { flag: "a" })
    const { resumedRows, rows } = await matrix(dir, { ...options, out })
    expect([resumedRows >= 2 * 128 * 130, resumedRows < rows, existsSync(partial)]).toEqual([true, true, false])
    expect(readFileSync(out).equals(readFileSync(whole))).toBe(true)

    await interrupt({ ...options, from: options.from.toReversed() })
    expect(await matrix(dir, { ...options, out })).toMatchObject({ resumedRows: 0 })
    expect(readFileSync(out).equals(readFileSync(whole))).toBe(true)
  },
)
