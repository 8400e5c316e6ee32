// Every command on a network with one-way links.
import { existsSync, readFileSync, writeFileSync } from "node:fs"
import { join } from "node:path"
import { describe, expect, test } from "vitest"
import { build, estimate, exportTables, openTables, status, treeCover, verify } from "#promises.js"
import { shortestPath } from "#schemes/shortest-path/scheme.js"
import { buildInline } from "../support/builds.js"
import { hopwise, start } from "../support/cli.js"
import { directedFamilies } from "../support/graphs.js"
import { scratch } from "../support/scratch.js"

/** A one-way square a → b → c → d → a, with a two-way side street at e, and a dead end at f. */
const STREETS = `id,source,target,cost,reverse_cost
1,a,b,1,-1
2,c,b,-1,2
3,c,d,3,-1
4,d,a,4,-1
5,a,e,1,1.5
6,d,f,1,-1
`

function streets() {
  const [graph, out] = ["streets.csv", "tables"].map((name) => join(scratch(), name))
  writeFileSync(graph, STREETS)
  return { graph, out, reverseWeight: "reverse_cost", distances: true, workers: 1 }
}
const flags = ["--directed", "--reverse-weight", "reverse_cost", "--json"]

test("a pgRouting table routes only along open directions", async () => {
  const { graph, out } = streets()
  const size = { directed: true, nodes: 6, edges: 7, components: 2 }
  expect((await hopwise("info", graph, ...flags)).json).toMatchObject({ ...size, largestComponent: 5 })
  expect((await hopwise("build", graph, "--out", out, "--distances", ...flags)).json).toMatchObject(size)
  expect((await hopwise("route", out, "b", "a", "--json")).json).toMatchObject({
    path: ["b", "c", "d", "a"],
    length: 9,
    shortest: 9,
    shortestBack: 1,
  })
  expect((await hopwise("route", out, "d", "f")).stdout).toBe("Unreachable: no path leads from d to f and back.\n")
  const { stdout } = await start(["distance", out, "--pairs", "-"], { input: "from,to\na,e\ne,a\nd,f\n" }).done
  expect(stdout).toBe("from,to,distance\na,e,1\ne,a,1.5\nd,f,\n")
  expect((await hopwise("verify", out)).stdout).toMatch(/one-way stretch: mean.*\n.*round-trip stretch: .*promised 3/)
})

test("the library and job files take the same options, and a directory tells what it holds", async () => {
  const options = streets()
  expect(await estimate(options)).toMatchObject({ directed: true, edges: 7 })
  await build(options)
  expect(await status(options.out)).toMatchObject({ directed: true })
  const config = join(scratch(), "job.json")
  writeFileSync(config, JSON.stringify({ ...options, directed: true }))
  expect((await hopwise("build", "--config", config, "--json")).json).toMatchObject({ alreadyComplete: true })
  await expect(build({ graph: [["a", "b"]], out: options.out, distances: true })).rejects.toThrow(
    /built with --directed/,
  )

  const tables = await openTables(options.out)
  expect([tables.info.directed, tables.neighbors("d").sort(), tables.neighbors("f")]).toEqual([true, ["a", "f"], []])
  const graph = await tables.toGraphology()
  expect([graph.type, graph.size, graph.getEdgeAttribute("e", "a", "weight")]).toEqual(["directed", 7, 1.5])
  tables.close()
})

test("directed tables have a version and layouts that release 0.1.0 refuses, and others keep version 1", async () => {
  for (const [scheme, layout] of [
    ["shortest-path", 5],
    ["thorup-zwick", 6],
  ]) {
    const { dir, manifest } = await buildInline(directedFamilies["one-way ring"](), { scheme })
    const tables = await openTables(dir)
    expect([manifest.version, tables.table("0")[1]]).toEqual([2, layout])
    tables.close()
  }
  expect((await buildInline([[1, 2]])).manifest).toMatchObject({ version: 1 })
})

test("every export has the arcs as they are", async () => {
  const options = streets()
  await build(options)
  const written = async (to) => {
    const out = join(scratch(), to)
    const { rows } = await exportTables(options.out, { to, out })
    return { rows, lines: (name) => readFileSync(join(out, name), "utf8").trim().split("\n") }
  }
  const arcs = (await written("csv")).lines("ports.csv").map((line) => line.replace(/,\d+/, ""))
  expect(arcs.slice(1).sort()).toEqual(["a,b,1", "a,e,1", "b,c,2", "c,d,3", "d,a,4", "d,f,1", "e,a,1.5"])
  for (const to of ["jsonl", "parquet"]) expect((await written(to)).rows).toMatchObject({ nodes: 6, ports: 7 })
  expect((await written("node")).lines("index.jsonl").flatMap((line) => JSON.parse(line).neighbors)).toHaveLength(7)

  const { lines } = await written("iproute2")
  const links = lines("links.csv")
    .slice(1)
    .map((line) => line.split(","))
  expect(links.map((link) => link[4]).sort()).toEqual(["false", "true", "true", "true", "true", "true"])
  for (const [tail, port, head, inlet] of links.filter((link) => link[4] === "true")) {
    const [, hardware] = lines(`routes/${head}.batch`).join("\n").match(`link set dev ${inlet} address (\\S+)`)
    expect(lines(`routes/${tail}.batch`).join("\n")).toContain(`lladdr ${hardware} dev ${port} nud permanent`)
  }
})

test("compare builds the schemes that take directions, and recommends a command that keeps them", async () => {
  const { graph, out } = streets()
  const { json } = await hopwise("compare", graph, "--out", out, "--max-stretch", 3, "--workers", 1, ...flags)
  expect(json.directed).toBe(true)
  expect(json.results.map(({ scheme, ok }) => [scheme, ok])).toEqual([
    ["shortest-path", true],
    ["interval", true],
    ["thorup-zwick", true],
  ])
  expect(json.skipped).toContainEqual({ scheme: "cowen", params: {}, reason: "It needs two-way links." })
  expect(json.recommendation.command).toContain("--directed --reverse-weight reverse_cost")
})

describe("verify", () => {
  const family = directedFamilies["very unequal opposite arcs"](0)

  test("measures one way and there and back, and holds only the second to the bound", async () => {
    const found = await verify((await buildInline(family)).dir, { pairs: "all", workers: 1 })
    expect(found).toMatchObject({ ok: true, directed: true, stretchBound: 3 })
    expect(found.stretch.max).toBeGreaterThan(3)
    expect(found.roundTripStretch.mean).toBeGreaterThan(1)
    expect(found.roundTripStretch.max).toBeLessThanOrEqual(3)
  })

  test("finds a broken promise", async () => {
    const { plan } = await import("#schemes/thorup-zwick/directed.js")
    const { dir } = await buildInline(family, { scheme: shortestPath.id, planOf: async () => plan(false) })
    expect(await verify(dir, { pairs: 500, workers: 1 })).toMatchObject({ ok: false, stretchBound: 1 })
  })

  test("draws its sample from the nodes that have a round trip", async () => {
    const { dir } = await buildInline(directedFamilies["many strong components"](0))
    expect(await verify(dir, { pairs: 100, workers: 1 })).toMatchObject({ ok: true, pairs: 100, delivered: 100 })
  })
})

describe("what needs two-way links refuses before it reads or writes anything", () => {
  const able = /shortest-path, interval, thorup-zwick \(k=2\)/

  test.each([
    "build --scheme cowen --out",
    "build --param k=3 --dry-run --out",
    "compare --scheme arias-a --out",
    "spanner --out",
    "simulate --out",
    "diameter --seed",
    "steiner --terminals",
  ])("%s", async (command) => {
    const out = join(scratch(), "out")
    const { code, json } = await hopwise(...command.split(" "), out, "missing.txt", "--directed", "--json")
    expect([code, json.error._tag, existsSync(out)]).toEqual([2, "UsageError", false])
    expect(json.error.remedy).toMatch(able)
  })

  test("treeCover", async () => {
    await expect(treeCover("missing.txt", { directed: true })).rejects.toMatchObject({
      remedy: expect.stringMatching(able),
    })
  })
})
