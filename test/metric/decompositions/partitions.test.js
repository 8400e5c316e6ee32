import { describe, expect, test } from "vitest"
import { components } from "#graph/graph.js"
import { cellsWithin, membersOf } from "#metric/decompositions/cells.js"
import { growthFactor, radiusBound, SparsePartitioner } from "#metric/decompositions/sparse-partition.js"
import { Search } from "#metric/search/dijkstra.js"
import { allDistances, families, gridEdges, toGraph } from "../../support/graphs.js"

const seed = process.env.HOPWISE_TEST_SEED ?? "partitions"
const graphs = [
  ...Object.entries(families).map(([name, make]) => [name, make(seed)]),
  ["long grid", gridEdges(50, 3)],
].map(([name, given]) => [name, toGraph(given, { unweighted: true })])

/** The farthest that a member is from the leader by paths among the members; Infinity if they are not connected. */
function radiusInside(graph, leader, members) {
  const limit = new Float64Array(graph.nodeCount)
  for (const node of members) limit[node] = Infinity
  const { distance } = new Search(graph).run(leader, { limit })
  return Math.max(...Array.from(members, (node) => distance[node]))
}

const leadersIn = (leader, { start, end }) => new Set(leader.subarray(start, end))

describe.each(graphs)("on %s", (_, graph) => {
  const distances = allDistances(graph)

  test("Lemmas 4.1 and 4.2: at most ⌈n/(h+1)⌉ cells of radius h", () => {
    for (const hops of [0, 1, 2, 3, 7, 100]) {
      const cells = cellsWithin(graph, hops)
      for (const nodes of components(graph)) {
        const leaders = [...leadersIn(cells.leader, nodes)]
        expect(leaders.length).toBeLessThanOrEqual(Math.ceil((nodes.end - nodes.start) / (hops + 1)))
        expect(leaders.map((leader) => cells.leader[leader])).toEqual(leaders)
        const radii = leaders.map((leader) => radiusInside(graph, leader, membersOf(cells, leader)))
        expect(Math.max(...radii)).toBeLessThanOrEqual(hops)
      }
    }
  })

  test.each([
    ["4.3", [1], [0]],
    ["4.4", [1, 3, 8], [1, 2]],
    ["4.5", [2, 5], [0]],
  ])("Lemma %s: radius, density and volume", (_, reaches, cellRadii) => {
    const shapes = reaches.flatMap((reach) =>
      cellRadii.flatMap((cellRadius) => [1, 2, 3, 8].map((layers) => ({ reach, layers, cellRadius }))),
    )
    for (const shape of shapes) for (const nodes of components(graph)) checkPartition(shape, nodes)
  })

  function checkPartition(shape, nodes) {
    const partitioner = new SparsePartitioner(graph, shape)
    const clusters = new Map()
    partitioner.partition(nodes, (leader, members) => clusters.set(leader, [...members]))
    const { home } = partitioner
    const neighbors = new Set()
    let homeless = 0
    for (let u = nodes.start; u < nodes.end; u++) {
      if (!clusters.get(home[u])?.includes(u)) homeless++
      for (let v = nodes.start; v < nodes.end; v++) {
        if (home[u] < home[v] && distances[u][v] <= shape.reach) neighbors.add(home[u] * graph.nodeCount + home[v])
      }
    }
    const cells = leadersIn(cellsWithin(graph, shape.cellRadius).leader, nodes).size
    const radii = [...clusters].map(([leader, members]) => radiusInside(graph, leader, members))
    const volume = [...clusters.values()].flat().length
    expect(homeless).toBe(0)
    expect(Math.max(...radii)).toBeLessThanOrEqual(radiusBound(shape))
    expect(neighbors.size).toBeLessThan(growthFactor(cells, shape.layers) * cells)
    expect(volume).toBeLessThanOrEqual(nodes.end - nodes.start + (shape.reach - 1) * cells)
  }
})

test("the growth factor is exact at whole powers", () => {
  expect([1, 8, 9, 1000, 1001].map((cells) => growthFactor(cells, 3))).toEqual([2, 2, 3, 10, 11])
})
