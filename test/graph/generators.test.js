import { expect, test } from "vitest"
import { edgeListText } from "#formats/writers/edge-list.js"
import { families, generate } from "#graph/generators/index.js"
import { componentCount } from "#graph/graph.js"
import { edgesOf, loader, namesOf } from "../formats/files.js"

test.each(families.map(({ id }) => id))("%s is connected, has the nodes asked for, and reads back", async (id) => {
  const load = loader()
  for (const nodes of [1, 2, 3, 4, 5, 17, 300]) {
    const made = generate(id, { nodes, seed: "a" })
    expect([made.graph.nodeCount, componentCount(made.graph), made.warnings]).toEqual([nodes, 1, []])
    expect(edgesOf(generate(id, { nodes, seed: "a" }))).toBe(edgesOf(made))
    const read = await load([...edgeListText(made)].join(""))
    expect([namesOf(read), edgesOf(read), read.weighted]).toEqual([namesOf(made), edgesOf(made), made.weighted])
  }
})

test("the families have their shapes", () => {
  const made = (id, seed) => generate(id, { nodes: 2500, seed })
  const { firstArc } = made("power-law").graph
  expect(made("grid").graph.edgeCount).toBe(2 * 50 * 49)
  expect(made("tree").graph.edgeCount).toBe(2499)
  expect(edgesOf(made("tree", 1))).not.toBe(edgesOf(made("tree", 2)))
  expect((2 * made("geometric").graph.edgeCount) / 2500).toBeCloseTo(2.8, 0)
  expect(Math.max(...firstArc.slice(1).map((end, node) => end - firstArc[node]))).toBeGreaterThan(50)
})

test.each([
  ["mesh", 5],
  ["grid", 0],
  ["grid", 1.5],
  ["grid", 1e12],
])("%s with %d nodes is refused", (id, nodes) => {
  expect(() => generate(id, { nodes })).toThrow(expect.objectContaining({ _tag: "UsageError" }))
})
