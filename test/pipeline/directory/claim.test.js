import { existsSync, mkdirSync, readdirSync, readFileSync, rmSync, symlinkSync, writeFileSync } from "node:fs"
import { join } from "node:path"
import { describe, expect, test } from "vitest"
import { UsageError } from "#base/errors.js"
import { readStatus } from "#pipeline/directory/status.js"
import { job } from "#pipeline/stage.js"
import { openTables } from "#promises.js"
import { buildInline } from "../../support/builds.js"
import { gridEdges } from "../../support/graphs.js"
import { buildPlan, crashIn, grid, planOver } from "../../support/plans.js"
import { scratch, snapshot } from "../../support/scratch.js"

const small = gridEdges(4, 4)
const fresh = async (graph, settings) => snapshot((await buildInline(graph, settings)).dir)
const crash = (graph, settings) =>
  expect(buildInline(graph, { ...settings, report: crashIn("tables") })).rejects.toThrow("crash")

describe("a finished directory", () => {
  test("is left as it is by the same command", async () => {
    const { dir } = await buildInline(small)
    const before = [snapshot(dir), readFileSync(join(dir, "run.json"), "utf8")]
    expect((await buildInline(small, { out: dir })).alreadyComplete).toBe(true)
    expect([snapshot(dir), readFileSync(join(dir, "run.json"), "utf8")]).toEqual(before)
  })

  test("is mended by the same command", async () => {
    const { dir, manifest } = await buildInline(small)
    const before = snapshot(dir)
    for (const { path } of [manifest.tables[0], manifest.graph]) {
      writeFileSync(join(dir, path), "damaged")
      expect((await buildInline(small, { out: dir })).warnings[0]).toContain(`${path} is damaged`)
      expect(snapshot(dir)).toEqual(before)
    }
  })

  test.each([
    [gridEdges(4, 5), {}, "another graph, with 16 nodes and 24 edges, not 20 nodes"],
    [small, { scheme: "shortest-path" }, 'its scheme is "thorup-zwick", not "shortest-path"'],
    [small, { seed: "other" }, 'its seed is "hopwise", not "other"'],
  ])("refuses another build, and names the difference (%#)", async (graph, settings, difference) => {
    const { dir } = await buildInline(small)
    const before = snapshot(dir)
    await expect(buildInline(graph, { out: dir, ...settings })).rejects.toThrow(difference)
    expect(snapshot(dir)).toEqual(before)
  })
})

describe("--force", () => {
  test("keeps the old tables readable until the new ones are complete", async () => {
    const { dir: out } = await buildInline(small)
    await crash(grid, { out, force: true })
    const tables = await openTables(out)
    expect([...tables.nodes()].map((name) => tables.table(name))).toHaveLength(16)
    tables.close()
    expect(readStatus(out)).toMatchObject({ state: "interrupted", readable: true, nodes: 225 })
    await buildInline(grid, { out })
    expect(snapshot(out)).toEqual(await fresh(grid))
  })

  test("that was abandoned does not stand in the way of the old command", async () => {
    const { dir: out } = await buildInline(small)
    await crash(grid, { out, force: true })
    const again = await buildInline(small, { out })
    expect(again).toMatchObject({
      alreadyComplete: true,
      warnings: [expect.stringContaining("unfinished replacement")],
    })
    await buildInline(small, { out, force: true })
    expect(snapshot(out)).toEqual(await fresh(small))
  })

  test("frees the space of an unfinished build before it starts", async () => {
    const out = scratch()
    await crash(grid, { out })
    const before = Object.keys(snapshot(out)).filter((path) => path.endsWith(".bin"))
    await expect(buildInline(small, { out })).rejects.toThrow("holds another build")
    await crash(small, { out, force: true })
    expect(before.filter((path) => existsSync(join(out, path)))).toEqual([])
  })

  test("replaces a build whose manifest is damaged", async () => {
    const { dir: out } = await buildInline(small)
    writeFileSync(join(out, "manifest.json"), "{")
    await expect(buildInline(small, { out })).rejects.toMatchObject({ _tag: "DamagedError" })
    await buildInline(small, { out, force: true })
    expect(snapshot(out)).toEqual(await fresh(small))
  })
})

describe("other people's files", () => {
  test("are refused, and survive --force", async () => {
    const out = scratch()
    writeFileSync(join(out, "notes.txt"), "mine")
    await expect(buildInline(small, { out })).rejects.toThrow('did not write: "notes.txt"')
    expect(readdirSync(out)).toEqual(["notes.txt"])
    const { manifest } = await buildInline(small, { out, force: true })
    const inner = join(out, manifest.tables[0].path, "../inner.txt")
    writeFileSync(inner, "mine too")
    await buildInline(grid, { out, force: true })
    expect([join(out, "notes.txt"), inner].map((path) => readFileSync(path, "utf8"))).toEqual(["mine", "mine too"])
  })

  test.each([
    ["a manifest", (out) => writeFileSync(join(out, "manifest.json"), "{}")],
    ["a link for the work folder", (out) => symlinkSync(scratch(), join(out, ".hopwise-work"))],
    ["a folder for the graph", (out) => mkdirSync(join(out, "graph-0123456789abcdef.bin"))],
  ])("that are in the way are refused even with --force: %s", async (_, put) => {
    const out = scratch()
    put(out)
    await expect(buildInline(small, { out, force: true })).rejects.toThrow("did not write")
  })

  test("include a file in the directory's place", async () => {
    const out = join(scratch(), "file")
    writeFileSync(out, "mine")
    await expect(buildInline(small, { out, force: true })).rejects.toThrow("is a file")
  })
})

describe("a build that fails", () => {
  test("on its input leaves no directory", async () => {
    const root = scratch()
    await expect(buildInline(join(root, "none.txt"), { out: join(root, "a/b") })).rejects.toMatchObject({ exitCode: 2 })
    expect(readdirSync(root)).toEqual([])
  })

  test("because its input has vanished resumes when that is back", async () => {
    const [input, out] = [join(scratch(), "graph.txt"), scratch()]
    const write = () => writeFileSync(input, grid.map((edge) => edge.join(" ")).join("\n"))
    write()
    await crash(input, { out })
    rmSync(input)
    await expect(buildInline(input, { out })).rejects.toMatchObject({ _tag: "InputError" })
    write()
    expect((await buildInline(input, { out })).stages.some(({ reused }) => reused > 1)).toBe(true)
    expect(snapshot(out)).toEqual(await fresh(input))
  })

  test("because a stage refuses its options lets better ones follow without --force", async () => {
    const out = scratch()
    const run = () => {
      throw new UsageError({ message: "Choose other options." })
    }
    const plan = planOver({ refusal: job({ name: "refusal", version: 1, inputs: {}, run }) })
    await expect(buildPlan(plan, { out, seed: "bad" })).rejects.toThrow("Choose other")
    expect(readdirSync(out)).toEqual([])
  })
})
