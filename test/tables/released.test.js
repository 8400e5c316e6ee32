// Tables that a release stored open, whole, in every later one. scripts/store-fixture.js wrote these.
import { readdirSync, readFileSync } from "node:fs"
import { join } from "node:path"
import { describe, expect, test } from "vitest"
import { filesOf } from "#pipeline/directory/claim.js"
import { openTables } from "#promises.js"
import { schemes } from "#schemes/registry.js"
import { FORMAT_VERSION, readManifest } from "#tables/manifest.js"
import { isIntact } from "#tables/stored-file.js"
import { behaviour } from "../support/behaviour.js"
import { root } from "../support/cli.js"

const fixtures = join(root, "test/fixtures")
const expectedOf = (version) => JSON.parse(readFileSync(join(fixtures, version, "expected.json"), "utf8"))

describe.each(readdirSync(fixtures).filter((name) => name.startsWith("format-")))("%s", (version) => {
  test.each(Object.entries(expectedOf(version)))("%s answers as it did when it was stored", async (name, expected) => {
    const dir = join(fixtures, version, name)
    expect(filesOf(readManifest(dir)).filter((file) => !isIntact(dir, file))).toEqual([])
    expect(behaviour(await openTables(dir))).toEqual(expected)
  })
})

test("every scheme has a fixture in the current format", () => {
  expect(Object.keys(expectedOf(`format-${FORMAT_VERSION}`))).toEqual(
    expect.arrayContaining(schemes.map(({ id }) => id)),
  )
})
