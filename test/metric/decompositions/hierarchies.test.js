import { describe, expect, test } from "vitest"
import { NONE } from "#base/arrays.js"
import { randomStream } from "#base/random.js"
import { ClusterExtents } from "#metric/decompositions/cluster-extents.js"
import { Cut, drawRadius } from "#metric/decompositions/cut-clusters.js"
import { ancestorAt, nodesOf } from "#metric/decompositions/hierarchy.js"
import { nestedNets, netPoints } from "#metric/decompositions/nets.js"
import { paddedHierarchies } from "#metric/decompositions/padded-hierarchies.js"
import { Search } from "#metric/search/dijkstra.js"
import { allDistances, familyGraphs, gridEdges, toGraph } from "../../support/graphs.js"

const seed = process.env.HOPWISE_TEST_SEED ?? "hierarchies"
const random = randomStream(seed)
const path = toGraph(gridEdges(600, 1))

describe.each(familyGraphs(seed))("on %s", (_, graph) => {
  const distances = allDistances(graph)
  const nets = nestedNets(graph, random)
  const nodes = [...distances.keys()]
  const shape = { ratio: 3, dimension: 1, count: 4, padding: 1 / 8, quorum: 2 }
  const { hierarchies, top, padding, whole } = paddedHierarchies(graph, nets, shape, random)

  test("Definition 2.2: clusters nest, have radius η, and end as the components", () => {
    for (const hierarchy of hierarchies) {
      const { parent, level, center } = hierarchy
      const wrong = [...parent.keys()].filter((cluster) => {
        const members = [...nodesOf(hierarchy, cluster)]
        const radius = (nets.unit * (3 ** (level[cluster] + 1) - 3)) / 2
        const belongs = (node) => ancestorAt(hierarchy, node, level[cluster]) === cluster
        if (members.length !== nodes.filter(belongs).length || !members.every(belongs)) return true
        if (members.some((node) => distances[center[cluster]][node] > radius)) return true
        return (parent[cluster] === NONE) !== (members.length === distances[members[0]].filter(Number.isFinite).length)
      })
      expect(wrong).toEqual([])
    }
  })

  test("Theorem 3.1: every small ball is whole in half of the hierarchies, and is marked there", () => {
    const faults = []
    for (let level = 1; level < top; level++) {
      for (const node of nodes) {
        const ball = nodes.filter((other) => distances[node][other] <= padding[level] * 3 ** level * nets.unit)
        const isWhole = hierarchies.map((tree) => new Set(ball.map((each) => ancestorAt(tree, each, level))).size === 1)
        const marked = whole.map((bits) => ((bits[node] >>> level) & 1) === 1)
        if (isWhole.filter(Boolean).length < 2 || `${marked}` !== `${isWhole}`) faults.push([level, node])
      }
    }
    expect(faults).toEqual([])
  })

  test("a diameter bound lies between the diameter and twice it", () => {
    const [hierarchy] = hierarchies
    const extents = new ClusterExtents(graph, hierarchy)
    for (let cluster = graph.nodeCount; cluster < hierarchy.parent.length; cluster++) {
      const members = [...nodesOf(hierarchy, cluster)]
      const diameter = Math.max(...members.flatMap((u) => members.map((v) => distances[u][v])))
      const bounds = [1, 7].map((searches) => extents.diameterBound(cluster, searches))
      expect([diameter <= bounds[1], bounds[1] <= bounds[0], bounds[0] <= 2 * diameter]).toEqual([true, true, true])
    }
  })
})

test("radii lie from Λ/2 to Λ", () => {
  const radii = Array.from({ length: 5000 }, () => drawRadius({ radius: 1000, dimension: 1, isTop: false }, random))
  expect(Math.min(...radii)).toBe(500)
  expect(Math.max(...radii)).toBeGreaterThan(900)
  expect(Math.max(...radii)).toBeLessThanOrEqual(1000)
})

test("Lemma 3.2: a ball is cut about as often as it is wide, and drawing again changes only what is near", () => {
  const scale = { radius: 64, roots: netPoints(nestedNets(path, random), 5), isTop: false, dimension: 1 }
  const search = new Search(path)
  const cut = new Cut(search, scale, random)
  const cutEdges = path.head.filter(
    (to, arc) => cut.owner[to] !== cut.owner[path.head[path.firstArc[to] + path.reversePort[arc]]],
  )
  expect(cutEdges.length / path.head.length).toBeLessThan(4 / scale.radius)

  const before = cut.owner.slice()
  const root = scale.roots.subarray(5, 6)
  for (let round = 0; round < 20; round++) cut.redraw(root)
  const { distance } = search.run(root)
  expect(cut.owner.filter((owner, node) => owner !== before[node] && distance[node] > scale.radius)).toHaveLength(0)
  expect(cut.owner).not.toContain(NONE)
})

test("drawing again repairs padding, and balls too large to keep whole are halved", () => {
  const build = (padding) => {
    const stream = randomStream("repair")
    const shape = { ratio: 4, dimension: 1, count: 4, padding, quorum: 2 }
    return paddedHierarchies(path, nestedNets(path, stream), shape, stream)
  }
  const repaired = build(1 / 16)
  expect(repaired.redraws).toBeGreaterThan(0)
  expect(new Set(repaired.padding)).toEqual(new Set([1 / 16]))
  expect(Math.min(...build(2).padding)).toBeLessThan(1)
})
