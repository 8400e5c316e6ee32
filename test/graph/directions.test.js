import { expect, test } from "vitest"
import { randomStream, shuffle } from "#base/random.js"
import { sampleGraph } from "#builder/sample-graph.js"
import { asUndirected, crossingArcs } from "#graph/directions.js"
import { componentCount, componentOf, toUserUnits } from "#graph/graph.js"
import { describeGraph } from "#metric/describe.js"
import { graphFault } from "#tables/graph-check.js"
import { allDistances, directedFamilies, directedGraphs, toGraph } from "../support/graphs.js"

test.each(directedGraphs())("%s: components are the nodes that reach each other", (_, graph) => {
  const d = allDistances(graph)
  const wrong = d.flatMap((row, u) =>
    [...row.keys()].filter((v) => row[v] + d[v][u] < Infinity !== (componentOf(graph, u) === componentOf(graph, v))),
  )
  expect(wrong).toEqual([])
  for (const derived of [graph, asUndirected(graph), sampleGraph(graph, Math.ceil(graph.nodeCount / 2))]) {
    expect(graphFault(derived)).toBeUndefined()
  }
  const size = graph.componentStart[1]
  const diameter = toUserUnits(graph, Math.max(...d.slice(0, size).flatMap((row) => [...row.subarray(0, size)])))
  const { atLeast, atMost } = describeGraph({ graph }).diameter
  expect([atLeast <= diameter, diameter <= atMost]).toEqual([true, true])
})

test.each(Object.keys(directedFamilies))("%s: the order of the arcs makes no difference", (family) => {
  const given = directedFamilies[family](1)
  const edges = shuffle([...given.edges], randomStream("order"))
  expect(toGraph({ ...given, edges })).toEqual(toGraph(given))
})

test("a ring too long for the call stack is one component, and a ball of it is a sample", () => {
  const ring = toGraph(
    Array.from({ length: 50_000 }, (_, node) => [node, (node + 1) % 50_000]),
    { directed: true },
  )
  expect([componentCount(ring), crossingArcs(ring)]).toEqual([1, 0])
  expect(graphFault(sampleGraph(ring, 300))).toBeUndefined()
})

test("a stored directed graph whose components or arcs are wrong is found out", () => {
  const path = toGraph(
    [
      [1, 2],
      [2, 3],
    ],
    { directed: true },
  )
  expect(graphFault({ ...path, componentStart: Uint32Array.of(0, 3) })).toMatch(/components/)
  expect(graphFault({ ...path, head: path.head.map(() => 7) })).toMatch(/arcs/)
  expect(graphFault({ ...path, directed: undefined })).toMatch(/sizes/)
})
