import { readdirSync, statSync, writeFileSync } from "node:fs"
import { join } from "node:path"
import { describe, expect, test } from "vitest"
import { budgetOf } from "#base/memory.js"
import { describeBytes } from "#base/size.js"
import { forecast } from "#builder/forecast.js"
import { fullTable } from "#builder/full-table.js"
import { prepareRecipe } from "#builder/recipe.js"
import { sampleGraph } from "#builder/sample-graph.js"
import { componentCount } from "#graph/graph.js"
import { findNode } from "#graph/names.js"
import { build, estimate } from "#promises.js"
import { graphFault } from "#tables/graph-check.js"
import { buildInline } from "../support/builds.js"
import { hopwise } from "../support/cli.js"
import { familyGraphs, gridEdges, toGraph } from "../support/graphs.js"
import { scratch } from "../support/scratch.js"

const storedBytes = ({ dir, manifest: { graph, tables, legend } }) =>
  [graph, ...tables, ...legend].reduce((total, { path }) => total + statSync(join(dir, path)).size, 0)

describe("a sample", () => {
  test("is a valid graph", () => {
    for (const [family, graph] of familyGraphs()) {
      expect(graphFault(sampleGraph(graph, Math.ceil(graph.nodeCount / 2))), family).toBeUndefined()
    }
  })

  test("has its share of each kind of component, and the node that it is asked for", () => {
    const pairs = Array.from({ length: 800 }, (_, at) => [`left ${at}`, `right ${at}`])
    const graph = toGraph([...gridEdges(40, 40), ...pairs])
    const sample = sampleGraph(graph, 800, findNode(graph.names, "left 5"))
    expect(graphFault(sample)).toBeUndefined()
    expect(sample.componentStart[1]).toBe(400)
    expect(componentCount(sample)).toBeCloseTo(201, -1)
    expect(findNode(sample.names, "left 5")).toBeGreaterThanOrEqual(0)
  })
})

describe("a forecast", () => {
  test("of a small graph is exact", async () => {
    const built = await buildInline(gridEdges(12, 12))
    const costs = await forecast(built.graph, prepareRecipe({})(built.graph))
    expect(costs).toMatchObject({ sampledNodes: 144, diskBytes: storedBytes(built) })
    expect(costs.entries).toBeCloseTo(built.manifest.entries.mean, 2)
  })

  test.each(["thorup-zwick", "shortest-path"])("of %s from a quarter of the graph is near", async (scheme) => {
    const built = await buildInline(gridEdges(65, 65), { scheme })
    const costs = await forecast(built.graph, prepareRecipe({ scheme })(built.graph), { seconds: 0 })
    expect(costs.sampledNodes).toBe(1056)
    expect(Math.abs(costs.diskBytes / storedBytes(built) - 1)).toBeLessThan(0.15)
    expect(Math.abs(costs.entries / built.manifest.entries.mean - 1)).toBeLessThan(0.3)
  })

  test("is what a dry run prints, and it writes nothing", async () => {
    const dir = scratch()
    writeFileSync(join(dir, "graph.txt"), "a b\nb c\n")
    const { code, json } = await hopwise(
      "build",
      join(dir, "graph.txt"),
      "--out",
      join(dir, "out"),
      "--dry-run",
      "--json",
    )
    expect([code, json]).toMatchObject([0, { nodes: 3, fits: true, diskBytes: expect.any(Number) }])
    expect(readdirSync(dir)).toEqual(["graph.txt"])
  })
})

describe("a memory budget", () => {
  test("is read in decimal and binary units", () => {
    const sizes = ["768MB", "2 gb", "1.5GiB", "2G", "4096", 5000]
    expect(sizes.map(budgetOf)).toEqual([768e6, 2e9, 1.5 * 2 ** 30, 2 ** 31, 4096, 5000])
    for (const size of ["", "lots", "-1GB", "0", "2 GBs", "1e3"]) expect(() => budgetOf(size)).toThrow("is not a size")
    expect([999, 999_999, 1_234_567].map(describeBytes)).toEqual(["999 bytes", "1 MB", "1.23 MB"])
  })

  test("that can't hold the graph is a typed error, which a dry run foresees", async () => {
    const root = scratch()
    const options = { graph: gridEdges(3, 3), out: join(root, "out"), memory: "10MB", workers: 1 }
    await expect(build(options)).rejects.toMatchObject({ exitCode: 3, remedy: expect.stringContaining("--memory") })
    expect(readdirSync(root)).toEqual([])
    expect(await estimate(options)).toMatchObject({ fits: false, problems: [expect.stringContaining("10 MB")] })
  })
})

test("a scheme that routes by name is set against a full table that has the names", () => {
  const graph = toGraph(Array.from({ length: 100 }, (_, at) => [`${(at * 7919) % 1009} street`, "hub"]))
  const [byLabel, byName] = ["label", "name"].map((addressing) => fullTable(graph, addressing))
  expect(byName.entries).toBe(byLabel.entries)
  expect(byName.bytes - byLabel.bytes).toSatisfy((bytes) => bytes > 700 && bytes < 1200)
})
