// Rebuilds on every save and runs the chosen tests again: npm run watch -- [vitest's filters and flags]
// Vitest's own watch mode won't do: tests import dist/, and their threads and commands load it from the disk.
import { spawn } from "node:child_process"
import { once } from "node:events"
import { watch } from "node:fs"
import { setTimeout as sleep } from "node:timers/promises"

/** An editor's save is several writes. */
const SETTLE_MS = 100
const WATCHED = /\.(ts|js|json|css|md|yaml)$/

const run = (...args) => spawn(process.execPath, args, { stdio: ["ignore", "inherit", "inherit"] })
const succeeds = async (child) => (await once(child, "close"))[0] === 0

const saves = new EventTarget()
let stale = true
let saved = false
let tests

for (const folder of ["src", "test"]) {
  watch(folder, { recursive: true }, (_, name) => {
    if (!WATCHED.test(name ?? "")) return
    stale ||= folder === "src"
    saved = true
    tests?.kill()
    saves.dispatchEvent(new Event("save"))
  })
}

for (;;) {
  await sleep(SETTLE_MS)
  saved = false
  if (stale) {
    stale = false
    console.log("Building…")
    if (!(await succeeds(run("scripts/build.js")))) stale = true
  }
  if (!stale && !saved) {
    tests = run("node_modules/vitest/vitest.mjs", "run", ...process.argv.slice(2))
    await succeeds(tests)
  }
  if (saved) continue
  console.log("Waiting for a change in src/ or test/. Ctrl-C ends it.")
  await once(saves, "save")
}
