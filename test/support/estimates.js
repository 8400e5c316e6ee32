import { expect } from "vitest"
import { portTo, toUserUnits } from "#graph/graph.js"
import { Distances } from "#query/distances.js"
import { openStore } from "#query/tables.js"
import { EstimateTable, estimateLayout } from "#schemes/lenzen-patt-shamir/router.js"
import { rangeLayout } from "#schemes/lenzen-patt-shamir/tight/router.js"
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

/** The same for tight labels: each node's label, and all its ranges with the ports of those below the skeleton. */
export async function rangesOf(built) {
  const { nodes } = await openNetwork(built)
  return nodes.map(({ bytes, address }) => {
    const ranges = [...rangeLayout.entries(decodeTable(bytes))].map(
      ({ kind, port, detail }) => `${Object.values(detail)} ${kind === "skeleton" ? kind : `${kind} by ${port}`}`,
    )
    return `${address}: ${ranges.join("; ")}`
  })
}

/** What `distance` answers for all pairs, with Infinity for none. */
export function answersOf({ dir, graph }, cacheBytes) {
  const store = openStore(dir)
  const distances = new Distances(store, cacheBytes)
  const nodes = [...Array(graph.nodeCount).keys()]
  const answers = nodes.map((from) => nodes.map((to) => distances.between(from, to) ?? Infinity))
  store.close()
  return answers
}

export function expectDistancesWithin(built, factor) {
  const { graph } = built
  const answers = answersOf(built)
  const faults = allDistances(graph).flatMap((row, from) =>
    [...row].flatMap((exact, to) => {
      const estimate = answers[from][to]
      const within = estimate >= toUserUnits(graph, exact) && estimate <= toUserUnits(graph, factor * exact)
      return within ? [] : [{ from, to, exact, estimate }]
    }),
  )
  expect(faults.slice(0, 3)).toEqual([])
}
