// Installs the package outside the checkout, from a tarball and from a git URL, and uses it as a newcomer would.
import assert from "node:assert/strict"
import { execFileSync } from "node:child_process"
import { mkdirSync, mkdtempSync, readdirSync, rmSync, writeFileSync } from "node:fs"
import { tmpdir } from "node:os"
import { join, resolve } from "node:path"
import { pathToFileURL } from "node:url"

const PROGRAM = `
import { open } from "hopwise"
import { createRouter } from "hopwise/forward"
import { build, openTables } from "hopwise/promises"
import * as Effect from "effect/Effect"

await build({ graph: [["a", "b"], ["b", "c"]], out: "small" })
const tables = await openTables("small")
const step = createRouter(tables.table("a")).send(tables.address("c"))
const nodes = await Effect.runPromise(Effect.scoped(Effect.map(open("small"), ({ info }) => info.nodes)))
console.log(step._tag === "Forward" && tables.neighbors("a")[step.port], nodes)
`

const run = (cwd, command, ...args) =>
  execFileSync(command, args, { cwd, encoding: "utf8", stdio: ["ignore", "pipe", "inherit"] })

function check(dir, source) {
  mkdirSync(dir)
  writeFileSync(join(dir, "package.json"), JSON.stringify({ private: true, type: "module" }))
  run(dir, "npm", "install", "--loglevel=error", source)
  const hopwise = (...args) => run(dir, "node_modules/.bin/hopwise", ...args)
  hopwise("generate", "geometric", "--nodes", "400", "--out", "graph.txt.gz")
  hopwise("build", "graph.txt.gz", "--out", "tables", "--progress", "none")
  assert.equal(JSON.parse(hopwise("verify", "tables", "--json", "--progress", "none")).ok, true)
  hopwise("export", "tables", "--to", "parquet", "--out", "parquet")
  hopwise("report", "tables", "--out", "report.html")

  writeFileSync(join(dir, "program.js"), PROGRAM)
  assert.equal(run(dir, process.execPath, "program.js").replace(/\p{Cc}\[\d+m/gu, ""), "b 3\n")
  writeFileSync(join(dir, "program.ts"), PROGRAM)
  const strictly = ["--noEmit", "--strict", "--skipLibCheck", "--module", "nodenext", "--target", "es2023"]
  run(dir, resolve("node_modules/.bin/tsc"), ...strictly, "program.ts")
  console.log(`Installed from ${source}: the command and all three entry points work.`)
}

const scratch = mkdtempSync(join(tmpdir(), "hopwise-install-"))
try {
  run(".", "npm", "pack", "--loglevel=error", "--pack-destination", scratch)
  check(join(scratch, "from-tarball"), join(scratch, readdirSync(scratch)[0]))
  check(join(scratch, "from-git"), `git+${pathToFileURL(resolve("."))}`)
} finally {
  rmSync(scratch, { recursive: true, force: true })
}
