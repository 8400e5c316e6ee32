import { expect, test } from "vitest"
import { NONE } from "#base/arrays.js"
import { randomStream } from "#base/random.js"
import { nestedNets } from "#metric/decompositions/nets.js"
import { randomHierarchy } from "#metric/decompositions/padded-hierarchies.js"
import { Search } from "#metric/search/dijkstra.js"
import { nodeTree } from "#problems/node-tree.js"
import { treeCover } from "#promises.js"
import { allDistances, families, toGraph } from "../support/graphs.js"

const seed = process.env.HOPWISE_TEST_SEED ?? "trees"

/** The node's ancestors, each with the length of the path to it. */
function ancestors({ parent, length }, node) {
  const found = new Map()
  for (let at = node, total = 0; at >= 0 && at !== NONE; at = parent[at]) {
    found.set(at, total)
    total += length[at]
  }
  return found
}

test.each(["one edge", "cycle", "grid with many ties", "huge weight ratios"])(
  "without Steiner points, the trees of %s are on the nodes alone, and keep each distance within the bound",
  async (family) => {
    const edges = [...families[family](seed).edges, ["far", "away", 2]].map(([u, v, weight = 1]) => [u, v, 2 * weight])
    const { nodes, trees, stretchBound, distance } = await treeCover(edges, { seed, steinerPoints: false })
    const exact = allDistances(toGraph(edges))
    for (const { parent, length } of trees) {
      expect([parent.length, parent.filter((above) => above < 0).length]).toEqual([nodes.length, 2])
      expect([...length]).toEqual(Array.from(parent, (above, node) => (above < 0 ? 0 : exact[node][above])))
    }
    const above = trees.map((tree) => nodes.map((_, node) => ancestors(tree, node)))
    const faults = []
    nodes.forEach((from, u) => {
      nodes.slice(0, u + 1).forEach((to, v) => {
        let best = Infinity
        for (const tree of above) for (const [at, up] of tree[u]) best = Math.min(best, up + (tree[v].get(at) ?? best))
        if ((distance(from, to) ?? Infinity) !== best || best > stretchBound * exact[u][v]) faults.push([from, to])
      })
    })
    expect(faults).toEqual([])
    expect(stretchBound).toBeLessThanOrEqual(4 * (await treeCover(edges, { seed })).stretchBound)
  },
)

test("a node's degree does not grow with the number of levels, and the heights are those of the tree", () => {
  const graph = toGraph(Array.from({ length: 40 }, (_, node) => [node, node + 1, 2 ** node]))
  const random = randomStream(seed)
  const hierarchy = randomHierarchy(graph, nestedNets(graph, random), 2, 1, random)
  const mostChildren = ({ parent }) => Math.max(...parent.map((_, at) => parent.filter((to) => to === at).length))
  const tree = nodeTree(new Search(graph), hierarchy)
  expect(mostChildren(tree)).toBeLessThanOrEqual((mostChildren(hierarchy) - 1) * Math.log2(graph.nodeCount))
  const depths = Array.from(tree.parent, (_, node) => Math.max(...ancestors(tree, node).values()))
  expect(tree.height.at(-1)).toBe(Math.max(...depths))
})

test("steinerPoints must be a boolean", async () => {
  await expect(treeCover([["a", "b"]], { steinerPoints: "no" })).rejects.toMatchObject({ _tag: "UsageError" })
})
