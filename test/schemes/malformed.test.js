// Whatever bytes a router or an oracle is given, it answers or throws a DamagedError. HOPWISE_TEST_SEED draws others.
import { expect, test } from "vitest"
import { randomBelow, randomStream } from "#base/random.js"
import { createRouter, DamagedError } from "#forward.js"
import { openStore } from "#query/tables.js"
import { schemes } from "#schemes/registry.js"
import { layoutOf } from "#schemes/routers.js"
import { decodeTable, encodeTable } from "#tables/envelope.js"
import { rebuildInline } from "../support/builds.js"
import { buildOrCountHops, openNetwork } from "../support/conformance.js"
import { randomEdges, upTo } from "../support/graphs.js"
import { mutate } from "../support/mutate.js"

const seed = process.env.HOPWISE_TEST_SEED ?? ""
const ROUNDS = Number(process.env.HOPWISE_TEST_ROUNDS ?? 250)
const LONGEST_HEADER = 1 << 16

const cases = [
  ...schemes.map((scheme) => [scheme.id, {}, scheme]),
  ["thorup-zwick", { k: 3 }, schemes[1]],
  ...["cowen", "arias-cover"].map((scheme) => [scheme, {}, { rebuilt: true }]),
]

/** Mostly the table's frame stays whole, so that the damage reaches the scheme's own reader. */
function mutateParts({ own, shared, ...rest }, random) {
  const part = randomBelow(random, 2 * shared.length + 1)
  if (random() < 0.05) return { ...rest, own, shared: shared.slice(1) }
  if (part >= shared.length) return { ...rest, own: mutate(own, random), shared }
  return { ...rest, own, shared: shared.with(part, mutate(shared[part], random)) }
}

function survives(work) {
  try {
    work()
    return 0
  } catch (error) {
    if (!(error instanceof DamagedError)) throw error
    return 1
  }
}

test.each(cases)("%s %j fails cleanly on malformed bytes", async (scheme, params, { distances, rebuilt }) => {
  const random = randomStream(seed, scheme)
  const graph = [...randomEdges(seed, 70, 40, upTo(20)), ["island", "shore", 1]]
  const fresh = await buildOrCountHops(graph, { scheme, params, distances: distances !== undefined })
  const built = rebuilt ? await rebuildInline(graph.slice(8), fresh) : fresh
  const { nodes, walk } = await openNetwork(built)
  const anyNode = () => randomBelow(random, nodes.length)

  // What routers are really given: an address at the source, and a header at every later node.
  const calls = []
  while (calls.length < ROUNDS) {
    const [source, { address }] = [anyNode(), nodes[anyNode()]]
    calls.push([source, "send", address])
    walk(source, address, (node, header) => calls.push([node, "forward", header]))
  }

  const expectStep = (table, method, input) => () => {
    const { _tag, port, header } = createRouter(table)[method](input)
    if (_tag === "Deliver" || _tag === "Unreachable") return
    const onPort = Number.isInteger(port) && port >= 0 && port < decodeTable(table).degree
    if (_tag !== "Forward" || !onPort || !(header.length < LONGEST_HEADER)) expect.fail(`${_tag} on port ${port}`)
  }
  let refused = 0
  for (const [node, method, input] of calls) {
    const { bytes } = nodes[node]
    const table = decodeTable(bytes)
    const layout = layoutOf(table)
    const changed = mutate(input, random)
    const other = { table: mutateParts(table, random), address: mutate(nodes[node].address, random) }
    refused +=
      survives(expectStep(bytes, method, changed)) +
      survives(expectStep(nodes[anyNode()].bytes, method, input)) +
      survives(expectStep(mutate(bytes, random), method, input)) +
      survives(expectStep(encodeTable(other.table), method, input)) +
      survives(() => layout.phase?.(changed)) +
      survives(() => layout.describeAddress?.(other.address)) +
      survives(() => layout.handshake?.({ table, address: nodes[node].address }, other, input)) +
      survives(() => layout.handshake?.(other, { table, address: nodes[node].address }, changed)) +
      survives(() => {
        // A run of a few bytes may stand for any number of entries, so they must come one at a time.
        let listed = 0
        for (const _ of layout.entries(other.table)) if (++listed > 500) break
      })
  }
  expect(refused).toBeGreaterThan(ROUNDS / 2)

  if (!distances) return
  const store = openStore(built.dir)
  const oracle = distances.oracle(built.manifest.params)
  for (let round = 0; round < ROUNDS; round++) {
    const sketches = [mutateParts(store.sketches.node(anyNode()), random), store.sketches.node(anyNode())]
    survives(() => oracle.estimate(...(round % 2 ? sketches : sketches.reverse()).map((each) => oracle.open(each))))
  }
  store.close()
})
