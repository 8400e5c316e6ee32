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
