// What every scheme must do, checked through the stored bytes and the public entry points alone.
import { describe, expect, test } from "vitest"
import { createRouter } from "#forward.js"
import { portTo } from "#graph/graph.js"
import { nameOf } from "#graph/names.js"
import { openTables } from "#promises.js"
import { dimensionsOf } from "#schemes/bounds.js"
import { findScheme } from "#schemes/registry.js"
import { layoutOf } from "#schemes/routers.js"
import { decodeTable } from "#tables/envelope.js"
import { buildInline } from "./builds.js"
import { allDistances, directedFamilies, families } from "./graphs.js"

const utf8 = (text) => new TextEncoder().encode(text)

/** Opens a build's routers. `walk(source, address, onHop?)` gives { outcome, node, length, header }, by node number. */
export async function openNetwork({ dir, graph }) {
  const tables = await openTables(dir)
  const names = Array.from({ length: graph.nodeCount }, (_, node) => nameOf(graph.names, node))
  const numbers = new Map(names.map((name, node) => [name, node]))
  const nodes = names.map((name) => ({
    name,
    bytes: tables.table(name),
    address: tables.address(name),
    bound: tables.stretchBound(name),
    ports: tables.neighbors(name).map((other) => numbers.get(other)),
    router: createRouter(tables.table(name)),
  }))
  tables.close()
  function walk(source, address, onHop) {
    let node = source
    let length = 0
    let header = address
    let step = nodes[node].router.send(address)
    for (let hops = 0; step._tag === "Forward"; hops++) {
      if (hops > 1000 + 50 * nodes.length) throw new Error(`a packet from ${names[source]} loops`)
      const next = nodes[node].ports[step.port]
      if (portTo(graph, node, next) < 0) throw new Error(`a packet from ${names[source]} goes against an arc`)
      length += graph.weight[graph.firstArc[node] + portTo(graph, node, next)]
      node = next
      header = step.header
      onHop?.(node, header)
      step = nodes[node].router.forward(header)
    }
    return { outcome: step._tag, node, length, header }
  }
  return { nodes, walk, info: tables.info }
}

/** Sends a packet between all pairs of a finished build. Resolves to the worst stretch. */
export async function expectConforms(built) {
  const { nodes, walk, info } = await openNetwork(built)
  const distances = allDistances(built.graph)
  const faults = []
  let worst = 1
  let headerBytes = 0
  const measure = (_, header) => {
    headerBytes = Math.max(headerBytes, header.length)
  }
  nodes.forEach((to, target) => {
    const address = to.address.slice()
    nodes.forEach((from, source) => {
      const { outcome, node, length } = walk(source, address, measure)
      const distance = distances[source][target]
      const back = distances[target][source]
      // Where both directions are equal, this is the bound times the distance.
      const allowed = distance + ((from.bound - 1) / 2) * (distance + back)
      const pair = `${from.name} to ${to.name}`
      if (distance + back === Infinity) {
        if (outcome !== "Unreachable") faults.push(`${pair}: ${outcome}, but there is no round trip`)
      } else if (outcome !== "Deliver" || node !== target) faults.push(`${pair}: ${outcome} at ${nodes[node].name}`)
      else if (distance === 0 ? length > 0 : length > allowed * (1 + 1e-12)) {
        faults.push(`${pair}: stretch ${length / distance}, promised ${allowed / distance}`)
      } else if (distance > 0) worst = Math.max(worst, length / distance)
    })
    if (Buffer.compare(address, to.address) !== 0) faults.push(`a router changed the address of ${to.name}`)
    if (info.addressing !== "name") return
    if (Buffer.compare(address, utf8(to.name)) !== 0) faults.push(`the address of ${to.name} is not its name`)
    if (walk(target, utf8(`no ${to.name}`)).outcome !== "Unreachable")
      faults.push(`${to.name} delivers an unknown name`)
  })
  expect(faults.slice(0, 5)).toEqual([])

  // The sizes that the build reports are those of the stored bytes.
  const mean = (values) => values.reduce((a, b) => a + b, 0) / values.length
  const entries = nodes
    .map(({ bytes }) => decodeTable(bytes))
    .map((table) => [...layoutOf(table).entries(table)].length)
  expect(Math.max(...entries)).toBe(info.entries.max)
  expect(mean(entries)).toBeCloseTo(info.entries.mean, 2)
  expect(mean(nodes.map(({ bytes }) => bytes.length))).toBeCloseTo(info.bytes.mean, 2)
  expectWithinBound({ graph: built.graph, manifest: info }, headerBytes)
  return worst
}

/** Holds a build's largest table, and the largest header that was seen, to what its scheme states. */
export function expectWithinBound({ graph, manifest: { scheme, params, entries } }, headerBytes = 0) {
  const bound = findScheme(scheme).sizeBound(params, dimensionsOf(graph))
  expect(entries.max, "the largest table").toBeLessThanOrEqual(bound.entries ?? Infinity)
  expect(headerBytes, "the largest header").toBeLessThanOrEqual(bound.headerBytes ?? Infinity)
}

/** A scheme that counts hops says so by refusing weights and pointing to --unweighted. */
export async function buildOrCountHops(input, settings) {
  try {
    return await buildInline(input, settings)
  } catch (error) {
    if (error._tag !== "UsageError" || !error.remedy?.includes("--unweighted")) throw error
    return buildInline(input, { ...settings, unweighted: true })
  }
}

/** The suite for one scheme. `only` names the families to try; HOPWISE_TEST_SEED draws other graphs. */
export function describeConformance(scheme, params = {}, { only = Object.keys(families), ...settings } = {}) {
  const seed = `${process.env.HOPWISE_TEST_SEED ?? ""}${JSON.stringify(params)}`
  describe(`${scheme} ${JSON.stringify(params)} conforms`, () => {
    test.each(only)("on %s", async (family) => {
      await expectConforms(await buildOrCountHops(families[family](seed), { scheme, params, seed, ...settings }))
    })
  })
}

/** The same for a scheme that takes one-way links: on the directed families, and on the others with each edge two arcs. */
export function describeDirectedConformance(scheme, params) {
  const seed = process.env.HOPWISE_TEST_SEED ?? ""
  const bothWays = (make) => (seed) => {
    const { nodes, edges } = make(seed)
    return { nodes, edges: [...edges, ...edges.map(([u, v, ...weight]) => [v, u, ...weight])], directed: true }
  }
  const all = [
    ...Object.entries(directedFamilies),
    ...Object.entries(families).map(([name, make]) => [name, bothWays(make)]),
  ]
  describe(`${scheme} conforms with --directed`, () => {
    test.each(all)("on %s", async (_, make) => {
      const built = await buildInline(make(seed), { scheme, params, seed })
      expect(built.manifest.directed).toBe(true)
      await expectConforms(built)
    })
  })
}
