// Reads every file of a corpus of real graphs, and compares it with the counts in the corpus's expected.tsv.
import { readFileSync } from "node:fs"
import { join } from "node:path"
import { describe, expect, test } from "vitest"
import { loadGraph } from "#formats/load.js"
import { componentCount } from "#graph/graph.js"

const corpus = process.env.HOPWISE_CORPUS

/** Our name for each format whose name in expected.tsv differs. */
const FORMATS = {
  "snap-arcs": "edgelist",
  uvw: "edgelist",
  "uvw-arcs": "edgelist",
  "dimacs-sp": "dimacs",
  "dimacs-col": "dimacs",
  "pace-tw": "pace",
  "node-link": "json",
  openflights: "csv",
}
const UNKNOWN = ["sndlib-native", "sndlib-xml", "jmp"]

function expectations() {
  const [header, ...rows] = readFileSync(join(corpus, "expected.tsv"), "utf8").trim().split("\n")
  return rows.map((row) => Object.fromEntries(row.split("\t").map((cell, at) => [header.split("\t")[at], cell])))
}

/**
 * expected.tsv gives the range of the weights that a file lists. Ours is that of the graph: it includes defaults, and
 * leaves out loops and the heavier of parallel edges.
 */
function checkWeights({ weighted, detected }, listed) {
  expect(weighted).toBe(listed !== "no")
  if (!weighted) return
  const [min, max] = listed.split("..").map(Number)
  const dropped = detected.loops + detected.parallelEdges + detected.unequalArcs > 0
  const range = detected.missingWeights > 0 ? { min: Math.min(1, min), max: Math.max(1, max) } : { min, max }
  if (!dropped) expect(detected.weightRange).toEqual(range)
  expect(detected.weightRange.min).toBeGreaterThanOrEqual(range.min)
  expect(detected.weightRange.max).toBeLessThanOrEqual(range.max)
}

async function check({ file, format, nodes, edges, components, weights }) {
  const load = (options) => loadGraph(join(corpus, file), options)
  if (UNKNOWN.includes(format)) {
    for (const options of [{}, { unweighted: true }]) await expect(load(options)).rejects.toThrow("Unknown format")
    return
  }
  const negative = weights.startsWith("-")
  const options = negative ? { unweighted: true } : format === "openflights" ? { source: "3", target: "5" } : {}
  if (negative || format === "openflights") {
    const remedy = expect.stringContaining(negative ? "--unweighted" : "--source")
    await expect(load()).rejects.toMatchObject({ _tag: "InputError", remedy })
  }
  const loaded = await load(options)
  const { graph, detected } = loaded
  expect(detected.format).toBe(FORMATS[format] ?? format)
  expect([graph.nodeCount, graph.edgeCount, componentCount(graph)]).toEqual([nodes, edges, components].map(Number))
  checkWeights(loaded, negative ? "no" : weights)
}

describe("the corpus", () => {
  if (corpus) for (const expected of expectations()) test(expected.file, () => check(expected))
  else {
    test("is at $HOPWISE_CORPUS", ({ skip }) => {
      skip(!process.env.CI, "HOPWISE_CORPUS is not set to a directory of graphs with an expected.tsv")
      throw new Error("CI needs HOPWISE_CORPUS: a directory of graphs with an expected.tsv")
    })
  }
})
