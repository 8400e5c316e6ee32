// Adds builds to the stored fixtures, each under its format version:
//   node scripts/store-fixture.js [--directed] [--rebuilt] <scheme[:key=value]>...
// A released fixture is never rewritten. test/tables/released.test.js opens each one, and expects the recorded routes.
import { cpSync, existsSync, mkdtempSync, readFileSync, rmSync, writeFileSync } from "node:fs"
import { tmpdir } from "node:os"
import { join } from "node:path"
import { parseArgs } from "node:util"
import { build, openTables } from "hopwise/promises"
import { findScheme } from "#schemes/registry.js"
import { readManifest } from "#tables/manifest.js"
import { behaviour } from "../test/support/behaviour.js"
import { gridEdges, upTo, withOneWay } from "../test/support/graphs.js"

const { values, positionals } = parseArgs({
  allowPositionals: true,
  options: { directed: { type: "boolean" }, rebuilt: { type: "boolean" } },
})
const { directed, rebuilt } = values

const grid = gridEdges(8, 5).map(([u, v]) => [`n${u}`, `n${v}`, 1 + ((7 * u + 3 * v) % 11) / 2])
const edges = [...grid, ["n0", "Zürich", 30], ["island", "007", 1]]
const graph = directed ? withOneWay("fixture", edges, 0.3, upTo(9)) : edges
const earlier = [...graph.slice(4), ["n3", "gone", 1], ["gone", "n30", 2], ["n12", "n39", 3], ["n1", "island", 1]]

for (const choice of positionals) {
  const [scheme, ...settings] = choice.split(":")
  const name = choice.replace(/[:=]/g, "-") + (directed ? "-directed" : "") + (rebuilt ? "-rebuilt" : "")
  const out = mkdtempSync(join(tmpdir(), "hopwise-fixture-"))
  const params = Object.fromEntries(settings.map((setting) => setting.split("=")))
  const distances = findScheme(scheme).distances !== undefined
  const options = { scheme, params, distances, directed, unweighted: ["peleg-upfal", "hubs"].includes(scheme) }
  const previous = rebuilt && mkdtempSync(join(tmpdir(), "hopwise-fixture-"))
  if (previous) await build({ graph: earlier, out: previous, ...options })
  await build({ graph, out, previous, ...options })
  if (previous) rmSync(previous, { recursive: true })
  rmSync(`${out}/run.json`)

  const folder = `test/fixtures/format-${readManifest(out).version}`
  const record = `${folder}/expected.json`
  const expected = existsSync(record) ? JSON.parse(readFileSync(record, "utf8")) : {}
  if (name in expected) throw new Error(`${name} is already stored.`)
  expected[name] = behaviour(await openTables(out))
  cpSync(out, `${folder}/${name}`, { recursive: true })
  writeFileSync(record, `${JSON.stringify(expected, null, 2)}\n`)
  rmSync(out, { recursive: true })
}
