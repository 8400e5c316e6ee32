import { describe, expect, test } from "vitest"
import { randomBelow, randomStream } from "#base/random.js"
import { createRouter } from "#forward.js"
import { openTables, verify } from "#promises.js"
import { Network } from "#query/network.js"
import { openStore } from "#query/tables.js"
import * as a from "#schemes/arias/abc/a.js"
import * as b from "#schemes/arias/abc/b.js"
import * as c from "#schemes/arias/abc/c.js"
import * as prefix from "#schemes/arias/prefix/stages.js"
import * as covers from "#schemes/arias/trees/covers.js"
import * as tree from "#schemes/arias/trees/single-source.js"
import { findScheme } from "#schemes/registry.js"
import { layoutOf } from "#schemes/routers.js"
import { ByteReader } from "#tables/codecs/bytes.js"
import { decodeTable } from "#tables/envelope.js"
import { buildInline } from "../support/builds.js"
import { describeConformance, expectConforms, openNetwork } from "../support/conformance.js"
import { allDistances, families, gridEdges, randomEdges, upTo } from "../support/graphs.js"

const seed = process.env.HOPWISE_TEST_SEED ?? ""

const plans = {
  "arias-tree": ({ root }, options) => tree.plan(root, options),
  "arias-a": (_, options) => a.plan(options),
  "arias-b": (_, options) => b.plan(options),
  "arias-c": (_, options) => c.plan(options),
  "arias-prefix": ({ k }, options) => prefix.plan(k, options),
  "arias-cover": ({ k }, options) => covers.plan(k, options),
}

const host = (number) => `router-${number}.東京.backbone.example.net`
const hosts = randomEdges(seed, 80, 20, upTo(30)).map(([u, v, weight]) => [host(u), host(v), weight])

describeConformance("arias-prefix", { k: 2 }, { only: ["cycle", "several components"] })
describeConformance("arias-prefix", { k: 5 }, { only: ["geometric"] })
describeConformance("arias-cover", { k: 2 }, { only: ["cycle", "geometric", "huge weight ratios"] })
describeConformance("arias-cover", { k: 5 }, { only: ["geometric"] })

describe.each(Object.keys(plans))("%s", (scheme) => {
  const build = () => buildInline(hosts, { scheme, seed })

  test.each([
    [0, "several components"],
    [2, "random, with tied weights"],
  ])("conforms with a hash of %i bits on %s", async (hashBits, family) => {
    const planOf = async ({ params }) => plans[scheme](params, { hashBits })
    const built = await buildInline(families[family](seed), { scheme, seed, planOf })
    const { nodes } = await openNetwork(built)
    const { own } = decodeTable(nodes[0].bytes)
    expect(own[own.findIndex((byte) => byte < 0x80) + 1]).toBe(hashBits)
    await expectConforms(built)
  })

  test("later packets skip the look-up, and keep the handshake's promise", async () => {
    const built = await build()
    const { nodes } = await openNetwork(built)
    const tables = await openTables(built.dir)
    const network = new Network(openStore(built.dir))
    const { phase } = layoutOf(decodeTable(nodes[0].bytes))
    const promise = findScheme(scheme).handshakeStretch?.(built.manifest.params)
    const phases = new Set()
    const faults = allDistances(built.graph).flatMap((row, source) =>
      nodes.flatMap(({ name }, target) => {
        if ((source + target) % 3 > 0) return []
        const header = tables.handshake(nodes[source].name, name)
        const trip = network.sendWithHeader(source, header, (_, carried) => phases.add(phase(carried)))
        const bound = source === target ? 0 : (promise ?? nodes[source].bound) * row[target]
        return trip.outcome === "Deliver" && trip.node === target && trip.length <= bound ? [] : [[source, target]]
      }),
    )
    tables.close()
    network.store.close()
    expect(faults).toEqual([])
    expect([...phases].join()).not.toMatch(/dictionary|root/)
  })

  test("no table comes near a list of all names", async () => {
    const { nodes } = await openNetwork(await build())
    const named = nodes.map(({ bytes }) => {
      const table = decodeTable(bytes)
      return new Set(
        Array.from(layoutOf(table).entries(table), ({ key }) => key).filter((key) => typeof key === "string"),
      )
    })
    expect(Math.max(...named.map(({ size }) => size))).toBeLessThan(0.6 * nodes.length)
    expect(nodes.filter(({ name }) => !named.some((names) => names.has(name))).length).toBeLessThanOrEqual(1)
  })

  test("an unknown name is turned away after a short trip", async () => {
    const built = await build()
    const { nodes, walk, info } = await openNetwork(built)
    const diameter = Math.max(...allDistances(built.graph).map((row) => Math.max(...row)))
    for (const name of [
      new Uint8Array(0),
      Uint8Array.of(0xff),
      nodes[0].address.subarray(0, -1),
      new Uint8Array(900),
    ]) {
      const trips = nodes.map((_, source) => walk(source, name))
      expect(new Set(trips.map(({ outcome }) => outcome))).toEqual(new Set(["Unreachable"]))
      expect(Math.max(...trips.map(({ length }) => length))).toBeLessThanOrEqual(info.stretchBound * diameter)
    }
  })

  test("damaged tables and headers end in a step or a DamagedError", async () => {
    const { nodes, walk } = await openNetwork(await build())
    const random = randomStream("damage", seed)
    const any = (items) => items[randomBelow(random, items.length)]
    const damaged = (bytes) => bytes.with(randomBelow(random, bytes.length), randomBelow(random, 256))
    const hops = []
    for (let source = 0; source < nodes.length; source++) {
      walk(source, any(nodes).address, (node, header) => hops.push([nodes[node], header]))
    }
    const errors = new Set()
    for (let trial = 0; trial < 1500; trial++) {
      const [{ bytes, router }, header] = any(hops)
      try {
        if (trial % 3 === 0) router.forward(damaged(header))
        else if (trial % 3 === 1) createRouter(damaged(bytes)).forward(header)
        else createRouter(damaged(bytes)).send(any(nodes).address)
      } catch (error) {
        errors.add(error._tag ?? error)
      }
    }
    expect([...errors]).toEqual(["DamagedError"])
  })
})

test.each([
  ["arias-tree", "to the root, to the dictionary, along the tree"],
  ["arias-a", "to the dictionary, to the landmark, down the tree, by a shortest path"],
  ["arias-b", "to the dictionary, to the landmark, down the tree"],
  ["arias-prefix", "to the dictionary, to the next dictionary, to the destination, by a shortest path"],
  ["arias-cover", "to the root, to the dictionary, back to the source, to the root"],
])("a route of %s names its phases", async (scheme, expected) => {
  const tables = await openTables((await buildInline(gridEdges(45, 3), { scheme })).dir)
  const stories = [...tables.nodes()].map((from) =>
    tables
      .route(from, "44")
      .phases.map(({ phase }) => phase)
      .join(", "),
  )
  tables.close()
  expect(stories).toContainEqual(expect.stringContaining(expected))
})

test("after a handshake of arias-a, packets use the label that the first one learnt", async () => {
  const tables = await openTables((await buildInline(gridEdges(45, 3), { scheme: "arias-a" })).dir)
  const landmarkOf = ({ phases }) => phases.find(({ phase }) => phase === "down the tree")?.from
  const routes = [...tables.nodes()].map((from) => tables.route(from, "44", { handshake: true }))
  tables.close()
  const pairs = routes.map((first) => [first, first.handshake].map(landmarkOf)).filter((both) => both.every(Boolean))
  expect(new Set(pairs.map(([first]) => first)).size).toBeGreaterThan(1)
  expect(pairs.filter(([first, later]) => first !== later)).toEqual([])
})

describe("the root of arias-tree", () => {
  const edges = [
    ...gridEdges(12, 12),
    ...["a", "b", "c", "d", "e"].map((leaf) => ["007", leaf]),
    ["007", 5],
    ["x", "y"],
  ]
  const build = (params) => buildInline(edges, { scheme: "arias-tree", params })

  test("is by default the node of highest degree, and has the only promise", async () => {
    const built = await build({})
    const { nodes, info } = await openNetwork(built)
    expect(info.params).toEqual({ root: "007" })
    expect(nodes.filter(({ bound }) => bound < Infinity)).toMatchObject([{ name: "007", bound: 3 }])
    const { ok, pairs, delivered, stretch, histogram } = await verify(built.dir, { pairs: 200, workers: 1 })
    expect({ ok, pairs, delivered }).toEqual({ ok: true, pairs: 200, delivered: 200 })
    expect(stretch.max).toBeLessThanOrEqual(3)
    expect(histogram.reduce((total, [, count]) => total + count, 0)).toBeGreaterThanOrEqual(50)
  })

  test("may lie in a small component", async () => {
    const tables = await openTables((await build({ root: "y" })).dir)
    expect(tables.route("y", "x")).toMatchObject({ stretch: 1, stretchBound: 3 })
    expect(tables.route("a", "143")).toMatchObject({ outcome: "Deliver", stretchBound: null })
    tables.close()
  })

  test("must exist", () =>
    expect(build({ root: "07" })).rejects.toMatchObject({
      _tag: "UsageError",
      message: expect.stringContaining('"07"'),
    }))
})

test("a holder of arias-a offers a way that is no longer than that through the landmark of whoever asks", async () => {
  const built = await buildInline(randomEdges(seed, 150, 25, upTo(1_000_000)), { scheme: "arias-a", seed })
  const { nodes, walk } = await openNetwork(built)
  const distances = allDistances(built.graph)
  const store = openStore(built.dir)
  const landmarks = [...store.landmarks().node]
  const { phase } = layoutOf(store.table(0))
  store.close()
  const faults = nodes.flatMap(({ ports }, source) => {
    const own = landmarks.reduce((best, each) => (distances[source][each] < distances[source][best] ? each : best))
    return nodes.flatMap(({ address }, target) => {
      let holder = source
      const { length } = walk(source, address, (node, header) => {
        if (phase(header) === "to the dictionary") holder = node
      })
      const allowed = distances[source][holder] + distances[holder][own] + distances[own][target]
      return ports.length > 1 && length > allowed ? [[source, target]] : []
    })
  })
  expect(faults).toEqual([])
})

test("arias-cover finds a name at the first level that reaches it, with each try within its level's radius", async () => {
  const built = await buildInline(gridEdges(160, 1), { scheme: "arias-cover", params: { k: 2 } })
  const { nodes, walk } = await openNetwork(built)
  const faults = nodes.flatMap(({ name: from }, source) =>
    nodes.flatMap(({ name, address }) => {
      if (name === from) return []
      const { length, header } = walk(source, address)
      const level = new ByteReader(header, 2 + address.length).varint() % 64
      // Each try takes at most 2k(2k−1) = 12 radii.
      return 2 ** level < 2 * Math.abs(name - from) && length <= 12 * (2 ** (level + 1) - 1) ? [] : [[from, name]]
    }),
  )
  expect(faults).toEqual([])
})
