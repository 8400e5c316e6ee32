// Measures how tables and headers grow with the number of nodes, on generated graphs.
//   node bench/growth.js [--family geometric] [--nodes 10000,100000] [--pairs 2000] [--json] <scheme>[:key=value,...]...
//   node bench/growth.js arias-a arias-prefix:k=2 arias-prefix:k=4
// With no scheme it measures all. An exponent e says that a size grew like n^e from the first graph to the last.
import { mkdtempSync, rmSync } from "node:fs"
import { tmpdir } from "node:os"
import { join } from "node:path"
import { parseArgs } from "node:util"
import { build, verify } from "#promises.js"
import { findScheme, schemes } from "#schemes/registry.js"

const { values: options, positionals } = parseArgs({
  allowPositionals: true,
  options: {
    family: { type: "string", default: "geometric" },
    nodes: { type: "string", default: "10000,100000" },
    pairs: { type: "string", default: "2000" },
    json: { type: "boolean" },
  },
})

const SIZES = ["mean entries", "median entries", "most entries", "mean bytes", "header bytes", "address bytes"]

function parseChoice(choice) {
  const [scheme, list] = choice.split(":")
  return { scheme, params: Object.fromEntries(list?.split(",").map((pair) => pair.split("=")) ?? []) }
}

async function measure(settings, nodes) {
  const folder = mkdtempSync(join(tmpdir(), "hopwise-growth-"))
  const out = join(folder, "tables")
  try {
    const { entries, bytes, seconds } = await build({ ...settings, graph: { generate: options.family, nodes }, out })
    const { ok, stretch, maxHeaderBytes, maxAddressBytes } = await verify(out, { pairs: Number(options.pairs) })
    if (!ok) throw new Error(`The promise is broken at ${nodes} nodes.`)
    return {
      "mean entries": entries.mean,
      "median entries": entries.median,
      "most entries": entries.max,
      "mean bytes": bytes.mean,
      "header bytes": maxHeaderBytes,
      "address bytes": maxAddressBytes,
      "mean stretch": stretch.mean,
      "build seconds": seconds,
    }
  } finally {
    rmSync(folder, { recursive: true, force: true })
  }
}

function exponents(runs) {
  const [first, last] = [runs[0], runs.at(-1)]
  const exponent = (size) => Math.log(last[size] / first[size]) / Math.log(last.nodes / first.nodes)
  return runs.length > 1 ? Object.fromEntries(SIZES.map((size) => [size, exponent(size)])) : undefined
}

function printTable({ choice, tableSize, runs, exponent }) {
  const rounded = (row) => Object.fromEntries(Object.entries(row).map(([key, value]) => [key, +value.toFixed(2)]))
  const rows = runs.map(({ nodes, ...row }) => [`${nodes} nodes`, rounded(row)])
  console.log(`${choice} on ${options.family} graphs; in theory, tables of ${tableSize}`)
  console.table(Object.fromEntries(exponent ? [...rows, ["exponent", rounded(exponent)]] : rows))
}

for (const choice of positionals.length > 0 ? positionals : schemes.map(({ id }) => id)) {
  try {
    const settings = parseChoice(choice)
    const { tableSize } = findScheme(settings.scheme)
    const runs = []
    for (const nodes of options.nodes.split(",").map(Number)) runs.push({ nodes, ...(await measure(settings, nodes)) })
    const result = { choice, tableSize, runs, exponent: exponents(runs) }
    if (options.json) console.log(JSON.stringify(result))
    else printTable(result)
  } catch (error) {
    console.error(`${choice}: ${error.message}`)
    process.exitCode = 1
  }
}
