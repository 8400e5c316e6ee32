import { join } from "node:path"
import * as Effect from "effect/Effect"
import { expect, test } from "vitest"
import { simulateTables } from "#congest/simulate-tables.js"
import { verify } from "#promises.js"
import { buildInline } from "../support/builds.js"
import { openNetwork } from "../support/conformance.js"
import { families, gridEdges, toGraph } from "../support/graphs.js"
import { lineOfAllScales } from "../support/lines.js"
import { scratch } from "../support/scratch.js"

const scheme = "gupta-maggs-zhou"
const seed = process.env.HOPWISE_TEST_SEED ?? "gupta"
const paper = { constants: "paper", tau: 1, dimension: 1 }

async function simulated(graph, params) {
  const out = join(scratch(), "tables")
  const summary = await Effect.runPromise(
    simulateTables(Effect.succeed({ graph }), { algorithm: scheme, params, seed, out }),
  )
  return { dir: out, graph, summary }
}

test.each([
  ["one node", families["one node"](), {}],
  ["a long grid, full of ties", gridEdges(30, 3), { tau: 1 }],
  ["a geometric graph", families.geometric(seed), {}],
  ["several components", families["several components"](seed), { tau: 1 }],
  ["a line of all scales, with the paper's constants", lineOfAllScales(seed, 64), paper],
  ["a path of three, with 160 hierarchies", gridEdges(3, 1), { ...paper, dimension: 32 }],
])("on %s, the nodes reach the batch build's path lengths and tables", async (_, given, params) => {
  const graph = toGraph(given)
  const networks = [await simulated(graph, params), await buildInline(graph, { scheme, params, seed })]
  const [learned, batch] = await Promise.all(networks.map(openNetwork))
  const lengths = ({ nodes, walk }) =>
    nodes.map((_, source) => nodes.map(({ address }) => walk(source, address).length).join())
  const bytes = ({ nodes }) => nodes.map((node) => `${node.bytes} ${node.address}`)
  expect(lengths(learned)).toEqual(lengths(batch))
  expect(bytes(learned)).toEqual(bytes(batch))
})

test("its tables pass verify, and each entry cost a message of the allowed size", async () => {
  const graph = toGraph(gridEdges(20, 3))
  const { dir, summary } = await simulated(graph, {})
  expect(await verify(dir, { pairs: 500, workers: 1 })).toMatchObject({ ok: true })
  expect(summary.maxMessageBits).toBeLessThanOrEqual(summary.bitsPerEdge)
  expect(summary.messages).toBeGreaterThan(graph.nodeCount * summary.tables.entries.mean)
  expect(summary.rounds).toBeGreaterThan(20)
})
