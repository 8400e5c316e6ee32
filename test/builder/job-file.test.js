import { writeFileSync } from "node:fs"
import { join } from "node:path"
import { expect, test } from "vitest"
import { readJobFile } from "#builder/job-file.js"
import { scratch } from "../support/scratch.js"

test("a job that is nested deeper than the stack is refused", () => {
  const path = join(scratch(), "job.yaml")
  writeFileSync(path, `landmarks:\n  ${"- ".repeat(20_000)}a\nout: tables\n`)
  expect(() => readJobFile(path)).toThrow(expect.objectContaining({ _tag: "UsageError" }))
})

test("a key that comes twice among many is refused with its line", () => {
  const path = join(scratch(), "job.yaml")
  writeFileSync(path, `params:\n${Array.from({ length: 3000 }, (_, at) => `  p${at % 2999}: 1\n`).join("")}`)
  expect(() => readJobFile(path)).toThrow(/line 3001: Map keys must be unique/)
})
