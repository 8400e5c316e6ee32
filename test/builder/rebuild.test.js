import { cpSync, mkdirSync, readdirSync, readFileSync, rmSync, symlinkSync, writeFileSync } from "node:fs"
import { join } from "node:path"
import { describe, expect, test } from "vitest"
import { build, diff, estimate, openTables, verify } from "#promises.js"
import { openStore } from "#query/tables.js"
import { buildInline, rebuildInline } from "../support/builds.js"
import { hopwise, root } from "../support/cli.js"
import { expectConforms } from "../support/conformance.js"
import { gridEdges, randomEdges, upTo } from "../support/graphs.js"
import { crashIn } from "../support/plans.js"
import { scratch, snapshot } from "../support/scratch.js"

const grid = gridEdges(15, 15)
const cut = [...grid.slice(3), [0, "new"], [7, 100]]
const landmarksOf = ({ dir }) => openStore(dir).landmarks()

async function using(dir, ask) {
  const tables = await openTables(dir)
  try {
    return await ask(tables)
  } finally {
    tables.close()
  }
}

test.each([
  "format-1/thorup-zwick",
  "format-1/cowen",
  "format-2/thorup-zwick-directed",
  "format-3/thorup-zwick-rebuilt",
])("%s keeps every address and entry, and gives its options", async (fixture) => {
  const previous = join(root, "test/fixtures", fixture)
  const out = join(scratch(), "tables")
  const [graph, { scheme, directed, distances }] = await using(previous, async (old) => [
    await old.toGraphology(),
    old.info,
  ])
  await build({ graph, previous, out, workers: 1 })
  expect(await diff(previous, out, { workers: 1 })).toMatchObject({ addresses: 0, entries: 0, added: 0, removed: 0 })
  await using(out, (tables) => {
    expect(tables.info).toMatchObject({ scheme, directed, distances })
    for (const to of distances ? tables.nodes() : []) {
      const { shortest, shortestBack = shortest } = tables.route("n9", to)
      if (shortest === null) expect(tables.distance("n9", to)).toBe(null)
      else
        expect(tables.distance("n9", to)).toSatisfy(
          (length) => length >= shortest && length <= 2 * shortest + shortestBack,
        )
    }
  })
})

test("a lost link leaves its port vacant, for a later new one", async () => {
  const star = (...leaves) => leaves.map((leaf) => ["hub", leaf])
  let built = await buildInline(star("a", "b", "c"))
  const ports = () => using(built.dir, (tables) => tables.neighbors("hub"))
  const first = await ports()
  const swap = (list, old, name) => list.map((other) => (other === old ? name : other))
  built = await rebuildInline(star("a", "c", "d"), built)
  expect(await ports()).toEqual([...swap(first, "b", ""), "d"])
  built = await rebuildInline(star("a", "c", "d", "e"), built)
  expect(await ports()).toEqual([...swap(first, "b", "e"), "d"])
})

test("it never alters the previous build, resumes after that has moved, and then stands alone", async () => {
  const old = await buildInline(grid)
  const untouched = snapshot(old.dir)
  const whole = await rebuildInline(cut, old)
  expect(snapshot(old.dir)).toEqual(untouched)

  const out = join(scratch(), "tables")
  await expect(rebuildInline(cut, old, { out, onProgress: crashIn("tables", 2) })).rejects.toThrow("crash")
  await expect(rebuildInline(cut, whole, { out })).rejects.toThrow("it was built with another --previous")
  await expect(buildInline(cut, { out })).rejects.toThrow("it was built with --previous")
  const moved = { dir: join(scratch(), "moved") }
  cpSync(old.dir, moved.dir, { recursive: true })
  rmSync(old.dir, { recursive: true })
  const events = []
  await rebuildInline(cut, moved, { out, onProgress: (event) => events.push(event) })
  expect(events.findLast(({ stage }) => stage === "tables").reused).toBeGreaterThanOrEqual(2)
  expect(snapshot(out)).toEqual(snapshot(whole.dir))
  expect((await rebuildInline(cut, moved, { out })).summary).toMatchObject({
    alreadyComplete: true,
    changes: whole.summary.changes,
  })
  rmSync(moved.dir, { recursive: true })
  expect((await verify(out, { pairs: "all", workers: 1 })).ok).toBe(true)
})

describe("it refuses, and writes nothing, with a previous build that is", () => {
  const flip = (path) =>
    writeFileSync(
      path,
      readFileSync(path).map((byte, at, all) => (at === all.length - 1 ? ~byte : byte)),
    )
  const spoilt = async (spoil, settings) => {
    const built = await buildInline(grid, settings)
    spoil(built)
    return built
  }
  async function unfinished() {
    const out = join(scratch(), "tables")
    await buildInline(grid, { out, report: crashIn("tables") }).catch(() => {})
    return { dir: out }
  }
  test.each([
    ["missing", () => ({ dir: join(scratch(), "none") }), {}, "UsageError", "does not exist"],
    ["unfinished", unfinished, {}, "UsageError", "is not finished"],
    [
      "damaged in a table",
      () => spoilt(({ dir, manifest }) => flip(join(dir, manifest.tables[2].path))),
      {},
      "DamagedError",
      "000002.bin",
    ],
    [
      "damaged in its sketches",
      () => spoilt(({ dir, manifest }) => rmSync(join(dir, manifest.sketches[0].path)), { distances: true }),
      {},
      "DamagedError",
      "missing",
    ],
    [
      "damaged in its graph",
      () => spoilt(({ dir, manifest }) => flip(join(dir, manifest.graph.path))),
      {},
      "DamagedError",
      "graph-",
    ],
    [
      "of a scheme that can't",
      () => buildInline(grid, { scheme: "net-tree" }),
      {},
      "UsageError",
      "net-tree can't keep its addresses",
    ],
    [
      "of more levels",
      () => buildInline(grid, { params: { k: 3 } }),
      { params: { k: 2 } },
      "UsageError",
      "(k=3) can't keep",
    ],
    ["to get more levels", () => buildInline(grid), { params: { k: 3 } }, "UsageError", "(k=3) can't keep"],
    [
      "of another scheme",
      () => buildInline(grid),
      { scheme: "cowen" },
      "UsageError",
      "its scheme is thorup-zwick, not cowen",
    ],
    ["undirected", () => buildInline(grid), { directed: true }, "UsageError", "built without --directed"],
    ["directed", () => buildInline({ edges: grid, directed: true }), {}, "UsageError", "built with --directed"],
  ])("%s", async (_, make, settings, _tag, message) => {
    const parent = scratch()
    const refused = rebuildInline(cut, await make(), { out: join(parent, "tables"), ...settings })
    await expect(refused).rejects.toMatchObject({ _tag, message: expect.stringContaining(message) })
    expect(readdirSync(parent)).toEqual([])
  })

  test("also the output, by any path", async () => {
    const old = await buildInline(grid)
    const untouched = snapshot(old.dir)
    const link = join(scratch(), "link")
    symlinkSync(old.dir, link)
    for (const out of [old.dir, `${old.dir}/.`, link, join(link, "inner", "most")])
      await expect(rebuildInline(cut, old, { out, force: true })).rejects.toThrow(
        "the previous build, which a rebuild never alters",
      )
    expect(snapshot(old.dir)).toEqual(untouched)
    await rebuildInline(cut, old, { out: `${old.dir}-next` })
  })
})

describe("landmarks", () => {
  const roads = gridEdges(30, 30).map(([u, v]) => [u, v, 10 + ((7 * u + 13 * v) % 23)])

  test("one that leaves has an heir, so that most tables stay", async () => {
    const old = await rebuildInline(roads, await buildInline(roads))
    const { node, key } = landmarksOf(old)
    const name = await using(old.dir, (tables) => [...tables.nodes()][old.graph.names.sorted.indexOf(node[20])])
    const next = await rebuildInline(
      roads.filter(([u, v]) => `${u}` !== name && `${v}` !== name),
      old,
    )
    expect(landmarksOf(next).key).toEqual(key)
    expect(next.summary.changes.tables).toBeLessThan(450)
  })

  test("are added when the network has outgrown them", async () => {
    const small = await buildInline(roads.filter(([u, v]) => u < 90 && v < 90))
    const [grown, fresh] = [await rebuildInline(roads, small), await buildInline(roads)]
    expect(grown.manifest.entries.mean).toBeLessThan(1.25 * fresh.manifest.entries.mean)
    expect(grown.summary.changes.freshEntries).toBe(null)
  })

  test.each(["thorup-zwick", "cowen"])("are promoted to bound the clusters of %s", async (scheme) => {
    const old = await buildInline(gridEdges(20, 20), { scheme })
    const spokes = Array.from({ length: 400 }, (_, node) => ["hub", node, 0.25])
    const { manifest, ...next } = await rebuildInline(
      [...gridEdges(20, 20).map((edge) => [...edge, 1]), ...spokes],
      old,
    )
    expect(manifest.entries.max).toBeLessThan(manifest.notes.landmarks + 55)
    await expectConforms(next)
  })

  test("are too many once the network has shrunk around them, and the summary says so", async () => {
    const old = await buildInline(roads)
    const names = await using(old.dir, (tables) => [...tables.nodes()])
    const kept = Array.from(landmarksOf(old).node, (node) => names[old.graph.names.sorted.indexOf(node)])
    const path = kept.slice(1).map((name, at) => [kept[at], name])
    const [{ summary }, fresh] = [await rebuildInline(path, old), await buildInline(path)]
    expect(summary.changes.freshEntries / fresh.manifest.entries.mean).toSatisfy((ratio) => ratio > 0.7 && ratio < 1.4)
  })
})

test("the commands say what has changed, and a job file names the previous build", async () => {
  const dir = scratch()
  const write = (name, edges) => writeFileSync(join(dir, name), edges.map((edge) => `${edge.join(" ")}\n`).join(""))
  const edges = randomEdges("cli", 200, 100, upTo(9))
  write("old.txt", [...edges, [0, "gone", 1]])
  write("new.txt", [...edges.with(0, [...edges[0].slice(0, 2), 50]), [0, "x", 1], [1, "y", 1]])
  mkdirSync(join(dir, "jobs"))
  writeFileSync(join(dir, "jobs/job.yaml"), "graph: ../new.txt\nprevious: ../b\nout: ../c\n")
  await buildInline(join(dir, "old.txt"), { out: join(dir, "a"), scheme: "cowen" })
  await build({ graph: join(dir, "old.txt"), previous: join(dir, "a"), out: join(dir, "b"), workers: 1 })
  expect(await estimate({ graph: join(dir, "new.txt"), previous: join(dir, "b") })).toMatchObject({ scheme: "cowen" })

  const built = await hopwise("build", "--config", join(dir, "jobs/job.yaml"), "--json")
  const { json } = await hopwise("diff", join(dir, "b"), join(dir, "c"), "--json")
  expect(json).toMatchObject({ nodes: 202, added: 2, removed: 1, edges: { added: 2, removed: 1, reweighed: 1 } })
  const { nodes, entries, ...shared } = json
  expect(built.json.changes).toEqual({ ...shared, freshEntries: null })
  const [before, after] = await Promise.all(["b", "c"].map((name) => openTables(join(dir, name))))
  const differing = (part) =>
    [...after.nodes()].filter((name) => before.has(name) && Buffer.compare(before[part](name), after[part](name)) !== 0)
      .length
  expect([json.addresses, json.tables]).toEqual([differing("address"), differing("table")])
  expect(entries).toBeGreaterThan(0)
  const again = await hopwise("build", join(dir, "new.txt"), "--previous", join(dir, "b"), "--out", join(dir, "c"))
  expect(again.stdout).toMatch(/Since the previous build:\n {2}nodes +2 added, 1 removed\n/)
  expect((await hopwise("diff", join(dir, "c"), join(dir, "c"))).stdout).toMatch(/entries +none changed/)
  expect((await hopwise("diff", join(dir, "c"), join(dir, "none"))).code).toBe(2)
})
