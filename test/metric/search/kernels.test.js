// Each fast kernel against the plain search, in both widths of distance.
import { describe, expect, test } from "vitest"
import { sequence } from "#base/arrays.js"
import { randomBelow, randomStream } from "#base/random.js"
import { generate } from "#graph/generators/index.js"
import { components, degree } from "#graph/graph.js"
import { ballFinder, ballsBySearch } from "#metric/search/balls.js"
import { bunchShape } from "#metric/search/bunches.js"
import { checkPorts, clusterFinder, clusterShape, clustersBySearch } from "#metric/search/clusters.js"
import { Search } from "#metric/search/dijkstra.js"
import { eliminate } from "#metric/search/elimination.js"
import { buildFor, kernelLimits } from "#metric/search/kernel.js"
import { landmarksOf, nearestHubs, nearestLandmarks } from "#metric/search/landmarks.js"
import { planesBySearch, tiesBySearch } from "#metric/search/port-planes.js"
import { planesBySweep } from "#metric/search/sweep.js"
import { sweepShape } from "#metric/search/sweep-kernel.js"
import { familyGraphs, gridEdges, randomGraph, toGraph } from "../../support/graphs.js"
import { lowerKernelLimits } from "../../support/kernels.js"

const random = randomStream("kernels")
const weighted = (edges, weight) => toGraph(edges.map((edge) => [...edge, weight()]))

const graphs = [
  ...familyGraphs(),
  ["a large grid", toGraph(gridEdges(40, 30))],
  ["a grid with tied weights", weighted(gridEdges(30, 30), () => 1 + randomBelow(random, 3))],
  ["a grid with 40-bit weights", weighted(gridEdges(30, 30), () => 1 + randomBelow(random, 2 ** 40))],
  ["a grid with a few very heavy edges", weighted(gridEdges(30, 30), () => (random() < 0.01 ? 2 ** 31 + 1 : 3))],
  ["two grids", toGraph([...gridEdges(25, 20), ...gridEdges(30, 4).map((edge) => edge.map((node) => `b${node}`))])],
  ["a road-like graph", generate("geometric", { nodes: 3000 }).graph],
  ["a power-law graph", generate("power-law", { nodes: 2000 }).graph],
  ["a weighted expander", randomGraph("kernels", 1500, 3000, 100)],
]

const ROWS = [
  ["wide", {}],
  ["narrow", { wideSweep: 0 }],
]

const pick = ({ start, end }) => start + randomBelow(random, end - start)

function clustersOf(find, centers) {
  const found = []
  find(centers, (center, members, ports, count) =>
    found.push(`${center}: ${members.slice(0, count)} by ${ports.slice(0, count)}`),
  )
  return found
}

describe.each(graphs)("on %s", (_, graph) => {
  test.each(ROWS)("balls in %s rows are those of the plain search", (_, limits) => {
    lowerKernelLimits(limits)
    const search = new Search(graph)
    const balls = Array.from({ length: 21 }, (_, at) => {
      const center = pick({ start: 0, end: graph.nodeCount })
      const rim = search.run(center).distance[search.settled[Math.floor(random() ** 2 * search.count)]]
      return { center, radius: [rim, rim + 0.5, Math.max(0, rim - 1)][at % 4] ?? Infinity }
    })
    const ballsOf = (find) => {
      const found = []
      find(balls, (ball, members, ports) =>
        found.push([
          ball,
          Array.from(members, (node, at) => `${node}:${ports[at]}`)
            .sort()
            .join(),
        ]),
      )
      return found
    }
    expect(ballsOf(ballFinder(graph, eliminate(graph)))).toEqual(ballsOf(ballsBySearch(graph)))
  })

  test.each(ROWS)("the sweep in %s rows gives the ports of the plain search", (_, limits) => {
    lowerKernelLimits(limits)
    const [fast, plain] = [planesBySweep(graph, eliminate(graph)), planesBySearch(graph)]
    for (const count of [32, 19, 1]) {
      const lanes = Array.from({ length: count }, (_, lane) =>
        [...components(graph)].slice(0, 1 + (lane % 3)).map(pick),
      )
      expect(fast(lanes).join()).toBe(plain(lanes).join())
    }
  })

  test.each(ROWS)("the sweep in %s rows gives the ties of the plain search", (_, limits) => {
    lowerKernelLimits(limits)
    const lanes = Array.from({ length: 32 }, () => [...components(graph)].map(pick))
    expect(planesBySweep(graph, eliminate(graph), "all")(lanes).join()).toBe(tiesBySearch(graph)(lanes).join())
  })

  test("a port is confirmed exactly if it begins a shortest path to the member", () => {
    const { distance } = nearestLandmarks(
      graph,
      landmarksOf(graph, new Set([...components(graph)].flatMap((nodes) => [1, 2, 3, 4].map(() => pick(nodes))))),
    )
    const inward = new Search(graph)
    for (const find of [clusterFinder(graph, distance), clustersBySearch(graph, distance)]) {
      const claims = []
      find(sequence(0, Math.min(20, graph.nodeCount)), (center, members, _, count) => {
        if (count > 0)
          claims.push([center, members[randomBelow(random, count)], randomBelow(random, degree(graph, center))])
      })
      const [center, member, port] = [0, 1, 2].map((part) => Uint32Array.from(claims, (claim) => claim[part]))
      const right = claims.map(([from, to, exit]) => {
        const ties = []
        inward.run(to).eachTiedPort(from, (tied) => ties.push(tied))
        return ties.includes(exit)
      })
      expect(checkPorts(graph, find, { center, member, port })).toEqual(right)
    }
  })

  test.each(["cluster", "bunch", "both"])("batches give the clusters of the plain search, %j", (options) => {
    const chosen = [...components(graph)].flatMap((nodes) =>
      Array.from({ length: 1 + (nodes.end - nodes.start) / 50 }, () => pick(nodes)),
    )
    const { distance } = nearestLandmarks(graph, landmarksOf(graph, new Set(chosen)))
    const centers = sequence(0, graph.nodeCount)
    expect(clustersOf(clusterFinder(graph, distance, options), centers)).toEqual(
      clustersOf(clustersBySearch(graph, distance, options), centers),
    )
  })

  test("of equally near landmarks a hub of highest degree is chosen, and its cell is a tree", () => {
    const chosen = sequence(0, graph.nodeCount).filter((node) => node % 37 === 0)
    const landmarks = landmarksOf(graph, new Set([...chosen, ...[...components(graph)].map(({ start }) => start)]))
    const cells = new Search(graph)
    const { distance } = nearestHubs(graph, landmarks, cells)
    const highest = new Uint32Array(graph.nodeCount)
    const single = new Search(graph)
    for (const landmark of landmarks.node) {
      for (const node of single.run(landmark).nodes()) {
        if (single.distance[node] === distance[node]) highest[node] = Math.max(highest[node], degree(graph, landmark))
      }
    }
    expect(cells.origin.map((landmark) => degree(graph, landmark))).toEqual(highest)
    const strays = cells
      .nodes()
      .filter((node) => distance[node] > 0 && cells.origin[cells.parent(node)] !== cells.origin[node])
    expect(strays).toHaveLength(0)
  })

  test("no distance passes the elimination's bound", () => {
    const search = new Search(graph).run(graph.nodeCount >> 1)
    expect(search.distance[search.settled[search.count - 1]]).toBeLessThanOrEqual(eliminate(graph).diameterBound)
  })
})

test("elimination leaves a small core of a road-like graph", () => {
  expect(eliminate(generate("geometric", { nodes: 5000 }).graph).ranking.coreSize).toBeLessThan(500)
})

test("clusters too large for a batch are still found", () => {
  lowerKernelLimits({ slots: 100 })
  const graph = toGraph(gridEdges(20, 20))
  const { distance } = nearestLandmarks(graph, landmarksOf(graph, [0]))
  const centers = Uint32Array.of(1, graph.nodeCount >> 1, graph.nodeCount - 1)
  expect(clustersOf(clusterFinder(graph, distance), centers)).toEqual(
    clustersOf(clustersBySearch(graph, distance), centers),
  )
})

test.each([2 ** 29, 2 ** 40])(
  "every kernel holds a road network of 30 million nodes, with distances up to %d",
  (largest) => {
    const [nodes, arcs] = [30e6, 84e6]
    const sizes = { nodes, arcs, upArcs: 3.7 * nodes, planes: 1.6 * nodes }
    const shapes = {
      sweep: sweepShape(sizes),
      clusters: clusterShape(nodes, arcs, kernelLimits.slots),
      bunches: bunchShape(nodes, arcs, kernelLimits.slots),
    }
    for (const [name, shape] of Object.entries(shapes)) expect(buildFor(name, largest, shape), name).toBeDefined()
    expect(buildFor("sweep", largest, sweepShape({ ...sizes, nodes: 100e6 }))).toBeUndefined()
  },
)
