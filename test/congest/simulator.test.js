import { describe, expect, test } from "vitest"
import { NONE } from "#base/arrays.js"
import { bfsTree } from "#congest/primitives/bfs-tree.js"
import { boundedPaths } from "#congest/primitives/bounded-paths.js"
import { gather, largest, spread } from "#congest/primitives/broadcast.js"
import { kind, MESSAGE } from "#congest/simulator/model.js"
import { simulate } from "#congest/simulator/simulator.js"
import { neighbor, reachableFrom } from "#graph/graph.js"
import { allDistances, families, familyGraphs, randomGraph, toGraph } from "../support/graphs.js"

const seed = process.env.HOPWISE_TEST_SEED ?? ""
const run = (graph, program, options) => simulate(graph, program, { seed, ...options })
const edge = toGraph(families["one edge"]())
const path = toGraph(families.path())
const NUMBER = kind("number", "count")

describe("the model", () => {
  test("a message takes a round an edge, and only its receiver is woken", async () => {
    const [first] = [...Array(40).keys()].filter((node) => path.firstArc[node + 1] - path.firstArc[node] === 1)
    let resumed = 0
    const { outputs, cost } = await run(path, function* (node) {
      node.phase("relay")
      if (node.id !== first) yield MESSAGE
      resumed++
      const from = node.inbox.next() ? node.inbox.port : NONE
      node.sendExcept(from, NUMBER, node.id)
      return node.round
    })
    expect(outputs).toEqual([...allDistances(path)[first]])
    expect(resumed).toBe(40)
    // Five bits of kind, and six for a count of at most 40.
    expect(cost).toMatchObject({ rounds: 39, messages: 39, bits: 39 * 11, maxMessageBits: 11 })
    expect(cost.phases).toEqual([{ phase: "relay", rounds: 39, messages: 39, bits: 39 * 11 }])
  })

  test("idle rounds count but take no time, and components run side by side", async () => {
    const graph = toGraph(families["several components"](seed))
    const { cost } = await run(graph, function* (node) {
      yield 1e12 + node.id
    })
    expect(cost.rounds).toBe(1e12 + graph.nodeCount - 1)
  })

  test("a node has no way to the graph", async () => {
    const { outputs } = await run(edge, function* (node) {
      yield 1
      return [Object.keys(node).sort(), Object.keys(node.inbox).sort()]
    })
    expect(outputs[0]).toEqual([
      ["degree", "id", "inbox", "nodeCount"],
      ["a", "b", "c", "d", "kind", "next", "port"],
    ])
  })

  test.each([
    ["too many bits", (node) => node.send(0, kind("big", "length", "length", "length")), /an edge carries/],
    ["a value too large for its field", (node) => node.send(0, NUMBER, 4), /do not fit/],
    ["a fraction", (node) => node.send(0, NUMBER, 0.5), /do not fit/],
    ["a field that the kind lacks", (node) => node.send(0, NUMBER, 1, 1), /do not fit/],
    ["two messages on an edge", (node) => [node.send(0, NUMBER), node.send(0, NUMBER)], /two messages/],
    ["a port that the node lacks", (node) => node.weight(1), /no port 1/],
    ["a wait without end", () => {}, /nobody will send/],
  ])("refuses %s", async (_, act, message) => {
    const running = run(edge, function* (node) {
      act(node)
      yield MESSAGE
    })
    await expect(running).rejects.toThrow(message)
  })

  test("an abort ends a run that would not", async () => {
    const forever = function* (node) {
      for (;;) yield node.round + 1
    }
    await expect(run(path, forever, { signal: AbortSignal.abort(new Error("enough")) })).rejects.toThrow("enough")
  })
})

test.each(familyGraphs(seed))("the tree is breadth-first and its broadcast is pipelined on %s", async (_, graph) => {
  const { outputs } = await run(graph, function* (node) {
    const tree = yield* bfsTree(node)
    const start = node.round
    const heard = []
    yield* spread(node, tree, NUMBER, yield* gather(node, tree, NUMBER, [[node.id]]), (id) => heard.push(id))
    const took = node.round - start
    return { ...tree, heard, start, took, highest: yield* largest(node, tree, node.id) }
  })
  const hops = allDistances({ ...graph, weight: graph.weight.map(() => 1) })
  outputs.forEach(({ parent, depth, height, size, nodes, heard, start, took, highest }, id) => {
    expect(nodes).toEqual(reachableFrom(graph, id))
    const root = outputs.findIndex((other, at) => other.parent === NONE && hops[id][at] < Infinity)
    expect([depth, height]).toEqual([hops[root][id], Math.max(...hops[root].filter(Number.isFinite))])
    if (id !== root) expect(outputs[neighbor(graph, id, parent)].depth).toBe(depth - 1)
    expect([new Set(heard).size, heard.length, highest]).toEqual([size, size, nodes.end - 1])
    expect([start, took]).toEqual([outputs[root].start, outputs[root].took])
    expect(start).toBeLessThanOrEqual(3 * height + 2)
    expect(took).toBeLessThanOrEqual(2 * (size + height))
  })
})

test.each([
  [2, 3],
  [3, 50],
  [Infinity, 4],
])("bounded paths of %d hops find the %d nearest source sets", async (hops, width) => {
  const graph = randomGraph(`${seed}${hops}`, 60, 25, 9)
  const { nodeCount, firstArc, head, weight } = graph
  const sourceOf = (id) => (id % 2 === 0 ? id % 20 : undefined)
  const { outputs } = await run(graph, function* (node) {
    const source = sourceOf(node.id)
    const own = source === undefined ? undefined : { source, marked: source === 6, distance: 0 }
    return yield* boundedPaths(node, yield* bfsTree(node), { own, hops, width })
  })
  const withinHops = (source) => {
    let distance = outputs.map((_, id) => (sourceOf(id) === source ? 0 : Infinity))
    for (let hop = 0; hop < Math.min(hops, nodeCount); hop++) {
      const before = distance
      const onward = (id) =>
        Array.from(
          head.subarray(firstArc[id], firstArc[id + 1]),
          (next, port) => before[next] + weight[firstArc[id] + port],
        )
      distance = before.map((known, id) => Math.min(known, ...onward(id)))
    }
    return distance
  }
  const exact = Array.from({ length: 10 }, (_, half) => ({ source: 2 * half, distance: withinHops(2 * half) }))
  outputs.forEach(({ list }, id) => {
    const nearest = exact
      .map(({ source, distance }) => ({ source, marked: source === 6, distance: distance[id] }))
      .filter(({ distance }) => distance < Infinity)
      .sort((a, b) => a.distance - b.distance || b.marked - a.marked || a.source - b.source)
    const end = Math.min(width, nearest.findIndex(({ marked }) => marked) + 1 || Infinity)
    expect(list).toMatchObject(nearest.slice(0, end))
  })
})
