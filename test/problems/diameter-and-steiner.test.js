import { writeFileSync } from "node:fs"
import { join } from "node:path"
import { describe, expect, test } from "vitest"
import { randomBelow, randomStream } from "#base/random.js"
import { unionFind } from "#base/union-find.js"
import { readTerminals } from "#formats/lists/terminals.js"
import { reachableFrom, toUserUnits } from "#graph/graph.js"
import { findNode, nameOf } from "#graph/names.js"
import { diameter } from "#problems/diameter.js"
import { groupsOf } from "#problems/steiner/demands.js"
import { primalDual } from "#problems/steiner/primal-dual.js"
import { neededEdges, totalWeight } from "#problems/steiner/prune.js"
import { steinerForest } from "#problems/steiner/steiner.js"
import { start } from "../support/cli.js"
import { expectFeasible } from "../support/forests.js"
import { allDistances, familyGraphs, randomGraph, toGraph } from "../support/graphs.js"
import { scratch } from "../support/scratch.js"

const seed = process.env.HOPWISE_TEST_SEED ?? ""
const modes = [{ k: 2 }, ...[1, 2, 3].map((k) => ({ k, simulate: true, seed: `${seed}${k}` }))]
const asGroups = (lists) => lists.map((nodes) => ({ nodes }))

const edgesOf = (graph) =>
  [...graph.head.keys()]
    .map((arc) => ({
      from: graph.firstArc.findLastIndex((first) => first <= arc),
      to: graph.head[arc],
      weight: graph.weight[arc],
    }))
    .filter(({ from, to }) => from < to)

function randomGroups(graph, random, count) {
  return Array.from({ length: count }, () => {
    const { start, end } = reachableFrom(graph, randomBelow(random, graph.nodeCount))
    return Array.from({ length: 2 + randomBelow(random, 2) }, () => start + randomBelow(random, end - start))
  })
}

describe.each(familyGraphs(seed))("on %s", (name, graph) => {
  const distances = allDistances(graph)
  const exact = Math.max(...distances.flatMap((row) => [...row].filter(Number.isFinite)))

  test("the diameter is exact", async () => {
    const length = toUserUnits(graph, exact)
    expect(await diameter(graph, { k: 2 })).toMatchObject({ estimate: length, atLeast: length, factor: 1 })
  })

  test("the diameter is within its factor on the simulator, and after too few searches", async () => {
    for (const mode of [...modes.slice(1), ...[1, 2, 3].map((searches) => ({ k: 2, searches }))]) {
      const { estimate, atLeast, factor, searches, components, simulation } = await diameter(graph, mode)
      expect(simulation !== null).toBe(mode.simulate === true)
      if (mode.simulate) expect(factor).toBe(2 * mode.k + 1)
      else expect(factor).toBeLessThanOrEqual(2)
      expect(searches).toBeLessThanOrEqual(components * (mode.searches ?? 0))
      expect(atLeast).toBeLessThanOrEqual(toUserUnits(graph, exact))
      expect(estimate).toBeGreaterThanOrEqual(toUserUnits(graph, exact))
      expect(estimate).toBeLessThanOrEqual(toUserUnits(graph, factor * exact))
    }
  })

  test("two terminals are joined at their distance", async () => {
    for (const [from, to] of randomGroups(graph, randomStream(seed, name), 10)) {
      const forest = await steinerForest(graph, asGroups([[from, to]]), modes[0])
      expect(forest).toMatchObject({ weight: toUserUnits(graph, distances[from][to]), factor: 2 })
    }
  })

  test("the forest is feasible", async () => {
    const groups = randomGroups(graph, randomStream(seed, name), 4)
    for (const mode of modes) expectFeasible(graph, groups, await steinerForest(graph, asGroups(groups), mode))
  })
})

test("against the best of all subsets of edges, the central step is within 2 and the whole within its factor", async () => {
  const random = randomStream("optimum", seed)
  for (let trial = 0; trial < 25; trial++) {
    const graph = randomGraph(`${seed}${trial}`, 8, 4, 12)
    const edges = edgesOf(graph)
    const groups = randomGroups(graph, random, 2)
    const connects = (chosen) => {
      const join = unionFind(8)
      for (const { from, to } of chosen) join(from, to)
      return groups.every((nodes) => nodes.every((node) => join.find(node) === join.find(nodes[0])))
    }
    const subsets = Array.from({ length: 2 ** edges.length }, (_, bits) => edges.filter((_, at) => (bits >> at) & 1))
    const optimum = Math.min(...subsets.filter(connects).map(totalWeight))
    const central = primalDual(edges, groupsOf(graph, asGroups(groups)))
    expect(connects(central)).toBe(true)
    expect(central.filter((edge) => connects(central.filter((other) => other !== edge)))).toEqual([])
    expect(totalWeight(central)).toBeLessThanOrEqual(2 * optimum)
    for (const mode of [modes[0], modes[1 + (trial % 3)]]) {
      const { weight, factor } = await steinerForest(graph, asGroups(groups), mode)
      expect(factor).toBe(mode.simulate ? 4 * (2 * mode.k - 1) : 2)
      expect(weight).toBeLessThanOrEqual(factor * optimum)
    }
  }
})

/** The algorithm as it is defined: every step looks at every edge. */
function plainPrimalDual(nodeCount, edges, groups) {
  const join = unionFind(nodeCount)
  const moat = new Float64Array(nodeCount)
  for (const forest = []; ; ) {
    const apart = [...groups].filter(([node, group]) => join.find(node) !== join.find(group))
    const growing = new Set(apart.flat().map((node) => join.find(node)))
    if (growing.size === 0) return neededEdges(forest, groups)
    const speed = (node) => Number(growing.has(join.find(node)))
    const wait = ({ from, to, weight }) =>
      join.find(from) === join.find(to) ? Infinity : (weight - moat[from] - moat[to]) / (speed(from) + speed(to))
    const next = edges.reduce((best, edge) => (wait(edge) < wait(best) ? edge : best))
    const time = wait(next)
    for (let node = 0; node < nodeCount; node++) moat[node] += time * speed(node)
    join(next.from, next.to)
    forest.push(next)
  }
}

test("the moats choose what the plain algorithm does, also where trees stop and start again", () => {
  const random = randomStream("moats", seed)
  for (let trial = 0; trial < 60; trial++) {
    const graph = randomGraph(`${seed}${trial}`, 50, 20, 2 ** 40)
    const [edges, groups] = [edgesOf(graph), groupsOf(graph, asGroups(randomGroups(graph, random, 2)))]
    const near = edges.filter(({ from, to }) => random() < 0.15 && !groups.has(from) && !groups.has(to))
    const all = groupsOf(graph, asGroups([...groups, ...near.map(({ from, to }) => [from, to])]))
    expect(totalWeight(primalDual(edges, all))).toBe(totalWeight(plainPrimalDual(50, edges, all)))
  }
})

test("--searches cuts the diameter's searches short, and must be positive", async () => {
  const input = Array.from({ length: 40 }, (_, node) => `${node} ${(node + 1) % 40}\n`).join("")
  const run = (count) => start(["diameter", "-", "--searches", count], { input }).done
  const [few, enough, none] = await Promise.all(["1", "40", "0"].map(run))
  expect(few.stdout).toContain("at least 20 and at most 40")
  expect(enough.stdout).toContain("The diameter is 20.")
  expect(none.code).toBe(2)
})

const towns = toGraph([
  ["007", "7", 1],
  ["7", "Köln, Süd", 2],
  ["node", "island", 3],
])

test("terminals of one group in different components are named", async () => {
  const nodes = ["007", "7", "island"].map((name) => findNode(towns.names, name))
  await expect(steinerForest(towns, [{ name: "west", nodes }], modes[0])).rejects.toMatchObject({
    _tag: "InputError",
    message: expect.stringMatching(/group "west".*from "007" to "island"\.$/),
  })
})

describe("a file of terminals", () => {
  async function read(content) {
    const path = join(scratch(), "terminals.csv")
    writeFileSync(path, content)
    const { groups } = await readTerminals(path, towns.names, {})
    return groups.map(({ name, nodes }) => [name, ...nodes.map((node) => nameOf(towns.names, node))])
  }

  test.each([
    ["a header", 'node,group\n007,a\n"Köln, Süd",a\n7,b\n'],
    ["accents in another Unicode form", 'node,group\n007,a\n"Ko\u0308ln, Süd",a\n7,b\n'],
    ["no header", '007,a\n"Köln, Süd",a\n7,b'],
    [
      "a title, other columns and semicolons",
      "Terminals\n\nnote;Group;Node\nx;a;007\n;a;Köln, Süd\n;;\n# later\n;b;7\n",
    ],
    ["UTF-16 and tabs", Buffer.from("\ufeffnode\tgroup\r\n007\ta\r\nKöln, Süd\ta\r\n7\tb\r\n", "utf16le")],
  ])("may have %s", async (_, content) => {
    expect(await read(content)).toEqual([
      ["a", "007", "Köln, Süd"],
      ["b", "7"],
    ])
  })

  test("is warned of when a group's name may have a slip", async () => {
    const path = join(scratch(), "terminals.csv")
    writeFileSync(path, "node,group\n007,west\n7,West\nnode,east\nisland,east\n")
    expect((await readTerminals(path, towns.names, {})).warnings).toEqual([
      'The groups "west" and "West" look alike, but are kept apart.',
      'A group with one terminal, such as "west", needs no edge; the file has 2.',
    ])
  })

  test("with one column is one group", async () => {
    expect(await read("terminal\n007\n7\n")).toEqual([[undefined, "007", "7"]])
    expect(await read("node\nisland\n")).toEqual([[undefined, "node", "island"]])
  })

  test.each([
    ["node,group\n07,a\n", /terminals.csv", line 2: The graph has no node "07"/],
    ["node,group\n7,a\n007\n", /line 3: Expected a node and its group/],
    ["7,a\n007,a,b\n", /line 2: Expected a node and its group/],
    ["terminal,colour\n7,a\n", /line 1: The header .* has no column "group"/],
    ["node,group\n", /lists no terminals/],
    ["", /lists no terminals/],
  ])("%j is refused", async (content, message) => {
    await expect(read(content)).rejects.toMatchObject({ _tag: "InputError", message: expect.stringMatching(message) })
  })
})
