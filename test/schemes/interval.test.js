import { expect, test } from "vitest"
import { generate } from "#graph/generators/index.js"
import { degree } from "#graph/graph.js"
import { eliminate } from "#metric/search/elimination.js"
import { RunFinder } from "#metric/search/port-runs.js"
import { depthFirstOrder } from "#metric/trees/depth-first.js"
import { buildInline } from "../support/builds.js"
import { expectConforms } from "../support/conformance.js"
import {
  allDistances,
  directedGraphs,
  familyGraphs,
  gridEdges,
  randomEdges,
  upTo,
  withOneWay,
} from "../support/graphs.js"

const scheme = "interval"

test.each([...familyGraphs(), ...directedGraphs()])("on %s, no choice of ports gives fewer runs", (_, graph) => {
  const [d, order, size] = [allDistances(graph), depthFirstOrder(graph), graph.componentStart[1]]
  const runs = new RunFinder(graph, eliminate(graph), order).run({ start: 0, end: size })
  for (let node = 0; node < size; node++) {
    if (degree(graph, node) < 2) continue
    const arcs = Array.from({ length: degree(graph, node) }, (_, port) => graph.firstArc[node] + port)
    const serves = (target) => (arc) =>
      target === node || graph.weight[arc] + d[graph.head[arc]][target] === d[node][target]
    const starts = [0]
    let open = arcs
    order.subarray(0, size).forEach((target, label) => {
      if (!open.some(serves(target))) {
        open = arcs
        starts.push(label)
      }
      open = open.filter(serves(target))
    })
    const found = Array.from(runs.item.subarray(runs.first[node], runs.first[node + 1]), (record) => runs.start[record])
    expect([...new Set(found)]).toEqual(starts)
  }
})

test.each([
  ["ties", [...gridEdges(20, 14), ...gridEdges(10, 7).map((edge) => edge.map((node) => `b${node}`))]],
  ["one-way links", { edges: withOneWay(1, gridEdges(20, 14), 0.3, upTo(2 ** 40)), directed: true }],
])("the runs of several shards join, with %s", async (_, graph) => {
  const built = await buildInline(graph, { scheme })
  expect(built.stages.find(({ stage }) => stage === "ranges").shards).toBeGreaterThan(1)
  expect(await expectConforms(built)).toBe(1)
})

test("a tree needs a range a port, and one more", async () => {
  const { manifest, graph } = await buildInline(randomEdges("tree", 400, 0, upTo(9)), { scheme })
  expect(manifest.entries.mean).toBeLessThanOrEqual(graph.head.length / graph.nodeCount + 1)
})

test("it is small on roads, and warns on an expander", async () => {
  const roads = await buildInline(generate("geometric", { nodes: 2000 }).graph, { scheme })
  expect([roads.manifest.bytes.mean < 70, roads.warnings]).toEqual([true, []])
  const expander = await buildInline(randomEdges("expander", 900, 3000, upTo(99)), { scheme })
  expect(expander.warnings).toEqual([expect.stringContaining("Ranges will be short")])
})
