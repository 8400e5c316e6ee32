// An old export, with the changes applied, is the new export.
import { existsSync, readdirSync, readFileSync } from "node:fs"
import { join } from "node:path"
import { parse } from "csv-parse/sync"
import { asyncBufferFromFile, parquetReadObjects } from "hyparquet"
import { describe, expect, test } from "vitest"
import { randomStream } from "#base/random.js"
import { diff, exportTables } from "#promises.js"
import { buildInline, rebuildInline } from "../support/builds.js"
import { changed } from "../support/changes.js"
import { directedFamilies, families } from "../support/graphs.js"
import { smallScratch } from "../support/scratch.js"

async function exported({ dir }, to, since) {
  const out = smallScratch()
  const summary = await exportTables(dir, { to, out, since: since?.dir, raw: true })
  const text = (file) => readFileSync(join(out, file), "utf8")
  return {
    out,
    summary,
    bytes: (file) => readFileSync(join(out, file)),
    rows: (file) => parse(text(file), { columns: true }),
    objects: (file) =>
      text(file)
        .split("\n")
        .slice(0, -1)
        .map((line) => JSON.parse(line)),
    lines: (file) => text(file).split("\n").slice(1, -1),
  }
}

/** Two builds some changes apart. The second is a rebuild, unless `other` gives it options of its own. */
async function pair(name, graph, settings, { lasting = true, other } = {}) {
  const random = randomStream("since", name)
  const fresh = await buildInline(graph, settings)
  const old = lasting ? await rebuildInline(graph, fresh) : fresh
  const next = [1, 2, 3, 4].reduce((before) => changed(before, random), graph)
  return [old, other ? await buildInline(next, other) : await rebuildInline(next, old)]
}

const roads = families.geometric(1)
const landmarkPairs = {
  rebuilds: (name) => pair(name, roads, {}),
  "a fresh build and its rebuild": (name) =>
    pair(name, families["several components"](1), { scheme: "cowen" }, { lasting: false }),
  "directed rebuilds": (name) => pair(name, directedFamilies["partly one-way hubs"](1), {}),
  "unrelated builds": (name) => pair(name, roads, {}, { lasting: false, other: { seed: "other" } }),
}
const pairs = {
  ...landmarkPairs,
  "rebuilds by name": (name) => pair(name, roads, { scheme: "arias-a" }),
  "different schemes": (name) =>
    pair(name, roads, { scheme: "net-tree" }, { lasting: false, other: { params: { k: 3 } } }),
}
const KEYS = { nodes: ["node"], addresses: ["node"], ports: ["node", "port"], entries: ["node", "kind", "key"] }

describe.each(Object.entries(pairs))("between %s", (name, make) => {
  test("tidy rows", async () => {
    const [old, next] = await make(name)
    const [before, after, changes] = [
      await exported(old, "csv"),
      await exported(next, "csv"),
      await exported(next, "csv", old),
    ]
    for (const [table, columns] of Object.entries(KEYS)) {
      const keyOf = (row) => JSON.stringify(columns.map((column) => row[column]))
      const byKey = (from) => new Map(from.rows(`${table}.csv`).map((row) => [keyOf(row), row]))
      const rows = byKey(before)
      for (const { change, ...row } of changes.rows(`${table}.csv`)) {
        const there = JSON.stringify(rows.get(keyOf(row)))
        expect(change).toBe(there === undefined ? "added" : there === JSON.stringify(row) ? "removed" : "changed")
        if (change === "removed") rows.delete(keyOf(row))
        else rows.set(keyOf(row), row)
      }
      expect(Object.fromEntries(rows)).toEqual(Object.fromEntries(byKey(after)))
      expect(changes.summary.rows[table]).toBe(changes.rows(`${table}.csv`).length)
    }
  })

  test("node files", async () => {
    const [old, next] = await make(name)
    const [before, after, changes] = [
      await exported(old, "node"),
      await exported(next, "node"),
      await exported(next, "node", old),
    ]
    const load = (from) =>
      new Map(from.objects("index.jsonl").map((entry) => [entry.node, { ...entry, table: from.bytes(entry.file) }]))
    const nodes = load(before)
    for (const { node, file } of changes.objects("removed.jsonl")) {
      expect(nodes.get(node).file).toBe(file)
      nodes.delete(node)
    }
    for (const { change, newTable, ...entry } of changes.objects("index.jsonl")) {
      const updated = { ...entry, table: newTable ? changes.bytes(entry.file) : nodes.get(entry.node).table }
      expect(updated).not.toEqual(nodes.get(entry.node))
      nodes.set(entry.node, updated)
    }
    expect(Object.fromEntries(nodes)).toEqual(Object.fromEntries(load(after)))
    if (!next.summary) return
    const { tables, added } = next.summary.changes
    expect(readdirSync(join(changes.out, "tables"))).toHaveLength(tables + added)
  })
})

/** What a kernel holds after these lines. Removing what is not there would end `ip -batch`. */
function load(lines, state = new Map()) {
  for (const line of lines) {
    const [, object, verb, what] = /^(route|address) (replace|del) (?:unreachable )?(\S+(?: dev \S+)?)/.exec(line) ?? []
    if (verb === "del") expect(state.delete(`${object} ${what}`)).toBe(true)
    else state.set(verb ? `${object} ${what}` : line, line)
  }
  return state
}

test.each(Object.entries(landmarkPairs))("Linux routes between %s", async (name, make) => {
  const [old, next] = await make(name)
  const [before, after, changes] = await Promise.all(
    [[old], [next], [next, old]].map(([build, since]) => exported(build, "iproute2", since)),
  )
  const links = new Set(before.lines("links.csv"))
  const replaced = []
  for (const { change, ...link } of changes.rows("links.csv")) {
    const line = Object.values(link).join()
    if (change === "added") links.add(line)
    else expect(links.delete(line)).toBe(true)
    if (change === "removed") replaced.push([link.id, link.interface], [link.peer_id, link.peer_interface])
  }
  expect([...links].sort()).toEqual(after.lines("links.csv").sort())

  const oldPlan = new Map(before.rows("plan.csv").map((row) => [row.node, row]))
  const plan = new Map(changes.rows("plan.csv").map((row) => [row.node, row]))
  for (const { node, file, address } of after.rows("plan.csv")) {
    const was = oldPlan.get(node)
    const state = load(was ? before.lines(was.file) : [])
    // All that was set on an interface goes with its link.
    for (const [, device] of replaced.filter(([id]) => id === was?.id)) {
      for (const [key, line] of state) if (`${line} `.includes(` dev ${device} `)) state.delete(key)
    }
    const update = plan.has(node) ? changes.lines(plan.get(node).file) : []
    expect(Object.fromEntries(load(update, load(update, state)))).toEqual(Object.fromEntries(load(after.lines(file))))
    expect((plan.get(node) ?? was).address).toBe(address)
    oldPlan.delete(node)
  }
  expect(
    [...plan.values()]
      .filter(({ change }) => change === "removed")
      .map(({ node }) => node)
      .sort(),
  ).toEqual([...oldPlan.keys()].sort())
})

test("without a change there is nothing to ship, and a fresh build's Linux addresses stay", async () => {
  const graph = families["several components"](1)
  const fresh = await buildInline(graph)
  const old = await rebuildInline(graph, fresh)
  expect((await exported(old, "iproute2")).lines("plan.csv")).toEqual(
    (await exported(fresh, "iproute2")).lines("plan.csv"),
  )
  const next = await rebuildInline(graph, old)
  expect(await diff(old.dir, next.dir, { workers: 1 })).toMatchObject({ addresses: 0, tables: 0, entries: 0 })
  for (const [to, folder] of [
    ["node", "tables"],
    ["iproute2", "routes"],
  ])
    expect(existsSync(join((await exported(next, to, old)).out, folder))).toBe(false)
  const { out, summary } = await exported(next, "parquet", old)
  expect(summary.rows).toEqual({ nodes: 0, addresses: 0, ports: 0, entries: 0 })
  expect(await parquetReadObjects({ file: await asyncBufferFromFile(join(out, "entries.parquet")) })).toEqual([])
})

test("changes never replace a whole export in a directory, but replace earlier changes", async () => {
  const [old, next] = await pairs.rebuilds("replace")
  const whole = await exported(old, "csv")
  await expect(exportTables(next.dir, { to: "csv", out: whole.out, since: old.dir })).rejects.toThrow("is in the way")
  const { out, summary } = await exported(next, "jsonl", old)
  expect(await exportTables(next.dir, { to: "jsonl", out, since: old.dir, raw: true })).toEqual(summary)
})
