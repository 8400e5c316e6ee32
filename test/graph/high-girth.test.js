import { expect, test } from "vitest"
import { generate } from "#graph/generators/index.js"
import { componentCount } from "#graph/graph.js"
import { Search } from "#metric/search/dijkstra.js"

/** From some node of a shortest cycle, an edge outside the breadth-first tree closes exactly that cycle. */
function girth(graph) {
  const search = new Search(graph)
  let shortest = Infinity
  for (let root = 0; root < graph.nodeCount; root++) {
    for (const u of search.run(root, { radius: shortest / 2 }).nodes()) {
      for (const v of graph.head.subarray(graph.firstArc[u], graph.firstArc[u + 1])) {
        if (search.parent(u) === v || search.distance[v] === Infinity || search.parent(v) === u) continue
        shortest = Math.min(shortest, search.distance[u] + search.distance[v] + 1)
      }
    }
  }
  return shortest
}

test.each([1, 2, 3])("for stretch %i, the shortest cycle has 2k + 3 edges and the degree is near n^δ", (stretch) => {
  const nodes = 3000
  const { graph, detected } = generate("high-girth", { nodes, stretch })
  expect([graph.nodeCount, componentCount(graph), detected.records]).toEqual([nodes, 1, graph.edgeCount])
  expect(girth(graph)).toBe(2 * stretch + 3)
  expect((2 * graph.edgeCount) / nodes / nodes ** (1 / (2 * stretch + 3))).toBeCloseTo(1, 0.5)
})

test("a stretch out of range, or for another family, is refused", () => {
  expect(() => generate("high-girth", { nodes: 9, stretch: 0 })).toThrow("can't be 0")
  expect(() => generate("grid", { nodes: 9, stretch: 2 })).toThrow("takes no stretch")
})
