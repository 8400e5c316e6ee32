// A program written against a release keeps working in every later one. Each folder here holds one release's record.
import { execFile } from "node:child_process"
import { cpSync, existsSync, mkdirSync, readdirSync, readFileSync, symlinkSync, writeFileSync } from "node:fs"
import { join } from "node:path"
import { promisify } from "node:util"
import { describe, expect, test } from "vitest"
import { root } from "../support/cli.js"
import { scratch } from "../support/scratch.js"
import { exportsOf, factsOfUse, usageOf } from "./observe.js"

const here = join(root, "test/released")
const releases = readdirSync(here)
  .filter((name) => existsSync(join(here, name, "interface.json")))
  .sort((a, b) => a.localeCompare(b, "en", { numeric: true }))
const lost = (recorded, found) => recorded.filter((fact) => !found.includes(fact))

/** What a failing program printed, or "". */
const complaintOf = (cwd, ...args) =>
  promisify(execFile)(process.execPath, args, { cwd }).then(
    () => "",
    ({ message, stdout }) => message + stdout,
  )

const recordOf = (release) => JSON.parse(readFileSync(join(here, release, "interface.json"), "utf8"))

/** Releases mostly ask the same, and each question takes a process. */
const answers = new Map()
function once(question, ask) {
  const key = JSON.stringify(question)
  if (!answers.has(key)) answers.set(key, ask())
  return answers.get(key)
}

/** The facts of each use of the latest release, which has those of all earlier ones too. */
const factsOfUses = () =>
  once("uses", async () => {
    const cwd = scratch()
    const found = new Map()
    for (const { facts: _, ...use } of recordOf(releases.at(-1)).uses)
      found.set(JSON.stringify(use), await factsOfUse(root, cwd, use))
    return found
  })

describe.each(releases)("release %s", (release) => {
  const record = recordOf(release)

  test.each(Object.entries(record.exports))("%s has its exports", async (entry, facts) => {
    expect(lost(facts, await exportsOf(root, entry))).toEqual([])
  })

  test.each(Object.entries(record.usage))("%s has its arguments and flags", async (name, facts) => {
    expect(lost(facts, await once(["usage", name], () => usageOf(root, name)))).toEqual([])
  })

  test("every use of the command has its exit code, JSON fields and columns", async () => {
    const found = await factsOfUses()
    for (const { facts, ...use } of record.uses) {
      expect.soft(lost(facts, found.get(JSON.stringify(use)) ?? []), use.run).toEqual([])
    }
  })

  test("its TypeScript program compiles and runs", async () => {
    const cwd = scratch()
    mkdirSync(join(cwd, "node_modules"))
    symlinkSync(root, join(cwd, "node_modules/hopwise"))
    for (const name of ["effect", "graphology", "@types"]) {
      symlinkSync(join(root, "node_modules", name), join(cwd, "node_modules", name))
    }
    writeFileSync(join(cwd, "package.json"), JSON.stringify({ type: "module" }))
    cpSync(join(here, release, "program.ts"), join(cwd, "program.ts"))
    const strictly =
      "--strict --exactOptionalPropertyTypes --skipLibCheck --module nodenext --target es2023 --types node"
    const tsc = join(root, "node_modules/typescript/bin/tsc")
    expect(await complaintOf(cwd, tsc, ...strictly.split(" "), "program.ts")).toBe("")
    expect(await complaintOf(cwd, "program.js")).toBe("")
  })
})
