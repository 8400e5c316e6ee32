import { describe, expect, test } from "vitest"
import { NONE } from "#base/arrays.js"
import { randomBelow, randomStream } from "#base/random.js"
import { Search } from "#metric/search/dijkstra.js"
import { MinHeap } from "#metric/search/heap.js"
import { allDistances, familyGraphs } from "../../support/graphs.js"

/** The lowest port of `from` that starts a shortest path to `to`. */
function lowestPort({ firstArc, head, weight }, distances, from, to) {
  for (let arc = firstArc[from]; arc < firstArc[from + 1]; arc++) {
    if (weight[arc] + distances[head[arc]][to] === distances[from][to]) return arc - firstArc[from]
  }
  return NONE
}

describe.each(familyGraphs())("on %s", (_, graph) => {
  const distances = allDistances(graph)
  const search = new Search(graph)
  const nodes = [...distances.keys()]

  test("a search finds exact distances and the lowest ports, in order of distance", () => {
    for (const source of nodes) {
      const settled = [...search.run(source).nodes()]
      expect([...search.distance]).toEqual([...distances[source]])
      expect(settled.map((v) => distances[source][v])).toEqual(
        [...distances[source]].filter(Number.isFinite).sort((a, b) => a - b),
      )
      expect(settled.map((v) => [search.portToOrigin[v], search.portFromOrigin[v]])).toEqual(
        settled.map((v) => [lowestPort(graph, distances, v, source), lowestPort(graph, distances, source, v)]),
      )
    }
  })

  test("several sources share the nodes out by distance, then by number, in connected cells", () => {
    const sources = nodes.filter((node) => node % 5 === 0)
    for (const node of search.run(sources.toReversed()).nodes()) {
      const nearest = sources.reduce((best, source) =>
        distances[source][node] < distances[best][node] ? source : best,
      )
      expect(search.origin[node]).toBe(nearest)
      if (node !== nearest) expect(search.origin[search.parent(node)]).toBe(nearest)
    }
  })

  test("a search before marked nodes settles those that are strictly nearer than all of them", () => {
    const before = Uint8Array.from(nodes, (node) => node % 7 === 3)
    for (const source of nodes.filter((node) => !before[node])) {
      const nearest = Math.min(...distances[source].filter((_, node) => before[node]))
      const expected = [...distances[source]].map((d) => (d < nearest ? d : Infinity))
      expect([...search.run(source, { before }).distance]).toEqual(expected)
      expect(search.count).toBe(expected.filter(Number.isFinite).length)
    }
  })

  test("a radius or an early stop leaves every other node unreached", () => {
    const radius = 2 * (graph.weight[0] ?? 1)
    expect([...search.run(0, { radius }).distance]).toEqual([...distances[0]].map((d) => (d <= radius ? d : Infinity)))
    let left = 3
    const settled = new Set(search.run(0, { stop: () => --left === 0 }).nodes())
    expect([...search.distance]).toEqual(nodes.map((node) => (settled.has(node) ? distances[0][node] : Infinity)))
  })
})

test("the heap gives pairs back by key, then by item", () => {
  const random = randomStream("heap")
  const pairs = Array.from({ length: 500 }, () => [randomBelow(random, 20), randomBelow(random, 1000)])
  const heap = new MinHeap()
  for (const pair of pairs) heap.push(...pair)
  expect(pairs.map(() => [heap.minKey, heap.pop()])).toEqual(pairs.toSorted((a, b) => a[0] - b[0] || a[1] - b[1]))
})
