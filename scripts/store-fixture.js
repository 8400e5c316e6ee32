// Adds schemes to the stored fixture of the current format version: node scripts/store-fixture.js <scheme[:key=value]>...
// A released fixture is never rewritten. test/tables/released.test.js opens each one, and expects the recorded routes.
import { existsSync, readFileSync, rmSync, writeFileSync } from "node:fs"
import { build, openTables } from "hopwise/promises"
import { findScheme } from "#schemes/registry.js"
import { FORMAT_VERSION } from "#tables/manifest.js"
import { behaviour } from "../test/support/behaviour.js"
import { gridEdges } from "../test/support/graphs.js"

const folder = `test/fixtures/format-${FORMAT_VERSION}`
const record = `${folder}/expected.json`
const expected = existsSync(record) ? JSON.parse(readFileSync(record, "utf8")) : {}

const grid = gridEdges(8, 5).map(([u, v]) => [`n${u}`, `n${v}`, 1 + ((7 * u + 3 * v) % 11) / 2])
const graph = [...grid, ["n0", "Zürich", 30], ["island", "007", 1]]

for (const choice of process.argv.slice(2)) {
  const [scheme, ...settings] = choice.split(":")
  const name = choice.replace(/[:=]/g, "-")
  if (name in expected) throw new Error(`${name} is already stored.`)
  const out = `${folder}/${name}`
  const params = Object.fromEntries(settings.map((setting) => setting.split("=")))
  const distances = findScheme(scheme).distances !== undefined
  await build({ graph, out, scheme, params, distances, unweighted: scheme === "peleg-upfal" })
  rmSync(`${out}/run.json`)
  expected[name] = behaviour(await openTables(out))
}
writeFileSync(record, `${JSON.stringify(expected, null, 2)}\n`)
