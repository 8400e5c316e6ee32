import { describe, expect, test } from "vitest"
import { randomBelow, randomStream } from "#base/random.js"
import { createRouter } from "#forward.js"
import { toUserUnits } from "#graph/graph.js"
import { Search } from "#metric/search/dijkstra.js"
import { openTables } from "#promises.js"
import { Network } from "#query/network.js"
import { openStore } from "#query/tables.js"
import { readCourse, writeCourse } from "#schemes/parts/levels/course.js"
import { agreedCourse } from "#schemes/parts/levels/handshake.js"
import { LevelTable } from "#schemes/parts/levels/level-table.js"
import { layoutOf } from "#schemes/routers.js"
import { ByteReader, ByteWriter } from "#tables/codecs/bytes.js"
import { decodeTable } from "#tables/envelope.js"
import { buildInline } from "../support/builds.js"
import { describeConformance, openNetwork } from "../support/conformance.js"
import { allDistances, families, gridEdges, randomGraph } from "../support/graphs.js"

const seed = process.env.HOPWISE_TEST_SEED ?? ""
const build = (graph, k, settings) => buildInline(graph, { scheme: "thorup-zwick", params: { k }, seed, ...settings })

describeConformance("thorup-zwick", { k: 3 })
describeConformance("thorup-zwick", { k: 4 }, { only: ["cycle", "hubs", "geometric", "several components"] })
describeConformance("thorup-zwick", { k: 16 }, { only: ["one node", "grid with many ties"] })

const graphs = {
  ...Object.fromEntries(["huge weight ratios", "several components"].map((name) => [name, families[name](seed)])),
  sparse: randomGraph(seed, 90, 30, 5),
}

describe.each([2, 3, 4, 5])("with k = %i", (k) => {
  test.each(Object.keys(graphs))("handshakes and distances are within 2k−1 on %s", async (name) => {
    const built = await build(graphs[name], k, { distances: true })
    const { nodes } = await openNetwork(built)
    const tables = await openTables(built.dir)
    const network = new Network(openStore(built.dir))
    const faults = []
    allDistances(built.graph).forEach((row, source) => {
      row.forEach((distance, target) => {
        const [from, to] = [nodes[source].name, nodes[target].name]
        const [estimate, header] = [tables.distance(from, to), tables.handshake(from, to)]
        if (distance === Infinity) {
          if (estimate !== null || header !== null) faults.push(`${from} reaches ${to}`)
          return
        }
        const [least, most] = [distance, (2 * k - 1) * distance].map((length) => toUserUnits(built.graph, length))
        if (!(estimate >= least && estimate <= most) || estimate !== tables.distance(to, from)) {
          faults.push(`${from} to ${to}: estimate ${estimate} for ${least}`)
        }
        const { outcome, node, length } = network.sendWithHeader(source, header)
        if (outcome !== "Deliver" || node !== target || length > (2 * k - 1) * distance) {
          faults.push(`${from} to ${to}: ${outcome} after ${length} for ${distance}`)
        }
      })
    })
    tables.close()
    network.store.close()
    expect(faults.slice(0, 5)).toEqual([])
  })
})

test.each([3, 4])("with k = %i, agreed courses of one leg or a turn are within 2k−1", async (k) => {
  const edges = gridEdges(60, 20).map(([u, v]) => [u, v, 10 + ((u * v) % 7)])
  const built = await build(edges, k, { seed: "turns" })
  const { nodes, walk } = await openNetwork(built)
  const tables = nodes.map(({ bytes, ports }) => new LevelTable(new ByteReader(decodeTable(bytes).own), ports.length))
  const search = new Search(built.graph)
  const kinds = new Set()
  const broken = []
  for (let source = 0; source < nodes.length; source += 7) {
    // Turns are for near pairs.
    for (const target of search.run(source, { radius: 80 }).nodes()) {
      const course = agreedCourse(
        tables[source],
        readCourse(new ByteReader(nodes[target].address)),
        () => tables[target],
      )
      kinds.add(course.turn ? "turn" : course.legs.length)
      const { node, length } = walk(source, writeCourse(new ByteWriter(), course).toBytes())
      if (node !== target || length > (2 * k - 1) * search.distance[target]) broken.push([source, target])
    }
  }
  expect(broken).toEqual([])
  expect(kinds).toEqual(new Set([0, 1, "turn"]))
})

test("a node that is near to too many becomes a landmark", async () => {
  // A binary tree whose edges grow with depth, so that the nodes at the top are near to nearly all.
  const edges = Array.from({ length: 1500 }, (_, at) => [at + 1, at >> 1, 3 ** Math.floor(Math.log2(at + 2))])
  const { manifest, dir, stages } = await build(edges, 3, { seed: "rounds" })
  expect(stages.map(({ stage }) => stage)).toContain("near nodes, round 2")
  const store = openStore(dir)
  const nearSizes = Array.from({ length: manifest.nodes }, (_, node) => store.table(node)).map(
    (table) => [...layoutOf(table).entries(table)].filter(({ kind }) => kind === "near").length,
  )
  store.close()
  expect(Math.max(...nearSizes)).toBeLessThanOrEqual(12 * Math.cbrt(manifest.nodes))
})

test("damaged tables and headers end in a step or a DamagedError", async () => {
  const built = await build(families.geometric(seed), 3)
  const { nodes } = await openNetwork(built)
  const tables = await openTables(built.dir)
  const random = randomStream("damage", seed)
  const any = () => nodes[randomBelow(random, nodes.length)]
  const damaged = (bytes) => bytes.with(randomBelow(random, bytes.length), randomBelow(random, 256))
  const outcomes = new Set()
  for (let trial = 0; trial < 3000; trial++) {
    const from = any()
    const header = tables.handshake(from.name, any().name)
    try {
      const router = createRouter(trial % 2 ? damaged(from.bytes) : from.bytes)
      outcomes.add(router.forward(trial % 2 ? header : damaged(header))._tag)
    } catch (error) {
      outcomes.add(error._tag ?? error)
    }
  }
  tables.close()
  expect(outcomes).toEqual(new Set(["Forward", "Deliver", "Unreachable", "DamagedError"]))
})
