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
const releases = readdirSync(here).filter((name) => existsSync(join(here, name, "interface.json")))
const lost = (recorded, found) => recorded.filter((fact) => !found.includes(fact))

/** What a failing program printed, or "". */
const complaintOf = (cwd, ...args) =>
  promisify(execFile)(process.execPath, args, { cwd }).then(
    () => "",
    ({ message, stdout }) => message + stdout,
  )

describe.each(releases)("release %s", (release) => {
  const record = JSON.parse(readFileSync(join(here, release, "interface.json"), "utf8"))

  test.each(Object.entries(record.exports))("%s has its exports", async (entry, facts) => {
    expect(lost(facts, await exportsOf(root, entry))).toEqual([])
  })

  test.each(Object.entries(record.usage))("%s has its arguments and flags", async (name, facts) => {
    expect(lost(facts, await usageOf(root, name))).toEqual([])
  })

  test("every use of the command has its exit code, JSON fields and columns", async () => {
    const cwd = scratch()
    for (const { facts, ...use } of record.uses) {
      expect.soft(lost(facts, await factsOfUse(root, cwd, use)), use.run).toEqual([])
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
