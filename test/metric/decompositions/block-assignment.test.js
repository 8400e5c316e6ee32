import { expect, test } from "vitest"
import { sequence } from "#base/arrays.js"
import { degree, reachableFrom } from "#graph/graph.js"
import { assignBlocks, blockCount, nearestHolders, vicinitySize } from "#metric/decompositions/block-assignment.js"
import { Search } from "#metric/search/dijkstra.js"
import { familyGraphs, randomGraph, toGraph } from "../../support/graphs.js"

const seed = process.env.HOPWISE_TEST_SEED ?? ""
const graphs = [
  ...familyGraphs(seed),
  ["a sparse graph", randomGraph(seed, 700, 150, 9)],
  ["a dense graph", randomGraph(seed, 500, 3000)],
  ["a large star", toGraph(Array.from({ length: 400 }, (_, leaf) => ["hub", leaf]))],
]

test.each(graphs)("every vicinity but a leaf's holds every block, and no node holds many, on %s", (_, graph) => {
  const assignment = assignBlocks(graph)
  const { first, block } = assignment
  const heldBy = (node) => block.subarray(first[node], first[node + 1])
  const search = new Search(graph)
  for (let node = 0; node < graph.nodeCount; node++) {
    const { start, end } = reachableFrom(graph, node)
    const size = end - start
    expect(new Set(heldBy(node)).size).toBe(heldBy(node).length)
    expect(heldBy(node).length).toBeLessThanOrEqual(Math.max(1, Math.log(size)))
    if (degree(graph, node) === 1 && size > 2) continue
    const { distance } = search.run(node)
    const members = sequence(start, end)
      .sort((a, b) => distance[a] - distance[b] || a - b)
      .subarray(0, vicinitySize(size))
    const holders = Array.from({ length: blockCount(size) }, (_, each) => members.find((v) => heldBy(v).includes(each)))
    expect([...nearestHolders(assignment, members, size)]).toEqual(holders)
  }
  expect(block.length).toBeLessThanOrEqual(1.25 * graph.nodeCount)
})
