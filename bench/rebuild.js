// How much of a build changes when its graph does, and how long the rebuild takes beside a fresh build.
//
//   node bench/rebuild.js <graph> [--links 1] [--runs 11] [--chain]
//
// Each run changes that many random links: it cuts a third, doubles the weight of a third, and adds a third between
// nodes two hops apart. With --chain each run starts from the one before, and else all start from the same rebuild.
import { mkdtempSync, rmSync, writeFileSync } from "node:fs"
import { tmpdir } from "node:os"
import { join } from "node:path"
import { parseArgs } from "node:util"
import { build, openTables } from "hopwise/promises"
import { randomBelow, randomStream } from "#base/random.js"

const { values, positionals } = parseArgs({
  allowPositionals: true,
  options: {
    links: { type: "string", default: "1" },
    runs: { type: "string", default: "11" },
    chain: { type: "boolean" },
  },
})
const dir = mkdtempSync(join(tmpdir(), "hopwise-bench-"))
process.on("exit", () => rmSync(dir, { recursive: true }))
const random = randomStream("rebuild")
const pick = (items) => items[randomBelow(random, items.length)]

const edits = [
  (network, edge) => network.dropEdge(edge),
  (network, edge) => network.updateEdgeAttribute(edge, "weight", (weight) => 2 * weight),
  (network, edge) => {
    const [near, between] = network.extremities(edge)
    const far = pick(network.neighbors(between))
    return (
      far !== near && !network.hasEdge(near, far) && network.addEdge(near, far, { ...network.getEdgeAttributes(edge) })
    )
  },
]

let edited = 0
function change(network) {
  const edges = network.edges()
  for (const end = edited + Number(values.links); edited < end; ) {
    const edge = pick(edges)
    if (network.hasEdge(edge) && edits[edited % edits.length](network, edge)) edited++
  }
  const file = join(dir, "graph.txt")
  writeFileSync(file, network.mapEdges((_, { weight }, from, to) => `${from} ${to} ${weight}\n`).join(""))
  return file
}

const first = await build({ graph: positionals[0], out: join(dir, "first") })
let previous = (await build({ graph: positionals[0], previous: first.out, out: join(dir, "base") })).out
const tables = await openTables(previous)
const network = await tables.toGraphology()
tables.close()

const runs = []
for (let run = 0; run < Number(values.runs); run++) {
  const graph = change(values.chain ? network : network.copy())
  const rebuilt = await build({ graph, previous, out: join(dir, `${run}`) })
  const fresh = await build({ graph, out: join(dir, "fresh") })
  for (const used of [fresh.out, values.chain ? previous : rebuilt.out]) rmSync(used, { recursive: true })
  if (values.chain) previous = rebuilt.out
  runs.push({
    "tables changed, %": (100 * rebuilt.changes.tables) / rebuilt.nodes,
    "addresses changed, %": (100 * rebuilt.changes.addresses) / rebuilt.nodes,
    "bytes / fresh": rebuilt.bytes.mean / fresh.bytes.mean,
    "time / fresh": rebuilt.seconds / fresh.seconds,
  })
}
for (const figure of Object.keys(runs[0])) {
  const sorted = runs.map((run) => run[figure]).sort((a, b) => a - b)
  console.log(
    `${figure}: median ${sorted[sorted.length >> 1].toPrecision(3)}, last ${runs.at(-1)[figure].toPrecision(3)}`,
  )
}
