// Counts the rounds of the distributed constructions on graphs of small hop diameter whose shortest paths have many hops.
//   node bench/rounds.js [--family wheel] [--nodes 256,1024,4096] [--seed text] [--json] [<algorithm>[:key=value,...]...]
//   node bench/rounds.js --family tree lenzen-patt-shamir:k=3 bellman-ford
// Rounds and messages are counted, not timed, so they are the same on every machine.
import { parseArgs } from "node:util"
import * as Effect from "effect/Effect"
import { number } from "#base/format.js"
import { randomBelow, randomStream } from "#base/random.js"
import { columns } from "#cli/terminal/output.js"
import { simulateTables } from "#congest/simulate-tables.js"
import { graphFromEdges } from "#formats/from-memory.js"

const { values: options, positionals } = parseArgs({
  allowPositionals: true,
  options: {
    family: { type: "string", default: "wheel" },
    nodes: { type: "string", default: "256,1024,4096" },
    seed: { type: "string", default: "rounds" },
    json: { type: "boolean" },
  },
})

const HEAVIEST = 10
const range = (count) => Array.from({ length: count }, (_, index) => index)

/** Each family has light edges, and shortcuts that are heavier than any path of those. */
const families = {
  /** A ring and a hub: the hop diameter is 2, and shortest paths have up to n/2 hops. */
  wheel: (nodes) => ({
    light: range(nodes - 1).map((node) => [node, (node + 1) % (nodes - 1)]),
    shortcuts: range(nodes - 1).map((node) => [node, nodes - 1]),
  }),
  /** A path with a binary tree across it: no degree is above 5, the hop diameter is under 2 log n, and paths have up to n hops. */
  tree: (nodes) => ({
    light: range(nodes - 1).map((node) => [node, node + 1]),
    shortcuts: range(nodes - 2).map((node) => [node + 2, (node + 1) >> 1]),
  }),
}

function graphOf(nodes) {
  const random = randomStream(options.seed, nodes)
  const { light, shortcuts } = families[options.family](nodes)
  return graphFromEdges([
    ...light.map((ends) => [...ends, 1 + randomBelow(random, HEAVIEST)]),
    ...shortcuts.map((ends) => [...ends, HEAVIEST * nodes]),
  ]).graph
}

if (!Object.hasOwn(families, options.family)) {
  console.error(`Choose a --family from ${Object.keys(families).join(", ")}.`)
  process.exit(2)
}

const results = []
for (const nodes of options.nodes.split(",").map(Number)) {
  const graph = Effect.succeed({ graph: graphOf(nodes) })
  for (const choice of positionals.length > 0 ? positionals : ["lenzen-patt-shamir", "bellman-ford"]) {
    const [algorithm, list] = choice.split(":")
    const params = Object.fromEntries(list?.split(",").map((pair) => pair.split("=")) ?? [])
    const { rounds, messages } = await Effect.runPromise(
      simulateTables(graph, { algorithm, params, seed: options.seed }),
    )
    results.push({ family: options.family, nodes, algorithm: choice, rounds, messages })
    if (options.json) console.log(JSON.stringify(results.at(-1)))
  }
}

if (!options.json) {
  const rows = results.map(({ nodes, algorithm, rounds, messages }) => [
    number(nodes),
    algorithm,
    ...[rounds, rounds / nodes, messages].map((value) => number(value, 2)),
  ])
  console.log(columns([["nodes", "algorithm", "rounds", "rounds / n", "messages"], ...rows]).join("\n"))
}
