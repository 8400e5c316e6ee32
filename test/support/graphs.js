// Seeded graphs for tests, as { nodes, edges } with plain names and weights, and exact distances to check against.
import { randomBelow, randomStream, shuffle } from "#base/random.js"
import { graphFromEdges } from "#formats/from-memory.js"

const range = (count) => Array.from({ length: count }, (_, index) => index)

const named = (count, edges, name = String) => ({
  nodes: range(count).map(name),
  edges: edges.map(([u, v, ...weight]) => [name(u), name(v), ...weight]),
})

/** A random tree plus `extra` random edges. `weight(random)` gives each edge's weight; without it there are none. */
export function randomEdges(seed, count, extra, weight) {
  const random = randomStream("test", seed)
  const label = shuffle(range(count), random)
  const tree = range(count - 1).map((u) => [u + 1, randomBelow(random, u + 1)])
  const more = range(extra).map(() => [randomBelow(random, count), randomBelow(random, count)])
  return [...tree, ...more].map(([u, v]) => [label[u], label[v], ...(weight ? [weight(random)] : [])])
}

export const upTo = (most) => (random) => 1 + randomBelow(random, most)

export function gridEdges(width, height) {
  return range(width * height).flatMap((u) => [
    ...((u + 1) % width > 0 ? [[u, u + 1]] : []),
    ...(u + width < width * height ? [[u, u + width]] : []),
  ])
}

function geometricEdges(seed, count) {
  const random = randomStream("test", seed)
  const points = range(count).map(() => [random(), random()])
  const length = (u, v) => Math.hypot(points[u][0] - points[v][0], points[u][1] - points[v][1])
  const nearestBefore = (u) => range(u).sort((a, b) => length(u, a) - length(u, b))
  return range(count).flatMap((u) =>
    nearestBefore(u)
      .slice(0, 2)
      .map((v) => [u, v, Math.ceil(1e4 * length(u, v)) / 100]),
  )
}

function hubEdges(seed, count) {
  const random = randomStream("test", seed)
  const edges = [[0, 1]]
  for (let u = 2; u < count; u++) {
    for (let links = 1 + randomBelow(random, 2); links > 0; links--) {
      edges.push([u, edges[randomBelow(random, edges.length)][randomBelow(random, 2)]])
    }
  }
  return edges
}

const ODD_NAMES = [
  "007",
  "7",
  "__proto__",
  "é",
  "e\u0301",
  "東京",
  "🛰",
  "a b",
  "<b>",
  "=1+1",
  "../x",
  "18446744073709551617",
]
const shifted = (edges, by) => edges.map(([u, v, ...weight]) => [u + by, v + by, ...weight])

/** The families of the conformance suite, by name. */
export const families = {
  "one node": () => named(1, []),
  "one edge": () => named(2, [[0, 1, 2.5]]),
  path: () =>
    named(
      40,
      range(39).map((u) => [u, u + 1]),
    ),
  cycle: () =>
    named(
      33,
      range(33).map((u) => [u, (u + 1) % 33]),
    ),
  star: () =>
    named(
      36,
      range(35).map((u) => [0, u + 1]),
    ),
  clique: () =>
    named(
      12,
      range(12).flatMap((u) => range(u).map((v) => [u, v])),
    ),
  "grid with many ties": (_) => named(72, gridEdges(9, 8)),
  "weighted tree": (seed) => named(45, randomEdges(seed, 45, 0, upTo(20))),
  "random, with tied weights": (seed) => named(70, randomEdges(seed, 70, 60, upTo(3))),
  hubs: (seed) => named(70, hubEdges(seed, 70)),
  geometric: (seed) => named(70, geometricEdges(seed, 70)),
  "huge weight ratios": (seed) =>
    named(
      32,
      randomEdges(seed, 32, 16, (random) => 10 ** randomBelow(random, 11)),
    ),
  "zero weights": (seed) =>
    named(
      36,
      randomEdges(seed, 36, 24, (random) => randomBelow(random, 4)),
    ),
  "several components": (seed) =>
    named(50, [
      ...randomEdges(seed, 24, 10, upTo(9)),
      ...shifted(randomEdges(`${seed}b`, 20, 6, upTo(9)), 24),
      [44, 45, 1],
      [46, 47, 3],
    ]),
  "odd names": (seed) => named(ODD_NAMES.length, randomEdges(seed, ODD_NAMES.length, 5, upTo(5)), (u) => ODD_NAMES[u]),
}

/** Arcs for plain edges: `share` of them one-way, in a random direction, and each arc with a weight of its own. */
export function withOneWay(seed, edges, share, weight) {
  const random = randomStream("one way", seed)
  return edges.flatMap(([u, v]) =>
    shuffle(
      [
        [u, v],
        [v, u],
      ],
      random,
    )
      .slice(random() < share ? 1 : 0)
      .map((arc) => [...arc, weight(random)]),
  )
}

const directed = (count, arcs) => ({ ...named(count, arcs), directed: true })
const ring = (count, weight = 1) => range(count).map((u) => [u, (u + 1) % count, weight])

/** The families with one-way links. */
export const directedFamilies = {
  "one-way ring": () => directed(47, ring(47)),
  "graph with no cycle": (seed) =>
    directed(
      30,
      randomEdges(seed, 30, 30, upTo(9)).map(([u, v, weight]) => [Math.min(u, v), Math.max(u, v), weight]),
    ),
  tournament: (seed) =>
    directed(
      24,
      withOneWay(
        seed,
        range(24).flatMap((u) => range(u).map((v) => [u, v])),
        1,
        upTo(2),
      ),
    ),
  "alternating streets": () =>
    directed(
      80,
      gridEdges(10, 8).map(([u, v]) => ((v === u + 1 ? Math.floor(u / 10) : u + 1) % 2 === 0 ? [u, v] : [v, u])),
    ),
  "very unequal opposite arcs": (seed) =>
    directed(
      64,
      withOneWay(seed, gridEdges(8, 8), 0, (random) => 1000 ** randomBelow(random, 3)),
    ),
  "many strong components": (seed) =>
    directed(70, [
      ...range(10).flatMap((at) => shifted(ring(2 + (at % 4), 1 + at), 6 * at)),
      ...randomEdges(seed, 70, 20, upTo(4)).map(([u, v, weight]) => [Math.min(u, v), Math.max(u, v), weight]),
    ]),
  "partly one-way, with ties and zeros": (seed) =>
    directed(
      70,
      withOneWay(seed, randomEdges(seed, 70, 70), 0.4, (random) => randomBelow(random, 3)),
    ),
  "partly one-way hubs": (seed) =>
    directed(
      70,
      withOneWay(seed, hubEdges(seed, 70), 0.15, () => 1),
    ),
}

/** The product's Graph for { nodes, edges, directed? }, or for a list of edges. */
export const toGraph = (given, options = {}) =>
  graphFromEdges(given.edges ?? given, { nodes: given.nodes, directed: given.directed, ...options }).graph

/** A connected Graph: unweighted, or with weights from 1 to `heaviest`. */
export const randomGraph = (seed, count, extra, heaviest) =>
  toGraph({ nodes: range(count), edges: randomEdges(seed, count, extra, heaviest && upTo(heaviest)) })

/** Every family as [name, Graph]. */
export const familyGraphs = (seed = 0) => Object.entries(families).map(([name, make]) => [name, toGraph(make(seed))])

export const directedGraphs = (seed = 0) =>
  Object.entries(directedFamilies).map(([name, make]) => [name, toGraph(make(seed))])

/** Floyd–Warshall over a Graph, in its integer units: `distances[u][v]`. */
export function allDistances({ nodeCount, firstArc, head, weight }) {
  const distances = range(nodeCount).map(() => new Float64Array(nodeCount).fill(Infinity))
  distances.forEach((row, u) => {
    row[u] = 0
    for (let arc = firstArc[u]; arc < firstArc[u + 1]; arc++) row[head[arc]] = weight[arc]
  })
  for (let via = 0; via < nodeCount; via++) {
    const onward = distances[via]
    for (const row of distances) for (let v = 0; v < nodeCount; v++) row[v] = Math.min(row[v], row[via] + onward[v])
  }
  return distances
}
