import { expect } from "vitest"
import { unionFind } from "#base/union-find.js"
import { portTo, toUserUnits } from "#graph/graph.js"
import { findNode } from "#graph/names.js"

/** The edges are the graph's, have no cycle and the stated weight, and connect each group of nodes. */
export function expectFeasible(graph, groups, { weight, edges }) {
  const join = unionFind(graph.nodeCount)
  let total = 0
  const faults = edges.filter((names) => {
    const [from, to] = names.map((name) => findNode(graph.names, name))
    const port = portTo(graph, from, to)
    total += graph.weight[graph.firstArc[from] + port]
    return port < 0 || !join(from, to)
  })
  expect(faults).toEqual([])
  expect(weight).toBe(toUserUnits(graph, total))
  expect(groups.filter((nodes) => new Set(nodes.map(join.find)).size > 1)).toEqual([])
}
