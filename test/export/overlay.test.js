// An overlay that knows only the exported tables, on a network below that carries packets along shortest paths.
import { existsSync, readFileSync } from "node:fs"
import { join } from "node:path"
import { expect, test } from "vitest"
import { findNode } from "#graph/names.js"
import { exportTables, openTables } from "#promises.js"
import { buildInline } from "../support/builds.js"
import { allDistances, gridEdges } from "../support/graphs.js"
import { lineOfAllScales } from "../support/lines.js"
import { scratch } from "../support/scratch.js"

const scheme = "gupta-maggs-zhou"
const seed = process.env.HOPWISE_TEST_SEED ?? "overlay"
const ladder = gridEdges(40, 2).map((edge, at) => [...edge, 1 + (at % 7)])

async function rowsOf(dir, table, options) {
  const out = join(scratch(), `${table}.jsonl`)
  await exportTables(dir, { to: "jsonl", table, out, ...options })
  return readFileSync(out, "utf8").split("\n").filter(Boolean).map(JSON.parse)
}

test.each([
  ["fitted", [...ladder, ["far", "away", 1]], { tau: 1 }],
  ["fitted", ladder, { tau: 0.5 }],
  ["paper", lineOfAllScales(seed, 128), { tau: 1, dimension: 1 }],
])("with %s constants an overlay keeps 1 + τ, and each hop cuts the distance", async (constants, edges, params) => {
  const { dir, graph } = await buildInline(edges, { scheme, params: { ...params, constants }, seed })
  const { tau } = params
  const shrink = constants === "paper" ? tau / 2 : tau / (1 + tau)
  const distances = allDistances(graph)
  const number = (name) => findNode(graph.names, name)
  const next = distances.map(() => new Map())
  for (const row of await rowsOf(dir, "overlay")) next[number(row.node)].set(Number(row.key), number(row.next_node))
  const tables = await openTables(dir)
  const addresses = await rowsOf(dir, "addresses")
  const faults = []
  let mostHops = 0
  for (const [at, { node: to, detail }] of addresses.entries()) {
    const [target, keys] = [number(to), [detail.node, ...detail.clusters]]
    const left = distances[target]
    for (const { node: from } of addresses) {
      const path = [number(from)]
      let length = 0
      for (let node = path[0]; node !== target && path.length <= keys.length; path.push(node)) {
        const onward = next[node].get(keys.find((key) => next[node].has(key)))
        if (onward === undefined) break
        if (left[onward] > shrink * left[node]) faults.push(`${from} to ${to}: a hop gains too little`)
        length += distances[node][onward]
        node = onward
      }
      const arrived = path.at(-1) === target
      if (arrived !== left[path[0]] < Infinity) faults.push(`${from} to ${to}: arrived is ${arrived}`)
      if (length > (1 + tau) * left[path[0]]) faults.push(`${from} to ${to}: too long`)
      if (
        arrived &&
        at % 16 === 0 &&
        `${tables.route(from, to, { overlay: true }).waypoints.map(number)}` !== `${path}`
      )
        faults.push(`${from} to ${to}: not the route's waypoints`)
      mostHops = Math.max(mostHops, path.length - 1)
    }
  }
  tables.close()
  expect(faults.slice(0, 5)).toEqual([])
  expect(mostHops).toBeGreaterThan(1)
})

test("the overlay's changes can be exported, and another scheme is refused before anything is written", async () => {
  const before = await buildInline(gridEdges(3, 1), { scheme })
  const after = await buildInline(gridEdges(4, 1), { scheme })
  expect(await rowsOf(before.dir, "overlay", { since: before.dir })).toEqual([])
  expect(await rowsOf(after.dir, "overlay", { since: before.dir })).toContainEqual(
    expect.objectContaining({ node: "3", next_node: "2", change: "added" }),
  )
  const other = await buildInline(gridEdges(3, 1))
  const out = join(scratch(), "overlay.csv")
  for (const [dir, since] of [[other.dir], [after.dir, other.dir]]) {
    await expect(exportTables(dir, { to: "csv", table: "overlay", out, since })).rejects.toMatchObject({
      _tag: "UsageError",
      message: expect.stringContaining("no overlay variant"),
    })
  }
  expect(existsSync(out)).toBe(false)
})
