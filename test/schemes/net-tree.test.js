import { expect, test } from "vitest"
import { NONE } from "#base/arrays.js"
import { randomStream } from "#base/random.js"
import { netTree } from "#metric/decompositions/net-tree.js"
import { TurnFinder } from "#metric/decompositions/net-turns.js"
import { nestedNets } from "#metric/decompositions/nets.js"
import { ballsBySearch } from "#metric/search/balls.js"
import { depthFirstOrder } from "#metric/trees/depth-first.js"
import { buildInline } from "../support/builds.js"
import { describeConformance } from "../support/conformance.js"
import { allDistances, families, gridEdges, toGraph } from "../support/graphs.js"

describeConformance("net-tree", { epsilon: 4 }, { only: ["cycle", "grid with many ties", "geometric", "hubs"] })
describeConformance("net-tree", { epsilon: 1.5 }, { only: ["geometric", "huge weight ratios", "several components"] })
describeConformance("net-tree", { epsilon: 0.05 }, { only: ["cycle", "geometric"] })

const graph = toGraph(families.geometric(process.env.HOPWISE_TEST_SEED))
const tree = netTree(nestedNets(graph, randomStream("tree")), 2, depthFirstOrder(graph))

test("beyond a label's reach, the way through its parent is within 1+ε for all of its descendants", () => {
  const distances = allDistances(graph)
  const between = (a, b) => distances[tree.node[a]][tree.node[b]]
  let checked = 0
  for (const target of tree.node.keys()) {
    for (let label = target, chain = 0; tree.parent[label] !== NONE; label = tree.parent[label]) {
      chain += between(label, tree.parent[label])
      const beyond = [...tree.node.keys()].filter((source) => between(source, label) > tree.reach[label])
      expect(target >= label && target < tree.end[label]).toBe(true)
      expect(beyond.filter((from) => between(from, tree.parent[label]) + chain > 3 * between(from, target))).toEqual([])
      checked += beyond.length
    }
  }
  expect(checked).toBeGreaterThan(1000)
})

test.each([0.5, 4])("at ε = %d a reach is the least that the proof allows, and includes the parent", (epsilon) => {
  const { node, parent, reach } = netTree(nestedNets(graph, randomStream("tree")), epsilon, depthFirstOrder(graph))
  const distances = allDistances(graph)
  const needed = Array.from(parent, (above) => (above === NONE ? Infinity : 0))
  for (const target of node.keys()) {
    for (let label = target, chain = 0; parent[label] !== NONE; label = parent[label]) {
      const step = distances[node[label]][node[parent[label]]]
      needed[label] = Math.max(needed[label], step, (2 * step + (2 + epsilon) * chain) / epsilon)
      chain += step
    }
  }
  expect([...reach]).toEqual(needed)
})

test("turns do not depend on how the labels are cut into shards", () => {
  const finder = new TurnFinder(graph, tree, ballsBySearch(graph))
  const turns = (step) => {
    const found = []
    for (let start = 0; start < 70; start += step)
      finder.run({ start, end: start + step }, (...turn) => found.push(turn))
    return found
  }
  expect(turns(7)).toEqual(turns(70))
})

test("a grid gets small tables and no warning", async () => {
  const { manifest, warnings } = await buildInline(gridEdges(30, 30), { scheme: "net-tree" })
  expect(manifest.entries.mean).toBeLessThan(90)
  expect(warnings).toEqual([])
})

test.each([
  ["net-tree", "thorup-zwick"],
  ["slack-storage", "arias-a"],
  ["slack-stretch", "arias-a"],
])("%s warns of a high dimension before the nets are built, and names %s", async (scheme, better) => {
  const events = []
  const star = Array.from({ length: 200 }, (_, leaf) => ["hub", leaf])
  await buildInline(star, { scheme, report: (event) => events.push(event) })
  const warning = events.findIndex(({ message }) => message?.includes(`--scheme ${better}`))
  expect(events[warning].message).toContain("will not be compact")
  expect(warning).toBeLessThan(events.findIndex(({ stage }) => stage === "nets"))
})
