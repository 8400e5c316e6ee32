// A program written against a release keeps working in every later one. Each folder here holds one release's record.
import { execFile } from "node:child_process"
import { cpSync, mkdirSync, symlinkSync, writeFileSync } from "node:fs"
import { join } from "node:path"
import { promisify } from "node:util"
import { describe, expect, test } from "vitest"
import { root } from "../support/cli.js"
import { scratch } from "../support/scratch.js"
import { exportsOf, usageOf } from "./observe.js"
import { here, lost, recordOf, releases } from "./records.js"

/** What a failing program printed, or "". */
const complaintOf = (cwd, ...args) =>
  promisify(execFile)(process.execPath, args, { cwd }).then(
    () => "",
    ({ message, stdout }) => message + stdout,
  )

/** Releases mostly ask the same, and each question takes a process. */
const usages = {}

describe.each(releases)("release %s", (release) => {
  const record = recordOf(release)

  test.each(Object.entries(record.exports))("%s has its exports", async (entry, facts) => {
    expect(lost(facts, await exportsOf(root, entry))).toEqual([])
  })

  test.each(Object.entries(record.usage))("%s has its arguments and flags", async (name, facts) => {
    usages[name] ??= usageOf(root, name)
    expect(lost(facts, await usages[name])).toEqual([])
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
