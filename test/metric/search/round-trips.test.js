// The searches of directed graphs: each kernel against the plain search, and that against the definition.
import { describe, expect, test } from "vitest"
import { sequence } from "#base/arrays.js"
import { randomBelow, randomStream } from "#base/random.js"
import { componentOf, components, degree, reachableFrom } from "#graph/graph.js"
import { bunchesBySearch, bunchFinder } from "#metric/search/bunches.js"
import { eliminate } from "#metric/search/elimination.js"
import { landmarksOf } from "#metric/search/landmarks.js"
import { planesBySearch } from "#metric/search/port-planes.js"
import { LandmarkContest, roundTripsBySearch, roundTripsBySweep } from "#metric/search/round-trip-landmarks.js"
import { RoundTripSearch } from "#metric/search/round-trips.js"
import { planesBySweep } from "#metric/search/sweep.js"
import { batchCount, lanesOf } from "#schemes/parts/port-rows.js"
import {
  allDistances,
  directedGraphs,
  gridEdges,
  randomEdges,
  toGraph,
  upTo,
  withOneWay,
} from "../../support/graphs.js"
import { lowerKernelLimits } from "../../support/kernels.js"

const arcs = (seed, edges, weight) => toGraph(withOneWay(seed, edges, 0.3, weight), { directed: true })
const small = directedGraphs()
const graphs = [
  ...small,
  ["a grid with unit weights", arcs(1, gridEdges(36, 25), () => 1)],
  ["a grid with tied weights", arcs(2, gridEdges(30, 25), upTo(3))],
  ["a grid with 40-bit weights", arcs(3, gridEdges(30, 20), upTo(2 ** 40))],
  ["a grid with a few very heavy arcs", arcs(4, gridEdges(30, 20), (random) => (random() < 0.02 ? 2 ** 31 + 1 : 3))],
  ["a weighted expander", arcs(5, randomEdges(5, 600, 1200), upTo(100))],
]

function someLandmarks(graph) {
  const random = randomStream("round trips")
  const chosen = [...components(graph)].flatMap(({ start, end }) =>
    Array.from({ length: 1 + (end - start) / 14 }, () => start + randomBelow(random, end - start)),
  )
  return landmarksOf(graph, new Set(chosen))
}

function winners(graph, landmarks, offerLanes) {
  const contest = new LandmarkContest(graph, landmarks)
  for (let batch = 0; batch < batchCount(landmarks); batch++) offerLanes(lanesOf(landmarks, batch), 32 * batch, contest)
  return contest.best
}

/** For each destination, "member by port" and "member at distance". */
function bunchesOf({ nodeCount }, finder, which) {
  const [ports, distances] = [Array.from({ length: nodeCount }, () => []), []]
  const all = { start: 0, end: nodeCount }
  finder.ports(
    all,
    (member, first, lanes, port) => {
      for (let lane = 0; lane < 16; lane++) if ((lanes >> lane) & 1) ports[first + lane].push(`${member} by ${port}`)
    },
    which,
  )
  finder.distances(all, (members, lengths) => distances.push(`${members} at ${lengths}`))
  return { ports: ports.map((each) => each.sort().join()), distances }
}

describe.each(graphs)("on %s", (_, graph) => {
  const landmarks = someLandmarks(graph)
  const nearest = winners(graph, landmarks, roundTripsBySearch(graph))

  test("the sweep gives the ports of the plain search", () => {
    const lanes = lanesOf(landmarks, 0)
    expect(planesBySweep(graph, eliminate(graph))(lanes).join()).toBe(planesBySearch(graph)(lanes).join())
  })

  test("two sweeps give the landmarks of the plain search", () => {
    expect(winners(graph, landmarks, roundTripsBySweep(graph, eliminate(graph)))).toEqual(nearest)
  })

  test.each(["lowest", "all"])("batches give the bunches of the plain search, with %s ports", (which) => {
    // Some batches then run out of slots.
    if (which === "all") lowerKernelLimits({ slots: 40 })
    expect(bunchesOf(graph, bunchFinder(graph, nearest), which)).toEqual(
      bunchesOf(graph, bunchesBySearch(graph, nearest), which),
    )
  })
})

test.each(small)("on %s, a bunch is exactly the nodes before the first landmark", (_, graph) => {
  const d = allDistances(graph)
  const landmarks = someLandmarks(graph)
  const { index, roundTrip, distance } = winners(graph, landmarks, roundTripsBySearch(graph))
  const marked = Uint8Array.from(sequence(0, graph.nodeCount), (node) => landmarks.node.includes(node))
  const search = new RoundTripSearch(graph)
  for (let v = 0; v < graph.nodeCount; v++) {
    const { start, end } = reachableFrom(graph, v)
    const order = (x, y) => d[x][v] + d[v][x] - d[y][v] - d[v][y] || d[x][v] - d[y][v]
    const nodes = [...sequence(start, end)]
    const [first] = nodes.filter((x) => marked[x]).sort((x, y) => order(x, y) || degree(graph, y) - degree(graph, x))
    expect(landmarks.node[landmarks.first[componentOf(graph, v)] + index[v]]).toBe(first)
    const bunch = nodes.filter((x) => x !== v && order(x, first) < 0)
    expect([...search.before(v, roundTrip[v], distance[v]).sort()]).toEqual(bunch)
    if (!marked[v]) expect([...search.beforeAll(v, marked).sort()]).toEqual(bunch)
  }
})

test("elimination leaves a small core of streets that are partly one-way", () => {
  expect(eliminate(arcs(6, gridEdges(100, 8), upTo(50))).ranking.coreSize).toBeLessThan(200)
})
