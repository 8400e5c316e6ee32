// Standard output that fills up, and readers that leave early.
import { spawnSync } from "node:child_process"
import { readFileSync, writeFileSync } from "node:fs"
import { join } from "node:path"
import { expect, test } from "vitest"
import { buildInline } from "../support/builds.js"
import { bin, root, start } from "../support/cli.js"
import { scratch } from "../support/scratch.js"

const line = Array.from({ length: 200 }, (_, node) => [node, node + 1])
const demands = `from,to,kind\n${line.map(([kind]) => `0,200,${kind}\n`).join("")}`
const inShell = (script, cwd, ...args) =>
  spawnSync("sh", ["-c", script, process.execPath, ...args], { cwd, encoding: "utf8" })

test.each(["generate grid --nodes 900 --out -", "schemes --json", "help build"])(
  "%s fails when its last write to a file is cut short",
  (command) => {
    const { status, stderr } = inShell(`ulimit -f 1; "$0" "$1" ${command} > out`, scratch(), bin)
    expect([status, stderr.match(/^error: Can't write "standard output"/gm)?.length]).toEqual([3, 1])
  },
)

test("standard output is not appended to the input", async () => {
  const [{ dir }, cwd] = [await buildInline(line), scratch()]
  writeFileSync(join(cwd, "p.csv"), "from,to\n0,1\n")
  expect(inShell('"$0" "$1" route "$2" --pairs - < p.csv >> p.csv', cwd, bin, dir).status).toBe(2)
  expect(readFileSync(join(cwd, "p.csv"), "utf8")).toBe("from,to\n0,1\n")
})

test("a closed standard output hides no failure", async () => {
  const { child, done } = start(["status", scratch(), "--json"])
  child.stdout.destroy()
  expect((await done).code).toBe(2)
})

test("when its reader leaves, a named pipe is a failure, and standard output leaves the loads whole", async () => {
  const [{ dir }, cwd] = [await buildInline(line), scratch()]
  writeFileSync(join(cwd, "d.csv"), demands)
  const program = `
    const { traffic } = await import(process.argv[1])
    const run = (out) => traffic(process.argv[2], { demands: "d.csv", keepColumns: true, workers: 1, out })
    console.error(JSON.stringify([await run("pipe").catch((error) => error._tag), await run("-")]))`
  const script =
    'mkfifo pipe; head -1 pipe > /dev/null 2>&1 & "$0" --input-type=module -e "$1" "$2" "$3" | head -1; kill $! 2> /dev/null'
  expect(JSON.parse(inShell(script, cwd, program, `${root}dist/promises.js`, dir).stderr)).toMatchObject([
    "EnvironmentError",
    { load: { max: 200 }, warnings: expect.arrayContaining([expect.stringContaining("closed")]) },
  ])
})
