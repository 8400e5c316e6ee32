import { writeFileSync } from "node:fs"
import { join } from "node:path"
import { expect, test } from "vitest"
import { loadGraph } from "#formats/load.js"
import { edgeFileWriter, namedEdges } from "#formats/writers/edge-files.js"
import { hopwise, start } from "../support/cli.js"
import { families, toGraph } from "../support/graphs.js"
import { scratch } from "../support/scratch.js"

test("the spanner of a clique is written as a graph that loads", async () => {
  const out = join(scratch(), "spanner.txt")
  const input = families
    .clique()
    .edges.map((edge) => `${edge.join(" ")}\n`)
    .join("")
  const { json } = await start(["spanner", "-", "--out", out, "--param", "k=2", "--json"], { input }).done
  expect(json).toEqual({ k: 2, stretchBound: 27, directed: false, nodes: 12, edges: 11, graphEdges: 66, out })
  expect((await loadGraph(out)).graph).toMatchObject({ nodeCount: 12, edgeCount: 11 })
})

test("weights are refused, and --unweighted cures that", async () => {
  const path = join(scratch(), "graph.txt")
  writeFileSync(path, "a b 1\nb c 2\n")
  const [refused, done] = await Promise.all([
    hopwise("spanner", path),
    hopwise("spanner", path, "--unweighted", "--json"),
  ])
  expect([refused.code, refused.stderr]).toEqual([2, expect.stringContaining("--unweighted")])
  expect(done.json.edgeList.map((edge) => edge.sort().join("")).sort()).toEqual(["ab", "bc"])
})

test("the spanner is not written over its graph", async () => {
  const path = join(scratch(), "graph.txt")
  writeFileSync(path, "a b\n")
  expect(await hopwise("spanner", path, "--out", path)).toMatchObject({
    code: 2,
    stderr: expect.stringContaining("itself"),
  })
})

test("names that an edge list can't hold survive in JSON Lines", async () => {
  const { nodes, edges } = families["odd names"](0)
  const graph = toGraph({ nodes: [...nodes, "alone"], edges })
  const out = join(scratch(), "graph.jsonl")
  expect(() => edgeFileWriter("graph.txt", graph)).toThrow("can't hold the node name")
  writeFileSync(out, [...edgeFileWriter(out, graph)({ graph, weighted: true })].join(""))
  expect([...namedEdges((await loadGraph(out)).graph, true)]).toEqual([...namedEdges(graph, true)])
})

test("CSV quotes names, and refuses those that look like formulas", async () => {
  const graph = toGraph([["New York", 'a "b", c']])
  const out = join(scratch(), "graph.csv")
  writeFileSync(out, [...edgeFileWriter(out, graph)({ graph, weighted: false })].join(""))
  expect([...namedEdges((await loadGraph(out)).graph)]).toEqual([...namedEdges(graph)])
  expect(() => edgeFileWriter(out, toGraph([["=1+1", "a"]]))).toThrow("formula")
  expect(() => edgeFileWriter(out, toGraph([["two\nlines", "a"]]))).toThrow("can't hold")
})
