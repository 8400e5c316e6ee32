import { describe, expect, test } from "vitest"
import { NONE } from "#base/arrays.js"
import { randomStream, shuffle } from "#base/random.js"
import { degree, neighbor } from "#graph/graph.js"
import { Search } from "#metric/search/dijkstra.js"
import { descentTo, heavyPathLabel, heavyPathRecord, heavyPort } from "#metric/trees/heavy-paths.js"
import { TreeIntervals } from "#metric/trees/intervals.js"
import { Tree } from "#metric/trees/tree.js"
import { descend, readDescent, writeDescent } from "#schemes/parts/trees/descents.js"
import * as heavy from "#schemes/parts/trees/heavy-paths.js"
import * as intervals from "#schemes/parts/trees/intervals.js"
import { ARRIVED } from "#schemes/parts/trees/step.js"
import { ByteReader, ByteWriter } from "#tables/codecs/bytes.js"
import { familyGraphs, toGraph } from "../../support/graphs.js"

const range = (count) => Array.from({ length: count }, (_, index) => index)

/** A value after a trip through its codec. */
function stored(write, read) {
  const out = new ByteWriter()
  write(out)
  const reader = new ByteReader(out.toBytes())
  const value = read(reader)
  reader.end()
  return value
}

const storedRecord = (tree, at, record, write, read) => {
  const ports = degree(tree.graph, tree.node[at])
  return stored(
    (out) => write(out, ports, record),
    (reader) => read(reader, ports),
  )
}

const intervalRecord = (labelling) => (at) =>
  storedRecord(labelling.tree, at, labelling.record(at), intervals.writeIntervalRecord, intervals.readIntervalRecord)

function shortLabels(tree, mostChildren) {
  const labelling = new TreeIntervals(tree).spareHubs(mostChildren)
  return {
    record: intervalRecord(labelling),
    label: (at) => stored((out) => intervals.writeShortLabel(out, labelling.shortLabel(at)), intervals.readShortLabel),
    step: intervals.shortLabelStep,
  }
}

const kinds = {
  intervals: (tree) => ({
    record: intervalRecord(new TreeIntervals(tree).listAll()),
    label: (at) => tree.number[at],
    step: intervals.intervalStep,
  }),
  "heavy paths": (tree) => ({
    record: (at) =>
      storedRecord(tree, at, heavyPathRecord(tree, at), heavy.writeHeavyPathRecord, heavy.readHeavyPathRecord),
    label: (at) => stored((out) => heavy.writeHeavyPathLabel(out, heavyPathLabel(tree, at)), heavy.readHeavyPathLabel),
    step: heavy.heavyPathStep,
  }),
  "short labels": (tree) => shortLabels(tree),
  "short labels with many hubs": (tree) => shortLabels(tree, 1),
}

/** The indexes that a packet visits. */
function walk(tree, from, step) {
  const path = [from]
  for (let port = step(from); port !== ARRIVED && path.length <= tree.count; port = step(path.at(-1))) {
    path.push(tree.indexOf(neighbor(tree.graph, tree.node[path.at(-1)], port)))
  }
  return path
}

function toRoot(tree, from) {
  const path = []
  for (let at = from; at !== NONE; at = tree.parent[at]) path.push(at)
  return path
}

/** Undefined between two trees of a forest. */
function treePath(tree, from, to) {
  const [up, down] = [toRoot(tree, from), toRoot(tree, to)]
  const turn = up.findIndex((at) => down.includes(at))
  return turn < 0 ? undefined : [...up.slice(0, turn), ...down.slice(0, down.indexOf(up[turn]) + 1).reverse()]
}

/** One Tree, loaded with a spanning tree, a forest, and the same forest from shuffled ports. */
function* trees(graph) {
  const [search, tree] = [new Search(graph), new Tree(graph)]
  yield tree.ofSearch(search.run(graph.nodeCount >> 1))
  yield tree.ofSearch(search.run([0, graph.nodeCount - 1]))
  const nodes = shuffle(search.nodes().slice(), randomStream("trees"))
  tree.ofPorts(
    nodes,
    nodes.map((node) => search.portToOrigin[node]),
  )
  const parents = nodes.map((node) => tree.node[tree.parent[tree.indexOf(node)]] ?? NONE)
  expect(parents).toEqual(nodes.map((node) => search.parent(node)))
  yield tree
}

describe.each(familyGraphs())("on %s", (_, graph) => {
  test.each(Object.keys(kinds))("%s follow the tree's path between all pairs", (kind) => {
    for (const tree of trees(graph)) {
      const { record, label, step } = kinds[kind](tree)
      const records = range(tree.count).map(record)
      const wrong = range(tree.count).flatMap((to) => {
        const carried = label(to)
        return range(tree.count).filter((from) => {
          const path = treePath(tree, from, to)
          return path && String(walk(tree, from, (at) => step(records[at], carried))) !== String(path)
        })
      })
      expect(wrong).toEqual([])
    }
  })

  test("a descent leads from the root to its node", () => {
    for (const tree of trees(graph)) {
      for (const to of range(tree.count)) {
        const path = toRoot(tree, to).reverse()
        const steps = stored((out) => writeDescent(out, descentTo(tree, to)), readDescent)
        expect(walk(tree, path[0], (at) => descend(steps, heavyPort(tree, at)))).toEqual(path)
      }
    }
  })

  test("labels have at most log n ports, and records for short labels at most √n children", () => {
    for (const tree of trees(graph)) {
      const labelling = new TreeIntervals(tree).spareHubs()
      const most = (count) => Math.max(...range(tree.count).map(count))
      expect(most((at) => heavyPathLabel(tree, at).lightPorts.length)).toBeLessThanOrEqual(Math.log2(tree.count))
      expect(most((at) => labelling.record(at).children.length)).toBeLessThanOrEqual(Math.sqrt(tree.count))
    }
  })
})

test("a tree 30,000 deep needs no stack", () => {
  const graph = toGraph(range(30_000).map((node) => [node, node + 1]))
  const search = new Search(graph).run(range(graph.nodeCount).find((node) => degree(graph, node) === 1))
  const nodes = search.nodes().slice().reverse()
  const tree = new Tree(graph).ofPorts(
    nodes,
    nodes.map((node) => search.portToOrigin[node]),
  )
  expect(descentTo(tree, tree.indexOf(nodes[0]))).toEqual([30_000])
  expect(new TreeIntervals(tree).listAll().record(0).children).toEqual([{ number: 1, size: 30_000, port: 0 }])
})

test("ports that lead round in a circle are refused", () => {
  expect(() => new Tree(toGraph([["a", "b"]])).ofPorts([0, 1], [0, 0])).toThrow("no root")
})
