import { expect } from "vitest"
import { portTo } from "#graph/graph.js"
import { EstimateTable, estimateLayout } from "#schemes/lenzen-patt-shamir/router.js"
import { decodeTable } from "#tables/envelope.js"
import { openNetwork } from "./conformance.js"
import { allDistances } from "./graphs.js"

/** In a lenzen-patt-shamir build, each estimate is within the promise, and the next node's is lower by the edge to it. */
export async function expectFallingEstimates(built) {
  const { graph, manifest } = built
  const { nodes } = await openNetwork(built)
  const tables = nodes.map(({ bytes }) => new EstimateTable(decodeTable(bytes)))
  const faults = allDistances(graph).flatMap((row, to) => {
    const { address } = nodes[to]
    const estimates = tables.map((table) => table.estimate(address))
    return estimates.flatMap((estimate, from) => {
      if (estimate < row[from] || estimate > manifest.stretchBound * row[from]) return [{ from, to, estimate }]
      const step = nodes[from].router.send(address)
      if (step._tag !== "Forward") return []
      const next = nodes[from].ports[step.port]
      const weight = graph.weight[graph.firstArc[from] + portTo(graph, from, next)]
      return estimates[next] <= estimate - weight && step.header === address ? [] : [{ from, next, to, estimate }]
    })
  })
  expect(faults.slice(0, 3)).toEqual([])
}

/** Each node's short-range sets with their distances and ports, and its centre at each level. */
export async function shortRangeOf(built) {
  const { nodes } = await openNetwork(built)
  return nodes.map(({ bytes }) =>
    [...estimateLayout.entries(decodeTable(bytes))]
      .filter(({ kind }) => kind !== "skeleton")
      .map(({ kind, node, port, detail }) => `${kind} ${node} at ${detail.distance} by ${port}`)
      .join(),
  )
}
