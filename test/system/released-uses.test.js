// The recorded uses of the command. It takes a process for each, which is too slow for `npm test`.
import { expect, test } from "vitest"
import { factsOfUse } from "../released/observe.js"
import { lost, recordOf, releases } from "../released/records.js"
import { root } from "../support/cli.js"
import { scratch } from "../support/scratch.js"

test("every use of the command has the exit code, JSON fields and columns that each release recorded", async () => {
  const cwd = scratch()
  const found = new Map()
  // The latest release has the uses of all earlier ones too.
  for (const { facts: _, ...use } of recordOf(releases.at(-1)).uses)
    found.set(JSON.stringify(use), await factsOfUse(root, cwd, use))
  for (const release of releases) {
    for (const { facts, ...use } of recordOf(release).uses) {
      expect.soft(lost(facts, found.get(JSON.stringify(use)) ?? []), `${release}: ${use.run}`).toEqual([])
    }
  }
})
