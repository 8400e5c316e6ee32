// Tables that a release stored open, whole, in every later one. scripts/store-fixture.js wrote these.
import { readdirSync, readFileSync } from "node:fs"
import { join } from "node:path"
import { describe, expect, test } from "vitest"
import { filesOf } from "#pipeline/directory/claim.js"
import { openTables } from "#promises.js"
import { openStore } from "#query/tables.js"
import { schemes } from "#schemes/registry.js"
import { layouts } from "#schemes/routers.js"
import { KEPT_PORTS_LAYOUT } from "#tables/kept-ports.js"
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

test("every scheme has a fixture, and so has every format", () => {
  const stored = Array.from({ length: FORMAT_VERSION }, (_, at) => at + 1).flatMap((version) =>
    Object.keys(expectedOf(`format-${version}`)),
  )
  const wanted = schemes.flatMap(({ id, directed }) => (directed ? [id, `${id}-directed`] : id))
  expect(stored).toEqual(expect.arrayContaining(wanted))
})

test("every layout has a fixture", () => {
  const stored = readdirSync(fixtures)
    .filter((name) => name.startsWith("format-"))
    .flatMap((version) => Object.keys(expectedOf(version)).map((name) => openStore(join(fixtures, version, name))))
    .map((store) => {
      const { layout } = store.table(0)
      store.close()
      return layout
    })
  expect([...layouts.map(({ code }) => code), KEPT_PORTS_LAYOUT].filter((code) => !stored.includes(code))).toEqual([])
})
