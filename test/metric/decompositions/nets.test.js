import { expect, test } from "vitest"
import { randomStream } from "#base/random.js"
import { componentCount } from "#graph/graph.js"
import { nestedNets, netPoints, netRadius, zoom } from "#metric/decompositions/nets.js"
import { allDistances, familyGraphs } from "../../support/graphs.js"

const cases = familyGraphs(process.env.HOPWISE_TEST_SEED).map(([name, graph]) => ({
  name,
  graph,
  nets: nestedNets(graph, randomStream(name)),
  distances: allDistances(graph),
}))

test.each(cases)("each net of $name is separated and covers the graph", ({ graph, nets, distances }) => {
  expect(netPoints(nets, 0)).toHaveLength(graph.nodeCount)
  expect(netPoints(nets, nets.top)).toHaveLength(componentCount(graph))
  for (let level = 0; level <= nets.top; level++) {
    const points = [...netPoints(nets, level)]
    const near = (node) => points.filter((point) => distances[node][point] < netRadius(nets, level))
    expect(points.map(near)).toEqual(points.map((point) => [point]))
    expect(distances.every((_, node) => near(node).length > 0)).toBe(true)
  }
})

test.each(cases)("zooming sequences of $name step to the nearest point, and stay close", ({ nets, distances }) => {
  for (const [node, row] of distances.entries()) {
    if (nets.level[node] === nets.top) continue
    const nearest = Math.min(...Array.from(netPoints(nets, nets.level[node] + 1), (point) => row[point]))
    expect([row[nets.parent[node]], nets.parentDistance[node]]).toEqual([nearest, nearest])
    for (let level = 1, length = 0; level <= nets.top; level++) {
      length += distances[zoom(nets, node, level - 1)][zoom(nets, node, level)]
      expect(nets.level[zoom(nets, node, level)] >= level && length < 2 * netRadius(nets, level)).toBe(true)
    }
  }
})
