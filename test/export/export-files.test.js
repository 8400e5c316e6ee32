import { appendFileSync, mkdirSync, readdirSync, readFileSync, statSync, truncateSync, writeFileSync } from "node:fs"
import { join } from "node:path"
import { gunzipSync } from "node:zlib"
import { expect, test } from "vitest"
import { sha256 } from "#base/files.js"
import { thisPlace } from "#base/presence.js"
import { exportTables } from "#promises.js"
import { buildInline } from "../support/builds.js"
import { families } from "../support/graphs.js"
import { scratch, snapshot } from "../support/scratch.js"

const IN_THE_WAY = { _tag: "UsageError", remedy: expect.stringContaining("--force") }

test("a smaller export replaces a larger one, beside other files and formats", async () => {
  const [large, small] = [await buildInline(families.path()), await buildInline(families.clique())]
  const out = scratch()
  mkdirSync(join(out, "tables"))
  writeFileSync(join(out, "tables/999.bin"), "mine")
  await exportTables(large.dir, { to: "node", out })
  await exportTables(large.dir, { to: "csv", out })
  appendFileSync(join(out, "tables/39.bin"), "edited")
  await exportTables(small.dir, { to: "node", out })
  expect(readdirSync(join(out, "tables"))).toHaveLength(12 + 2)
  expect(readFileSync(join(out, "tables/999.bin"), "utf8")).toBe("mine")
  expect(readdirSync(out)).toContain("entries.csv")
})

test("a file in a directory that is someone else's, or was edited, is replaced only by force", async () => {
  const { dir } = await buildInline(families.path())
  const out = scratch()
  for (const meddle of [writeFileSync, appendFileSync]) {
    meddle(join(out, "ports.csv"), "mine")
    const before = snapshot(out)
    await expect(exportTables(dir, { to: "csv", out })).rejects.toMatchObject(IN_THE_WAY)
    expect(snapshot(out)).toEqual(before)
    await exportTables(dir, { to: "csv", out, force: true })
    expect(readFileSync(join(out, "ports.csv"), "utf8")).not.toContain("mine")
  }
})

test.each(["csv", "jsonl", "parquet", "csv.gz"])("one .%s file replaces only an earlier export", async (extension) => {
  const { dir } = await buildInline(families.path())
  const options = { to: extension.split(".")[0], out: join(scratch(), `entries.${extension}`) }
  writeFileSync(options.out, "from,to\n")
  await expect(exportTables(dir, options)).rejects.toMatchObject(IN_THE_WAY)
  expect(readFileSync(options.out, "utf8")).toBe("from,to\n")
  await exportTables(dir, { ...options, force: true })
  const { bytes, rows } = await exportTables(dir, options)
  expect(statSync(options.out).size).toBe(bytes)
  if (extension === "csv.gz")
    expect(String(gunzipSync(readFileSync(options.out))).match(/\n/g)).toHaveLength(rows.entries + 1)
})

test("an export that is aborted, or meets damage, leaves the earlier one as it was", async () => {
  const [first, second] = [await buildInline(families.clique()), await buildInline(families.path())]
  const out = scratch()
  await exportTables(first.dir, { to: "jsonl", out })
  const before = snapshot(out)
  const abort = new AbortController()
  const onProgress = ({ done }) => done === 3 && abort.abort()
  await expect(exportTables(second.dir, { to: "jsonl", out, signal: abort.signal, onProgress })).rejects.toMatchObject({
    name: "AbortError",
  })
  expect(snapshot(out)).toEqual(before)
  truncateSync(join(second.dir, second.manifest.legend[0].path), 3)
  await expect(exportTables(second.dir, { to: "jsonl", out })).rejects.toMatchObject({ _tag: "DamagedError" })
  expect(snapshot(out)).toEqual(before)
})

test("the hidden folder of a killed export is removed, and that of a live one is not", async () => {
  const { dir } = await buildInline(families.clique())
  const out = scratch()
  const [dead, live] = [2 ** 30, process.pid].map(
    (pid) => `.hopwise-partial-${pid}-${sha256([thisPlace()]).slice(0, 8)}-abcdef`,
  )
  for (const name of [dead, live]) mkdirSync(join(out, name))
  await exportTables(dir, { to: "csv", out: join(out, "entries.csv") })
  expect(readdirSync(out).sort()).toEqual([live, "entries.csv"])
})
