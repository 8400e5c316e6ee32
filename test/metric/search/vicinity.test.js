import { describe, expect, test } from "vitest"
import { NONE } from "#base/arrays.js"
import { censusOf, greedyHittingSet, surveyor } from "#metric/decompositions/hitting-set.js"
import { Vicinity } from "#metric/search/vicinity.js"
import { allDistances, familyGraphs, randomGraph, toGraph } from "../../support/graphs.js"

const graphs = [...familyGraphs(), ["dense", randomGraph(1, 50, 400)], ["dense, weighted", randomGraph(2, 50, 400, 4)]]

const nearest = (row, size) =>
  [...row.keys()]
    .filter((node) => row[node] < Infinity)
    .sort((a, b) => row[a] - row[b] || a - b)
    .slice(0, size)

describe.each(graphs)("on %s", (_, graph) => {
  const distances = allDistances(graph)

  test("a vicinity is the nearest nodes in one order, with the lowest first ports", () => {
    const vicinity = new Vicinity(graph)
    const { firstArc, head, weight } = graph
    for (const size of [1, 2, 7, 20, 1000]) {
      distances.forEach((row, center) => {
        const members = nearest(row, size)
        const firstPort = (node) =>
          head
            .subarray(firstArc[center], firstArc[center + 1])
            .findIndex((next, port) => weight[firstArc[center] + port] + distances[next][node] === row[node])
        vicinity.run(center, size)
        const found = Array.from(vicinity.nodes(), (node) => [node, vicinity.distance[node], vicinity.port[node]])
        expect(String(found)).toBe(String(members.map((v) => [v, row[v], v === center ? NONE : firstPort(v)])))
        expect(vicinity.distance.filter(Number.isFinite).length).toBe(members.length)
      })
    }
  })

  test("the hitting set is what the greedy rule gives on stored vicinities", () => {
    const size = (nodes) => Math.ceil(Math.sqrt(nodes))
    const survey = surveyor(graph, size)
    const half = graph.nodeCount >> 1
    const census = censusOf(graph, [survey({ start: 0, end: half }), survey({ start: half, end: graph.nodeCount })])
    const expected = [half]
    let unmet = distances.map((row) => nearest(row, size(row.filter(Number.isFinite).length)))
    for (;;) {
      unmet = unmet.filter((members) => !members.includes(expected.at(-1)))
      if (unmet.length === 0) break
      const gains = distances.map((_, node) => unmet.filter((members) => members.includes(node)).length)
      expected.push(gains.indexOf(Math.max(...gains)))
    }
    expect(greedyHittingSet(graph, size, census, [half])).toEqual(expected)
  })
})

test.each([1, 9])("a vicinity reads few of a hub's edges (weights up to %i)", (heaviest) => {
  const star = toGraph(Array.from({ length: 5000 }, (_, leaf) => ["hub", leaf, 1 + (leaf % heaviest)]))
  let reads = 0
  const head = new Proxy(star.head, {
    get(target, key) {
      reads++
      return target[key]
    },
  })
  const vicinity = new Vicinity({ ...star, head })
  for (let center = 0; center < 100; center++) expect(vicinity.run(center, 10).count).toBe(10)
  expect(reads).toBeLessThan(100 * 30)
})
