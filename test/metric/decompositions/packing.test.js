import { expect, test } from "vitest"
import { reachableFrom } from "#graph/graph.js"
import { ballPacking } from "#metric/decompositions/packing.js"
import { SearchTree } from "#metric/trees/search-tree.js"
import { allDistances, familyGraphs, gridEdges, toGraph } from "../../support/graphs.js"

const cases = familyGraphs(process.env.HOPWISE_TEST_SEED).map(([name, graph]) => [name, graph, allDistances(graph)])
const byDistance = (row) => [...row.keys()].filter((node) => row[node] < Infinity).sort((a, b) => row[a] - row[b])

function expectPacking(graph, distances, size) {
  const { radius, center, distance } = ballPacking(graph, size)
  const balls = distances.map((row) => byDistance(row).slice(0, size))
  const centers = [...new Set(center)]
  const members = centers.flatMap((node) => balls[node])
  expect(new Set(members).size).toBe(members.length)
  for (const [node, row] of distances.entries()) {
    expect([distance[node], row[center[node]]]).toEqual(Array(2).fill(Math.min(...centers.map((each) => row[each]))))
    if (size >= 128 && radius[node] === Infinity) continue
    expect(radius[node]).toBe(row[balls[node].at(-1)])
    expect(centers.some((each) => radius[each] <= radius[node] && row[each] <= 2 * radius[node])).toBe(true)
  }
}

test.each(cases)(
  "packings of %s are disjoint, with a ball as small as its own near every node",
  (_, graph, distances) => {
    for (const size of [1, 3, 8, 100]) expectPacking(graph, distances, size)
  },
)

test("large balls are chosen from fewer candidates, for which the lemma holds", () => {
  const graph = toGraph(gridEdges(70, 4))
  expect(ballPacking(graph, 128).radius.filter(Number.isFinite)).toHaveLength(140)
  expectPacking(graph, allDistances(graph), 128)
})

test.each(cases)("a search tree in %s shares out the hashes evenly over its ball", (_, graph, distances) => {
  const searchTree = new SearchTree(graph)
  for (const [center, row] of distances.entries()) {
    const { start, end } = reachableFrom(graph, center)
    const radius = row[start + ((center + 3) % (end - start))]
    const ball = [...row.keys()].filter((node) => row[node] <= radius)
    searchTree.onBall(center, radius)
    expect(ball.map((_, hash) => searchTree.holder(1000 + hash)).sort((a, b) => a - b)).toEqual(ball)
  }
})
