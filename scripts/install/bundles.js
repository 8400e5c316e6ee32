// A program that is bundled for Node, and run where there is no node_modules.
import assert from "node:assert/strict"
import { writeFileSync } from "node:fs"
import { join } from "node:path"
import { build } from "esbuild"
import { run } from "./run.js"

const PROGRAM = `
import * as Effect from "effect/Effect"
import * as Hopwise from "hopwise"
import { build, buildInMemory, EnvironmentError, openTables, verify } from "hopwise/promises"

const refusal = (work) => work.then(() => "done", (error) => error instanceof EnvironmentError && /external/.test(error.message))

async function main(dir) {
  const tables = await openTables(dir)
  const inMemory = await buildInMemory({ graph: await tables.toGraphology() })
  console.log(JSON.stringify([
    tables.route("1", "2").outcome,
    await Effect.runPromise(Effect.scoped(Effect.map(Hopwise.open(dir), ({ info }) => info.nodes))),
    String(inMemory.table("1")) === String(tables.table("1")),
    await refusal(build({ graph: [["a", "b"]], out: dir + "-bundled", force: true })),
    await refusal(verify(dir)),
  ]))
}
main(process.argv[2])
`

export async function checkBundles(dir) {
  const entry = join(dir, "bundled.js")
  writeFileSync(entry, PROGRAM)
  async function outputOf(outfile, options) {
    await build({ entryPoints: [entry], outfile, bundle: true, platform: "node", ...options })
    return JSON.parse((await run(dir, process.execPath, outfile, "tables")).stdout)
  }
  assert.deepEqual(await outputOf(`${dir}.mjs`, { format: "esm" }), ["Deliver", 400, true, true, true])
  assert.deepEqual(await outputOf(`${dir}.cjs`, { format: "cjs" }), ["Deliver", 400, true, true, true])
  const external = { format: "esm", external: ["hopwise", "effect"] }
  assert.deepEqual(await outputOf(join(dir, "external.mjs"), external), ["Deliver", 400, true, "done", "done"])
}
