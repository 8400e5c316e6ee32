import { expect, test } from "vitest"
import { sequence } from "#base/arrays.js"
import { components } from "#graph/graph.js"
import { SparseCovers } from "#metric/decompositions/sparse-cover.js"
import { approximateMiddles } from "#metric/middles.js"
import { Search } from "#metric/search/dijkstra.js"
import { allDistances, familyGraphs, gridEdges, toGraph } from "../../support/graphs.js"

const graphs = [...familyGraphs(process.env.HOPWISE_TEST_SEED), ["a wide grid", toGraph(gridEdges(16, 14))]]

function faultsOf(graph, distances, centers, k, radius) {
  const search = new Search(graph)
  const homes = new Uint32Array(graph.nodeCount)
  const overlap = new Uint32Array(graph.nodeCount)
  const faults = []
  for (const { root, members, kernel } of new SparseCovers(search, k).cover(centers, radius)) {
    const limit = new Float64Array(graph.nodeCount)
    for (const node of members) limit[node] = Infinity
    for (const node of members) overlap[node]++
    const { distance } = search.run(root, { limit })
    if (members.some((node) => distance[node] > (2 * k - 1) * radius)) faults.push(`the cluster of ${root} is too deep`)
    for (const center of kernel) {
      homes[center]++
      if (distances[center].some((d, node) => d <= radius && limit[node] === 0)) faults.push(`${center}'s ball is cut`)
    }
  }
  if (homes.some((count, node) => count !== +centers.includes(node))) faults.push("a centre has not exactly one home")
  if (Math.max(...overlap) > 2 * k * centers.length ** (1 / k)) faults.push("too many clusters overlap")
  return faults.map((fault) => `k = ${k}, radius ${radius}: ${fault}`)
}

test.each(graphs)("every ball lies in a shallow cluster, and few clusters overlap, on %s", (_, graph) => {
  const distances = allDistances(graph)
  const lengths = [...new Set(distances[0])].filter(Number.isFinite).sort((a, b) => a - b)
  const radii = lengths.filter((_, rank) => (rank & (rank - 1)) === 0)
  const all = sequence(0, graph.nodeCount)
  const faults = [all, all.filter((node) => node % 3 === 0).reverse()].flatMap((centers) =>
    [1, 2, 3, 6].flatMap((k) => radii.flatMap((radius) => faultsOf(graph, distances, centers, k, radius))),
  )
  expect(faults).toEqual([])
})

test.each(graphs)("each component's centre comes with its true radius on %s", (name, graph) => {
  const distances = allDistances(graph)
  const { node, radius } = approximateMiddles(graph)
  ;[...components(graph)].forEach(({ start, end }, component) => {
    expect(radius[component]).toBe(Math.max(...distances[node[component]].subarray(start, end)))
  })
  if (name === "path") expect(radius[0]).toBe(20)
})
