import { expect, test } from "vitest"
import { sequence } from "#base/arrays.js"
import { clusterFinder } from "#metric/search/clusters.js"
import { Search } from "#metric/search/dijkstra.js"
import { allDistances, familyGraphs } from "../../support/graphs.js"

test.each(familyGraphs())("near sets on %s are cluster and bunch, with ports on shortest paths", (_, graph) => {
  const distances = allDistances(graph)
  const nodes = sequence(0, graph.nodeCount)
  const limit = new Search(graph).run(nodes.filter((v) => v % 17 === 0 || graph.componentStart.includes(v))).distance
  expect.assertions(2 * nodes.length)
  clusterFinder(
    graph,
    limit,
    "both",
  )(nodes, (center, members, ports, count) => {
    const row = distances[center]
    const expected = nodes.filter((v) => v !== center && row[v] < Math.max(limit[center], limit[v]))
    expect(members.subarray(0, count)).toEqual(expected)
    const arcs = ports.subarray(0, count).map((port) => graph.firstArc[center] + port)
    const lengths = Array.from(arcs, (arc, at) => graph.weight[arc] + distances[graph.head[arc]][members[at]])
    expect(lengths).toEqual(Array.from(expected, (v) => row[v]))
  })
})
