import { expect, test } from "vitest"
import { doublingDimension } from "#metric/dimension.js"
import { families, gridEdges, randomGraph, toGraph } from "../support/graphs.js"

const star = (leaves, weight) => toGraph(Array.from({ length: leaves }, (_, leaf) => ["hub", leaf, weight(leaf)]))

test("a single node has dimension 0", () => {
  expect(doublingDimension(toGraph(families["one node"]()))).toBe(0)
})

test("a path is lower than a grid, and a grid is low", () => {
  const [path, grid] = [gridEdges(2000, 1), gridEdges(50, 50)].map((edges) => doublingDimension(toGraph(edges)))
  expect(path).toBeLessThan(2.2)
  expect(grid).toBeGreaterThan(path + 1)
  expect(grid).toBeLessThan(4.5)
})

test.each([
  ["a star", () => star(2000, () => 1)],
  ["a weighted star", () => star(6000, (leaf) => 6000 - leaf)],
  ["a random graph", () => randomGraph("expander", 2000, 6000)],
])("%s is high", (_, make) => {
  expect(doublingDimension(make())).toBeGreaterThan(6)
})
