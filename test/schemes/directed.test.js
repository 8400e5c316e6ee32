import { expect, test } from "vitest"
import { namedEdges } from "#formats/writers/edge-files.js"
import { generate } from "#graph/generators/index.js"
import { toUserUnits } from "#graph/graph.js"
import { nameOf } from "#graph/names.js"
import { landmarksOf } from "#metric/search/landmarks.js"
import { job } from "#pipeline/stage.js"
import { openTables } from "#promises.js"
import { landmarkPlan } from "#schemes/parts/landmarks/stages.js"
import { findDirectedClusters } from "#schemes/thorup-zwick/directed.js"
import { boundedClusters } from "#schemes/thorup-zwick/two-levels.js"
import { buildInline } from "../support/builds.js"
import { expectConforms } from "../support/conformance.js"
import { allDistances, directedFamilies, directedGraphs, toGraph, withOneWay } from "../support/graphs.js"

test("an Internet-like graph gets a few hubs, and a road-like one many landmarks", async () => {
  const nodes = 8000
  const buildOf = (family) => {
    const edges = Array.from(namedEdges(generate(family, { nodes }).graph), ([from, to]) => [from, to])
    return buildInline(
      toGraph(
        withOneWay(family, edges, 0.05, () => 1),
        { directed: true },
      ),
    )
  }
  const [internet, roads] = [(await buildOf("power-law")).manifest, (await buildOf("geometric")).manifest]
  expect(internet.entries.mean).toBeLessThan(1.3 * Math.sqrt(nodes))
  expect(roads.notes.landmarks - roads.components).toBeGreaterThan(Math.sqrt(nodes))
  expect(roads.entries.mean).toBeLessThan(2.5 * Math.sqrt(nodes))
})

test.each(["very unequal opposite arcs", "alternating streets"])(
  "oversized clusters are repaired on %s",
  async (family) => {
    const one = job({
      name: "landmarks",
      version: 1,
      inputs: {},
      run: ({ graph }) => landmarksOf(graph, graph.componentStart.slice(0, -1)),
    })
    const plan = landmarkPlan(boundedClusters(findDirectedClusters, one))
    const built = await buildInline(directedFamilies[family](0), { planOf: async () => plan })
    const { entries, notes, nodes } = built.manifest
    expect(built.stages.map(({ stage }) => stage)).toContain("bunches 2")
    expect(entries.max).toBeLessThanOrEqual(notes.landmarks + 4 * Math.sqrt(nodes))
    await expectConforms(built)
  },
)

test.each(directedGraphs())(
  "on %s an estimate is between the distance and that plus a round trip",
  async (_, graph) => {
    const tables = await openTables((await buildInline(graph, { distances: true })).dir)
    const d = allDistances(graph)
    const wrong = d.flatMap((row, u) =>
      [...row.keys()].filter((v) => {
        const estimate = tables.distance(nameOf(graph.names, u), nameOf(graph.names, v))
        if (row[v] + d[v][u] === Infinity) return estimate !== null
        return !(estimate >= toUserUnits(graph, row[v]) && estimate <= toUserUnits(graph, 2 * row[v] + d[v][u]))
      }),
    )
    tables.close()
    expect(wrong).toEqual([])
  },
)
