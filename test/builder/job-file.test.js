import { writeFileSync } from "node:fs"
import { join } from "node:path"
import { expect, test } from "vitest"
import { readJobFile } from "#builder/job-file.js"
import { scratch } from "../support/scratch.js"

test.each(["- ", "["])("a job that is nested too deeply with %j is refused", (opening) => {
  const path = join(scratch(), "job.yaml")
  writeFileSync(path, `landmarks:\n  ${opening.repeat(20_000)}a\nout: tables\n`)
  expect(() => readJobFile(path)).toThrow(
    expect.objectContaining({ _tag: "UsageError", message: expect.stringContaining("too deeply") }),
  )
})

test("a key that comes twice among many is refused with its line", () => {
  const path = join(scratch(), "job.yaml")
  writeFileSync(path, `params:\n${Array.from({ length: 3000 }, (_, at) => `  p${at % 2999}: 1\n`).join("")}`)
  expect(() => readJobFile(path)).toThrow(/line 3001: Map keys must be unique/)
})

test("a long adjacency list that is given as a job is refused by the count of its keys", () => {
  const path = join(scratch(), "links.txt")
  writeFileSync(path, Array.from({ length: 20_000 }, (_, at) => `${at}: ${at + 1}\n`).join(""))
  expect(() => readJobFile(path)).toThrow(/it has over 10,000 keys/)
})
