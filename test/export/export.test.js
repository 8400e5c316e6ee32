import { existsSync, readdirSync, readFileSync } from "node:fs"
import { join } from "node:path"
import { DuckDBInstance } from "@duckdb/node-api"
import { parse } from "csv-parse/sync"
import { afterAll, describe, expect, test } from "vitest"
import { createRouter } from "#forward.js"
import { exportTables, openTables } from "#promises.js"
import { schemes } from "#schemes/registry.js"
import { buildInline } from "../support/builds.js"
import { start } from "../support/cli.js"
import { buildOrCountHops } from "../support/conformance.js"
import { families, gridEdges } from "../support/graphs.js"
import { scratch } from "../support/scratch.js"

const duckdb = await (await DuckDBInstance.create(":memory:", { threads: "1" })).connect()
afterAll(() => duckdb.closeSync())
const query = async (sql) => (await duckdb.runAndReadAll(sql)).getRowObjectsJS()

const TABLES = ["nodes", "addresses", "ports", "entries"]
const NAMES = [...families["odd names"](0).nodes, 'say "hi", twice', "two\nlines", " padded ", "NULL", "\\", "a;b"]
const chain = (names) => names.slice(1).map((name, at) => [names[at], name, 1 + (at % 3) / 2])
const withNames = (graph) => ({ nodes: graph.nodes, edges: [...graph.edges, ...chain(NAMES)] })

const jsonLines = (path) => readFileSync(path, "utf8").split("\n").slice(0, -1).map(JSON.parse)
const asText = (rows) =>
  rows.map((row) =>
    Object.values(row).map((cell) =>
      cell === null ? null : cell.constructor === Object ? JSON.stringify(cell) : String(cell),
    ),
  )

const readers = {
  parquet: (path) => query(`from '${path}'`),
  csv: (path) => query(`from read_csv('${path}', header = true, all_varchar = true)`),
  jsonl: jsonLines,
}

async function exported(dir, to, options) {
  const out = scratch()
  const summary = await exportTables(dir, { to, out, ...options })
  const tables = {}
  for (const table of TABLES) tables[table] = await readers[to](join(out, `${table}.${to}`))
  return { summary, ...tables }
}

describe.each(schemes.map(({ id }) => id))("%s", (scheme) => {
  test("every format holds the same tables, with what the build counted", async () => {
    const { dir, manifest } = await buildOrCountHops(withNames(families["one edge"]()), { scheme })
    const jsonl = await exported(dir, "jsonl")
    expect(jsonl.nodes.map(({ node }) => node)).toEqual(expect.arrayContaining(NAMES))
    expect(jsonl.summary.rows).toEqual(Object.fromEntries(TABLES.map((table) => [table, jsonl[table].length])))
    expect(jsonl.entries.length / manifest.nodes).toBeCloseTo(manifest.entries.mean, 2)
    expect(jsonl.ports).toHaveLength(2 * manifest.edges)
    const component = new Map(jsonl.nodes.map(({ node, component }) => [node, component]))
    expect(jsonl.entries.filter(({ target }) => target !== null && !component.has(target))).toEqual([])
    for (const to of scheme === "thorup-zwick" ? ["csv", "parquet"] : ["parquet"]) {
      const other = await exported(dir, to, { raw: true })
      for (const table of TABLES)
        expect(JSON.stringify(asText(other[table]))).toBe(JSON.stringify(asText(jsonl[table])))
    }

    const out = scratch()
    await exportTables(dir, { to: "node", out })
    const index = new Map(jsonLines(join(out, "index.jsonl")).map((line) => [line.node, line]))
    const routerAt = (name) => createRouter(readFileSync(join(out, index.get(name).file)))
    const path = ["007"]
    let step = routerAt("007").send(Buffer.from(index.get("a;b").address, "hex"))
    for (; step._tag === "Forward"; step = routerAt(path.at(-1)).forward(step.header)) {
      path.push(index.get(path.at(-1)).neighbors[step.port])
    }
    const tables = await openTables(dir)
    expect(path).toEqual(tables.route("007", "a;b").path)
    tables.close()
    expect(readdirSync(join(out, "tables")).filter((name) => /^\d+\.bin$/.test(name))).toHaveLength(manifest.nodes)
  })
})

test.each(["parquet", "csv"])("a walk over the %s alone reproduces every route", async (to) => {
  const { dir } = await buildInline(withNames(families["several components"](1)))
  const { nodes, addresses, ports, entries } = await exported(dir, to, { raw: true })
  const by = (rows, ...keys) => {
    const found = new Map(rows.map((row) => [JSON.stringify(keys.map((key) => String(row[key]))), row]))
    return (...values) => found.get(JSON.stringify(values.map(String)))
  }
  const [address, port] = [by(addresses, "node"), by(ports, "node", "port")]
  const [byTarget, byKey] = [by(entries, "node", "kind", "target"), by(entries, "node", "kind", "key")]
  function next(node, target) {
    const fields = JSON.parse(address(target).detail)
    const entry = byTarget(node, "cluster", target) ?? byKey(node, "landmark", fields.landmark)
    if (entry.next_hop === null) expect(entry.target).toBe(node)
    return entry.next_hop ?? port(node, fields.port).neighbor
  }
  const tables = await openTables(dir)
  for (const from of nodes) {
    for (const { node: target } of nodes.filter(({ component }) => component === from.component)) {
      const path = [from.node]
      while (path.at(-1) !== target && path.length < 200) path.push(next(path.at(-1), target))
      expect(path).toEqual(tables.route(from.node, target).path)
    }
  }
  tables.close()
})

test("a table of many row groups, made on threads, is whole and in order", async () => {
  const { dir } = await buildInline(gridEdges(30, 24), { scheme: "shortest-path" })
  const out = join(scratch(), "entries.parquet")
  await exportTables(dir, { to: "parquet", out })
  const [counts] = await query(
    `select count(*) as entries, count(distinct (node, target)) as pairs, count(distinct node) as nodes,
       count(distinct (node, next_hop)) as arcs from '${out}'`,
  )
  expect(counts).toEqual({ entries: 720n * 719n, pairs: 720n * 719n, nodes: 720n, arcs: 2n * (29n * 24n + 30n * 23n) })
  const [{ groups }] = await query(`select num_row_groups as groups from parquet_file_metadata('${out}')`)
  expect(groups).toBeGreaterThan(1n)

  const { child, done } = start(["export", dir, "--to", "jsonl", "--out", "-"])
  child.stdout.once("data", () => child.stdout.destroy())
  const { code, stdout, stderr } = await done
  expect({ code, stderr }).toEqual({ code: 0, stderr: "" })
  expect(JSON.parse(stdout.split("\n")[0]).kind).toBe("destination")
})

test("a graph of one node has empty tables that DuckDB reads", async () => {
  const { dir } = await buildInline(families["one node"](), { scheme: "shortest-path" })
  const { nodes, ports, entries } = await exported(dir, "parquet")
  expect([nodes.length, ports, entries]).toEqual([1, [], []])
})

test("a CSV cell that would be a formula stays text, and can be told from one that had an apostrophe", async () => {
  const guarded = ["=1+1", "+44", "-a", "@x", "\tx", " =1", "'=1+1", "＝1"]
  const plain = ["-5", "'t Zand", "a=b"]
  const { dir } = await buildInline(chain([...guarded, ...plain]))
  const names = async (options) => {
    const out = join(scratch(), "nodes.csv")
    const { warnings } = await exportTables(dir, { to: "csv", table: "nodes", out, ...options })
    return {
      warnings,
      cells: parse(readFileSync(out), { columns: true })
        .map(({ node }) => node)
        .sort(),
    }
  }
  expect(await names()).toEqual({
    warnings: [expect.stringMatching(/^8 names.*--raw/)],
    cells: [...guarded.map((name) => `'${name}`), ...plain].sort(),
  })
  expect(await names({ raw: true })).toEqual({ warnings: [], cells: [...guarded, ...plain].sort() })
})

test("options that make no sense are refused before anything is written", async () => {
  const { dir } = await buildInline(families.path(), { scheme: "shortest-path" })
  const out = join(scratch(), "out")
  const refusal = (options) =>
    exportTables(dir, { out, ...options }).catch(({ _tag, message }) => `${_tag}: ${message}`)
  expect(await refusal({ to: "iproute2" })).toMatch(/^UsageError: .*longest prefix.*shortest-path/)
  expect(await refusal({ to: "xml" })).toMatch(/^UsageError: .*to:/)
  expect(await refusal({ to: "node", out: "-" })).toMatch(/^UsageError: .*standard output/)
  expect(await refusal({ to: "node", table: "ports" })).toMatch(/^UsageError: .*--table/)
  expect(existsSync(out)).toBe(false)
})
