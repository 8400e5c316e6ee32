import { cpSync, existsSync, readdirSync, readFileSync, writeFileSync } from "node:fs"
import { join } from "node:path"
import { describe, expect, test } from "vitest"
import { schemes } from "#schemes/registry.js"
import { buildInline } from "../support/builds.js"
import { hopwise, root, start } from "../support/cli.js"
import { scratch, snapshot } from "../support/scratch.js"

const EDGES = [
  ["a", "b", 1.5],
  ["b", "c", 0.25],
  ["a", "c", 4],
  ["x", "y", 1],
]

function write(dir, name, text) {
  writeFileSync(join(dir, name), text)
  return join(dir, name)
}

function expectRefusal({ code, stdout, stderr }, exitCode, pattern) {
  expect(stderr).toMatch(pattern)
  expect(stderr).not.toMatch(/\n\s+at /)
  expect({ code, stdout }).toEqual({ code: exitCode, stdout: "" })
}

test("generate, build, status and verify work as a pipeline of JSON", async () => {
  const out = join(scratch(), "deep", "tables")
  const graph = (await hopwise("generate", "geometric", "--nodes", 300, "--out", "-")).stdout
  const built = await start(["build", "-", "--out", out, "--json", "--progress", "jsonl"], { input: graph }).done
  const spread = { mean: expect.any(Number), median: expect.any(Number), max: expect.any(Number) }
  expect(built.json).toMatchObject({
    scheme: "thorup-zwick",
    params: { k: 2 },
    nodes: 300,
    stretchBound: 3,
    entries: spread,
    bytes: spread,
  })
  const events = built.stderr
    .trim()
    .split("\n")
    .map((line) => JSON.parse(line))
  expect(events.at(-1)).toMatchObject({ _tag: "StageFinished" })

  const [status, sample, all] = await Promise.all([
    hopwise("status", out, "--json"),
    hopwise("verify", out, "--pairs", 333, "--json"),
    hopwise("verify", out, "--pairs", "all", "--json"),
  ])
  expect(status.json).toMatchObject({ state: "complete", nodes: 300 })
  expect(sample.json).toMatchObject({ ok: true, pairs: 333, delivered: 333 })
  expect(all.json).toMatchObject({ ok: true, pairs: 300 * 299, delivered: 300 * 299 })
  expect(all.json.stretch.max).toBeLessThanOrEqual(3)
})

test("route speaks in names and the user's units, and knows what is out of reach", async () => {
  const { dir } = await buildInline(EDGES, { scheme: "shortest-path" })
  const [near, apart, unknown] = await Promise.all([
    hopwise("route", dir, "a", "c", "--json"),
    hopwise("route", dir, "a", "x", "--json"),
    hopwise("route", dir, "a", "\u001b[2J"),
  ])
  expect(near.json).toMatchObject({ path: ["a", "b", "c"], length: 1.75, stretch: 1 })
  expect([apart.code, apart.json.outcome, apart.json.length]).toEqual([0, "Unreachable", null])
  expectRefusal(unknown, 2, /no node named "\\u001b\[2J"/)
})

test("schemes lists the registry", async () => {
  expect((await hopwise("schemes", "--json")).json.schemes.map(({ id }) => id)).toEqual(schemes.map(({ id }) => id))
})

test("a changed byte in a table fails verify with exit code 1", async () => {
  const { dir, manifest } = await buildInline(EDGES)
  const path = join(dir, manifest.tables[0].path)
  const bytes = readFileSync(path)
  bytes[bytes.length - 1] ^= 1
  writeFileSync(path, bytes)
  expectRefusal(await hopwise("verify", dir), 1, /000000\.bin" is damaged/)
})

describe("bad input is refused with its place, and leaves nothing behind", () => {
  test.each([
    ["a missing file", undefined, [], /no such file/i],
    ["an empty file", "", [], /empty|no nodes/i],
    ["a negative weight", "1 2 3\n2 3 -1\n", [], /line 2.*--unweighted/s],
    ["an unknown scheme", "1 2\n", ["--scheme", "magic"], /no scheme "magic".*thorup-zwick/s],
    ["an unknown parameter", "1 2\n", ["--param", "depth=2"], /no parameter "depth"/],
    ["a parameter out of range", "1 2\n", ["--param", "k=1"], /k of thorup-zwick can't be "1".*It must be/s],
    ["an unknown flag", "1 2\n", ["--fast"], /--fast.*--help/s],
  ])("%s", async (_, text, flags, message) => {
    const dir = scratch()
    const graph = text === undefined ? join(dir, "absent.txt") : write(dir, "graph.txt", text)
    expectRefusal(await hopwise("build", graph, "--out", join(dir, "out"), ...flags), 2, message)
    expect(existsSync(join(dir, "out"))).toBe(false)
  })

  test("over a finished build, even with --force", async () => {
    const { dir } = await buildInline(EDGES)
    const before = snapshot(dir)
    const refused = await hopwise(
      "build",
      write(scratch(), "bad.txt", "1 2 3\n2 3 x\n"),
      "--out",
      dir,
      "--force",
      "--json",
    )
    expect([refused.code, refused.json.error._tag]).toEqual([2, "InputError"])
    expect(snapshot(dir)).toEqual(before)
  })
})

describe("job files", () => {
  test.each(readdirSync(join(root, "config")))("config/%s runs as it is", async (name) => {
    const dir = scratch()
    cpSync(join(root, "config"), join(dir, "config"), { recursive: true })
    const { json } = await hopwise("build", "--config", join(dir, "config", name), "--json")
    expect(json.out.startsWith(join(dir, "out"))).toBe(true)
    expect(existsSync(join(json.out, "manifest.json"))).toBe(true)
  })

  test("flags override them, paths start at their folder, and seeds stay text", async () => {
    const dir = scratch()
    write(dir, "graph.txt", "1 2\n2 3\n")
    const job = write(dir, "job.yaml", "graph: graph.txt\nout: tables\nseed: 007\nparams: { k: 2 }\n")
    const { json } = await hopwise("build", "--config", job, "--scheme", "shortest-path", "--json")
    expect(json).toMatchObject({ scheme: "shortest-path", params: {}, seed: "007", nodes: 3, out: join(dir, "tables") })
  })

  test.each([
    ["graph: g\nout: o\nschem: cowen\n", /schem: no such key/],
    ["graph: g\nout: o\nworkers: many\n", /workers: expected/],
    ["graph: g\n  out: [\n", /line \d/],
  ])("a mistake is named: %j", async (text, message) => {
    expectRefusal(await hopwise("build", "--config", write(scratch(), "job.yaml", text)), 2, message)
  })
})

test("with --progress jsonl, warnings and failures are events too", async () => {
  const run = await start(["steiner", "-", "--progress=jsonl"], { input: "a b\nb b\n" }).done
  expect(
    run.stderr
      .trim()
      .split("\n")
      .map((line) => JSON.parse(line)),
  ).toMatchObject([
    { _tag: "Warning", message: "Dropped 1 self loop." },
    { _tag: "Failed", exitCode: 2, error: { _tag: "UsageError", remedy: expect.stringContaining("--terminals") } },
  ])
})

test("a node named --json asks for no JSON", async () => {
  expectRefusal(await hopwise("route", scratch(), "--", "--json", "a"), 2, /holds no Hopwise tables/)
})

test.each([
  ["-", /can't go to standard output/],
  [join(root, "package.json"), /is a file/],
  [join(root, "package.json", "tables"), /is not a directory/],
])("%$: an --out that can be no directory is a usage error", async (out, said) => {
  expectRefusal(await start(["build", "-", "--out", out], { input: "a b\n" }).done, 2, said)
})
