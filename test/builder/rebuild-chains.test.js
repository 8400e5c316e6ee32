// Chains of random changes, each rebuilt from the one before. HOPWISE_TEST_SEED draws others.
import { expect, test } from "vitest"
import { randomStream } from "#base/random.js"
import { componentOf, portTo, reachableFrom } from "#graph/graph.js"
import { neighborNames } from "#graph/lasting.js"
import { nameOf } from "#graph/names.js"
import { storedEntries } from "#query/entries.js"
import { openStore } from "#query/tables.js"
import { readAddress } from "#schemes/parts/landmarks/router.js"
import { schemes } from "#schemes/registry.js"
import { placeOfKey } from "#tables/legend.js"
import { buildInline, rebuildInline } from "../support/builds.js"
import { changed } from "../support/changes.js"
import { expectConforms, openNetwork } from "../support/conformance.js"
import { allDistances, directedFamilies, families } from "../support/graphs.js"

const seed = process.env.HOPWISE_TEST_SEED ?? ""
const CAPS = { "thorup-zwick": (size) => 4 * Math.sqrt(size), cowen: (size) => Math.cbrt(size) ** 2 }

/** A landmark build by names: for each node its number, ports, address, and the next hop of each entry. */
function describeBuild({ dir }) {
  const store = openStore(dir)
  const { graph } = store
  const keys = store.landmarks()
  const name = (node) => nameOf(graph.names, node)
  const landmark = (node, key) => name(keys.node[placeOfKey(keys, componentOf(graph, node), key)])
  const nodes = new Map()
  for (let node = 0; node < graph.nodeCount; node++) {
    const ports = neighborNames(graph, node)
    const address = readAddress(store.address(node))
    const hops = (kind) =>
      new Map(
        [...storedEntries(store, node)]
          .filter((entry) => entry.kind === kind)
          .map((entry) => [kind === "cluster" ? name(entry.node) : landmark(node, entry.key), ports[entry.port]]),
      )
    const home = landmark(node, address.landmark)
    nodes.set(name(node), {
      node,
      number: address.node,
      ports,
      home,
      port: address.port,
      cluster: hops("cluster"),
      row: hops("landmark"),
    })
  }
  store.close()
  return { graph, nodes, landmarks: Array.from(keys.node, name) }
}

/** What `after` fails to keep of `before`, and where its clusters are not what they should be. */
function faults(before, after, cap) {
  const { graph, nodes, landmarks } = after
  const distances = allDistances(graph)
  const d = (from, to) => distances[nodes.get(from).node][nodes.get(to).node]
  const order = (to, a, b) => d(a, to) + d(to, a) - (d(b, to) + d(to, b)) || d(a, to) - d(b, to)
  const beginsShortest = (from, hop, to) => {
    const port = nodes.has(hop) ? portTo(graph, nodes.get(from).node, nodes.get(hop).node) : -1
    return port >= 0 && graph.weight[graph.firstArc[nodes.get(from).node] + port] + d(hop, to) === d(from, to)
  }
  const found = before.landmarks
    .filter((name) => nodes.has(name) && !landmarks.includes(name))
    .map((name) => `${name} is no landmark`)
  for (const [name, now] of nodes) {
    const { start, end } = reachableFrom(graph, now.node)
    const exits = now.ports.filter((other) => other !== "" && d(other, name) < Infinity)
    const members = [...nodes].filter(([other, { home }]) => other !== name && order(other, name, home) < 0)
    const expected = exits.length > 1 ? members.map(([other]) => other) : []
    if (`${[...now.cluster.keys()].sort()}` !== `${expected.sort()}`) found.push(`${name} has the wrong cluster`)
    if (now.cluster.size > cap(end - start)) found.push(`the cluster of ${name} is too large`)
    for (const [target, hop] of [...now.cluster, ...now.row]) {
      if (target !== name && !beginsShortest(name, hop, target)) found.push(`${name} takes a detour to ${target}`)
    }
    const was = before.nodes.get(name)
    if (!was) continue
    if (was.number !== now.number) found.push(`${name} has another number`)
    was.ports.forEach((other, port) => {
      if (other !== "" && now.ports[port] !== (now.ports.includes(other) ? other : ""))
        found.push(`port ${port} of ${name} has moved`)
    })
    for (const kind of ["cluster", "row"]) {
      for (const [target, hop] of now[kind]) {
        const old = was[kind].get(target)
        if (old !== undefined && old !== hop && beginsShortest(name, old, target))
          found.push(`${name} broke a tie to ${target}`)
      }
    }
    if (!nodes.has(was.home) || order(name, was.home, now.home) !== 0 || was.home === name) continue
    const oldHop = before.nodes.get(was.home).ports[was.port]
    if (now.home !== was.home || (now.port !== was.port && beginsShortest(was.home, oldHop, name)))
      found.push(`${name} was readdressed without need`)
  }
  return found
}

/** Sends every address of every earlier build from every node. `walk` throws on a loop or a vacant port. */
function expectOutdatedAddressesEnd({ nodes, walk }, addresses) {
  const astray = []
  for (const { name, address } of addresses.values()) {
    nodes.forEach((_, source) => {
      const { outcome, node } = walk(source, address)
      if (outcome === "Deliver" && nodes[node].name !== name) astray.push(`${name} to ${nodes[node].name}`)
    })
  }
  expect(astray).toEqual([])
}

const chains = [
  ...["grid with many ties", "hubs", "geometric", "several components", "huge weight ratios"].map((family) => [
    "thorup-zwick",
    family,
    families[family],
  ]),
  ...["random, with tied weights", "several components"].map((family) => ["cowen", family, families[family]]),
  ...["one-way ring", "many strong components", "partly one-way, with ties and zeros", "partly one-way hubs"].map(
    (family) => ["thorup-zwick", family, directedFamilies[family]],
  ),
]

test.each(chains)("%s lasts through 20 changes to: %s", async (scheme, family, make) => {
  const random = randomStream(seed, scheme, family)
  let graph = make(seed)
  let built = await buildInline(graph, { scheme, seed })
  let before = describeBuild(built)
  const addresses = new Map()
  const numbers = new Set()
  for (let step = 0; step < 20; step++) {
    for (const { name, address } of (await openNetwork(built)).nodes) addresses.set(`${address}`, { name, address })
    for (const { number } of before.nodes.values()) numbers.add(number)
    graph = changed(graph, random, before.landmarks)
    built = await rebuildInline(graph, built)
    await expectConforms(built)
    expectOutdatedAddressesEnd(await openNetwork(built), addresses)
    const after = describeBuild(built)
    expect(faults(before, after, CAPS[scheme]).slice(0, 5)).toEqual([])
    expect([...after.nodes].filter(([name, { number }]) => !before.nodes.has(name) && numbers.has(number))).toEqual([])
    before = after
  }
  expect((await rebuildInline(graph, built)).summary.changes).toMatchObject({ addresses: 0, tables: 0 })
})

test.each(schemes.filter(({ addressing }) => addressing === "name").map(({ id }) => id))(
  "%s keeps its ports",
  async (scheme) => {
    const random = randomStream(seed, scheme)
    const { nodes, edges } = families["weighted tree"](seed)
    const weighed = ([u, v, weight]) => [u, v, scheme === "hubs" ? 1 : weight]
    const rooted = (graph) => ({ ...graph, edges: [...graph.edges, ["0", "root", 1]].map(weighed) })
    let graph = rooted({ nodes, edges })
    const params = scheme === "arias-tree" ? { root: "root" } : {}
    let built = await buildInline(graph, { scheme, params })
    for (let step = 0; step < 4; step++) {
      const before = (await openNetwork(built)).nodes
      graph = rooted(changed(graph, random))
      built = await rebuildInline(graph, built)
      await expectConforms(built)
      const network = await openNetwork(built)
      expectOutdatedAddressesEnd(network, before)
      for (const { name, ports } of network.nodes) {
        const old = before.find((node) => node.name === name)?.ports.map((other) => before[other]?.name) ?? []
        const now = ports.map((other) => network.nodes[other]?.name)
        expect(now.map((other) => (other && old.includes(other) ? old.indexOf(other) : "new"))).toEqual(
          now.map((other, port) => (other && old.includes(other) ? port : "new")),
        )
      }
    }
    expect((await rebuildInline(graph, built)).summary.changes).toMatchObject({ addresses: 0, tables: 0 })
  },
)
