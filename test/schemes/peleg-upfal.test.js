import { expect, test } from "vitest"
import { portTo } from "#graph/graph.js"
import { radiusBound } from "#metric/decompositions/sparse-partition.js"
import { spanner } from "#problems/spanner.js"
import { reachOf, shapeOf } from "#schemes/peleg-upfal/regions.js"
import { pelegUpfalLayout } from "#schemes/peleg-upfal/router.js"
import { HierarchyTable } from "#schemes/peleg-upfal/table.js"
import { decodeTable } from "#tables/envelope.js"
import { buildInline } from "../support/builds.js"
import { describeConformance, expectConforms, openNetwork } from "../support/conformance.js"
import { allDistances, families, gridEdges, randomEdges, randomGraph, toGraph } from "../support/graphs.js"

const scheme = "peleg-upfal"
const only = ["path", "grid with many ties", "hubs", "several components"]
for (const k of [1, 2, 6]) describeConformance(scheme, { k }, { only, unweighted: true })

test("Lemma 4.8: every level's radius is at most (k + 1/12)·m", () => {
  for (let k = 1; k <= 32; k++) {
    for (let level = 0; level < 30; level++) {
      expect(12 * radiusBound(shapeOf(level, k))).toBeLessThanOrEqual((12 * k + 1) * reachOf(level))
    }
  }
})

test("weights are refused, unless all are equal", async () => {
  await expect(buildInline(families.geometric(0), { scheme })).rejects.toMatchObject({
    _tag: "UsageError",
    remedy: expect.stringContaining("--unweighted"),
  })
  const edges = gridEdges(6, 5).map((edge) => [...edge, 2.5])
  await expectConforms(await buildInline(edges, { scheme }))
})

test("a failed trial travels to the leader and back before the next level is tried", async () => {
  const { nodes, walk } = await openNetwork(await buildInline(gridEdges(16, 6), { scheme }))
  let returns = 0
  for (let source = 0; source < nodes.length; source += 3) {
    for (const { address } of nodes) {
      const hops = []
      walk(source, address, (node, header) => hops.push({ node, phase: pelegUpfalLayout.phase(header) }))
      hops.forEach(({ node, phase }, at) => {
        if (!phase.endsWith("back to the source") || hops[at + 1]?.phase === phase || at + 1 === hops.length) return
        if (node !== source) throw new Error(`a trial from ${source} came back to ${node}`)
        returns++
      })
    }
  }
  expect(returns).toBeGreaterThan(100)
})

test("the levels that start from cells route within the promise", async () => {
  const built = await buildInline(gridEdges(700, 1), { scheme, params: { k: 2 } })
  const { nodes, walk } = await openNetwork(built)
  const levels = new Set()
  for (let source = 0; source < nodes.length; source += 41) {
    for (let target = 1; target < nodes.length; target += 37) {
      const trip = walk(source, nodes[target].address)
      expect([trip.outcome, trip.node]).toEqual(["Deliver", target])
      expect(trip.length).toBeLessThanOrEqual(27 * Math.abs(nodes[source].name - nodes[target].name))
      if (source !== target) levels.add(trip.header[0] >> 2)
    }
  }
  expect(shapeOf(Math.max(...levels), 2).cellRadius).toBeGreaterThan(0)
})

test.each([1, 2, 3])("the spanner holds every route of k = %i", async (k) => {
  const graph = randomGraph(`spanner ${k}`, 80, 600)
  const sparse = await spanner(graph, k)
  const { nodes, walk } = await openNetwork(await buildInline(graph, { scheme, params: { k } }))
  const [before, after] = [allDistances(graph), allDistances(sparse)]
  const faults = []
  nodes.forEach((_, source) => {
    nodes.forEach(({ address }, target) => {
      let here = source
      walk(source, address, (node) => {
        if (portTo(sparse, here, node) < 0) faults.push(`the edge from ${here} to ${node} is missing`)
        here = node
      })
      if (after[source][target] > (12 * k + 3) * before[source][target]) faults.push(`${source} is far from ${target}`)
    })
  })
  expect(faults).toEqual([])
  if (k > 1) expect(sparse.edgeCount).toBeLessThan(graph.edgeCount / 3)
})

test("the spanner of a forest is the forest", async () => {
  const forest = toGraph({ nodes: ["alone"], edges: [...gridEdges(30, 1), ["a", "b"]] })
  expect(await spanner(forest, 3)).toEqual(forest)
})

test.each([
  ["a grid", gridEdges(18, 5), 4],
  ["a sparse graph", randomEdges("neighbours", 120, 12), 4],
  ["a path", gridEdges(70, 1), 6],
])(
  "Lemma 4.6 on %s: each level joins the pairs within its reach, by a shortest path between leaders",
  async (_, edges, k) => {
    const built = await buildInline(edges, { scheme, params: { k } })
    const { nodes } = await openNetwork(built)
    const tables = nodes.map(({ bytes }) => new HierarchyTable(decodeTable(bytes)))
    const distances = allDistances(built.graph)
    const { levels } = built.manifest.notes
    const faults = []
    for (let level = 0; level < levels; level++) {
      const reach = level === levels - 1 ? Infinity : 2 ** (level + 1)
      const leader = tables.map((table) => table.region(level).home.leader)
      const hops = (from, to) =>
        from === undefined
          ? Infinity
          : from === to
            ? 0
            : 1 + hops(nodes[from].ports[tables[from].region(level).direct.get(to)], to)
      distances.forEach((row, u) => {
        if (row[leader[u]] > (k + 1 / 12) * 2 ** (level + 1)) faults.push(`level ${level}: ${u} is far from its leader`)
        row.forEach((distance, v) => {
          if (distance > reach || hops(leader[u], leader[v]) === distances[leader[u]][leader[v]]) return
          faults.push(`level ${level}: no shortest route joins the leaders of ${u} and ${v}`)
        })
      })
    }
    expect(faults.slice(0, 5)).toEqual([])
  },
)

test("a packet gets no further than the first level that reaches its destination", async () => {
  const built = await buildInline(gridEdges(12, 4), { scheme })
  const { nodes, walk } = await openNetwork(built)
  const late = allDistances(built.graph).flatMap((row, source) =>
    nodes.filter(({ address }, target) => {
      const level = walk(source, address).header[0] >> 2
      return source !== target && level > 0 && row[target] <= reachOf(level - 1)
    }),
  )
  expect(late.map(({ name }) => name)).toEqual([])
})

test("the reach doubles, so all failed trials together cost no more than the last level's", () => {
  expect([0, 1, 2, 20].map(reachOf)).toEqual([2, 4, 8, 2 ** 21])
})
