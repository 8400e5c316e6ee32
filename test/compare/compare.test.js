import { execFileSync } from "node:child_process"
import { readFileSync, writeFileSync } from "node:fs"
import { join } from "node:path"
import { describe, expect, test } from "vitest"
import { chooseCandidates, parseRequest } from "#compare/candidates.js"
import { earlierResults } from "#compare/comparison.js"
import { commandToBuild, rank, recommend } from "#compare/judge.js"
import { schemes } from "#schemes/registry.js"
import { start } from "../support/cli.js"
import { randomEdges, randomGraph, upTo } from "../support/graphs.js"
import { scratch } from "../support/scratch.js"

const NO_LIMITS = { maxStretch: null, maxTableBytes: null, nameIndependent: false }
const ids = (list) => list.map(({ scheme }) => scheme)

describe("choosing what to build", () => {
  const graph = randomGraph("compare", 1200, 600, 9)
  const choose = (limits, { named = [], dimension = 3, on = graph } = {}) => {
    const chosen = chooseCandidates(named.map(parseRequest), on, dimension, { ...NO_LIMITS, ...limits })
    return { ...chosen, reason: (id) => chosen.skipped.find(({ scheme }) => scheme === id)?.reason }
  }

  test("every scheme is built or has a reason", () => {
    const { candidates, skipped, reason } = choose({}, { dimension: 10 })
    expect(new Set(ids([...candidates, ...skipped]))).toEqual(new Set(schemes.map(({ id }) => id)))
    expect(reason("peleg-upfal")).toContain("--unweighted")
    expect(reason("net-tree")).toContain("dimension")
    expect(ids(choose().candidates)).toContain("net-tree")
  })

  test("full tables are too large for a large graph, unless they are named", () => {
    const on = randomGraph("large", 23_000, 0)
    expect(choose({}, { on }).reason("shortest-path")).toContain("far too large")
    const named = choose({}, { on, dimension: 10, named: ["shortest-path", "net-tree:epsilon=1"] })
    expect(named.candidates.map(({ dir }) => dir)).toEqual(["shortest-path", "net-tree-epsilon=1"])
  })

  test("limits rule schemes out, and tighten defaults that promise too little", () => {
    const tight = choose({ maxStretch: 1.1 })
    expect(tight.candidates).toContainEqual(expect.objectContaining({ scheme: "net-tree", params: { epsilon: 0.1 } }))
    expect(tight.reason("cowen")).toContain("promises stretch 3")
    expect(ids(choose({ maxStretch: 3 }).candidates).filter((id) => id === "thorup-zwick")).toHaveLength(1)
    expect(choose({ nameIndependent: true }).reason("cowen")).toContain("label")
  })

  test("a named scheme is built beyond the limits, and an unsuited one where nothing else promises enough", () => {
    expect(ids(choose({ maxStretch: 1, nameIndependent: true }, { named: ["cowen"] }).candidates)).toEqual(["cowen"])
    expect(ids(choose({ maxStretch: 1.1 }, { dimension: 10 }).candidates)).toEqual([
      "shortest-path",
      "interval",
      "net-tree",
    ])
    expect(choose({ maxStretch: 3 }, { dimension: 10 }).reason("net-tree")).toContain("dimension")
  })

  test("a node's name never becomes a path, and a bad request is refused", () => {
    const on = randomGraph("root", 5, 0)
    expect(choose({}, { on, named: ["arias-tree:root=../x"] }).reason("arias-tree")).toContain("../x")
    expect(() => parseRequest("thorup-zwick:3")).toThrow(/Can't read/)
    expect(() => parseRequest("thorup-zwick:k=0")).toThrow(/can't be "0"/)
  })
})

describe("judging", () => {
  const result = (scheme, stretchBound, mean, bytes, more) => ({
    ...{ scheme, params: {}, stretchBound, stretch: { mean }, bytes: { mean: bytes, max: 2 * bytes } },
    entries: { max: bytes / 2 },
    ...{ addressing: "label", ok: true, allSources: true, ...more },
  })
  const results = [
    result("by name", 5, 1.3, 500, { addressing: "name" }),
    result("beaten", 3, 1.2, 150),
    result("small", 7, 1.4, 40),
    result("good", 3, 1.1, 100),
    result("full", 1, 1, 1000),
    result("rooted", 3, 1, 10, { allSources: false }),
    result("broken", 2, 1, 10, { ok: false }),
  ]

  test("only a dependable result that no other beats is marked", () => {
    expect(ids(rank(results).filter(({ unbeaten }) => unbeaten))).toEqual(["full", "good", "by name", "small"])
  })

  test.each([
    [{}, undefined],
    [{ maxStretch: 5 }, "good"],
    [{ maxStretch: 7 }, "small"],
    [{ maxTableBytes: 400 }, "good"],
    [{ maxTableBytes: 199 }, "small"],
    [{ maxEntries: 50 }, "good"],
    [{ maxMeanStretch: 1.5 }, "small"],
    [{ maxMeanStretch: 1.05 }, "full"],
    [{ nameIndependent: true }, "by name"],
    [{ maxStretch: 2, maxTableBytes: 400 }, undefined],
  ])("%j recommends %s", (limits, scheme) => {
    expect(recommend(results, { ...NO_LIMITS, ...limits })?.scheme).toBe(scheme)
  })

  test("the command gives a shell the user's text as it is", () => {
    const command = commandToBuild(results[0], "-it's $HOME", { nodeName: "a;b", unweighted: true }, "-1")
    const words = execFileSync("sh", ["-c", `printf '%s\\n' ${command}`], { encoding: "utf8" })
    expect(words.trim().split("\n").slice(2)).toEqual([
      ...["./-it's $HOME", "--node-name", "a;b", "--unweighted"],
      ...["--scheme", "by name", "--seed=-1", "--out", "tables"],
    ])
  })
})

test("a comparison resumes, recommends, reports, and guards its directory", async () => {
  const cwd = scratch()
  const hopwise = (...args) => start([...args, "--workers", 1], { cwd }).done
  writeFileSync(
    join(cwd, "g.txt"),
    randomEdges("compare", 80, 60, upTo(5))
      .map((edge) => `${edge.join(" ")}\n`)
      .join(""),
  )
  const compare = ["compare", "g.txt", "--scheme", "shortest-path,thorup-zwick", "--scheme", "peleg-upfal:k=2"]

  const { child, done } = start([...compare, "--workers", 1], { cwd })
  child.stderr.on("data", (text) => text.includes("thorup-zwick-k=2: load") && child.kill("SIGKILL"))
  expect((await done).signal).toBe("SIGKILL")
  const resumed = await hopwise(...compare, "--max-stretch", 3, "--json")
  expect(resumed.stderr).not.toContain("shortest-path: packets")
  const { out, results, skipped, recommendation, ...comparison } = resumed.json
  expect([ids(results), ids(skipped)]).toEqual([["shortest-path", "thorup-zwick"], ["peleg-upfal"]])
  expect(results[1]).toMatchObject({ ok: true, stretchBound: 3, allSources: true })
  expect(results[1].stretch.max).toBeGreaterThan(1)

  await hopwise(...recommendation.command.split(" ").slice(1))
  const manifest = (...path) => readFileSync(join(cwd, ...path, "manifest.json"), "utf8")
  expect(manifest("tables")).toBe(manifest(out, recommendation.dir))

  const text = await hopwise(...compare, "--max-table-bytes", 1)
  expect(text.stdout).toMatch(/\* +shortest-path +label +1 +1\.000 .*peleg-upfal.*No scheme meets the limits/s)

  expect((await hopwise("report", out, "--out", "r.html", "--json")).json).toMatchObject({ builds: 2, drawn: true })
  expect(readFileSync(join(cwd, "r.html"), "utf8")).toMatch(/== @observablehq\/plot ==\s+Copyright/)
  expect((await hopwise("report", out, "--out", "g.txt")).code).toBe(2)

  expect(() => earlierResults(join(cwd, out), { ...comparison, seed: "other" }, false)).toThrow(/seed "hopwise"/)
  expect(() => earlierResults(join(cwd, out), { ...comparison, graph: {} }, false)).toThrow(/another graph/)
  expect(() => earlierResults(cwd, comparison, false)).toThrow(/other files/)
  writeFileSync(join(cwd, "comparison.json"), "{}")
  expect(() => earlierResults(cwd, comparison, true)).toThrow(/did not write/)
})
