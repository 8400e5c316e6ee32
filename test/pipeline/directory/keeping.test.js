// What a build records of its input, and what it leaves alone: caches behind links, protected files, others' builds.
import * as fs from "node:fs"
import { dirname, join } from "node:path"
import { expect, test } from "vitest"
import { openTables, status } from "#promises.js"
import { buildInline } from "../../support/builds.js"
import { smallScratch, snapshot } from "../../support/scratch.js"

const path = [
  ["a", "b"],
  ["b", "c"],
]
const ring = [...path, ["c", "d"], ["d", "a"]]
const failing = () => Promise.reject(new Error("stopped"))
const runOf = (dir) => JSON.parse(fs.readFileSync(join(dir, "run.json"), "utf8"))

test("run.json has the input and how it was read, also after a resume that does not read it", async () => {
  const root = fs.realpathSync(smallScratch())
  const [graph, out] = [join(root, "g.csv"), join(root, "t")]
  fs.writeFileSync(graph, "from,to,km,toll\na,b,1,2\n")
  await expect(buildInline(graph, { out, weight: "toll", planOf: failing })).rejects.toThrow("stopped")
  const { stages } = await buildInline(graph, { out, weight: "toll" })
  expect(stages[0]).toMatchObject({ stage: "load", reused: 1 })
  expect(runOf(out).input).toMatchObject({
    path: graph,
    options: { weight: "toll" },
    detected: { format: "csv", source: "from", weight: "toll" },
    files: [{ path: graph }],
  })
})

test.each(["files", "folders"])("a checkout of linked %s is built over without harm to its cache", async (linked) => {
  const { dir: cache, manifest } = await buildInline(path)
  const out = smallScratch()
  const folders = linked === "files" ? [manifest.tables, manifest.legend].map(([file]) => dirname(file.path)) : []
  for (const folder of folders) fs.mkdirSync(join(out, folder))
  const names = fs.readdirSync(cache, { recursive: linked === "files" }).filter((name) => !folders.includes(name))
  for (const name of names) fs.symlinkSync(join(cache, name), join(out, name))
  const inodes = () => fs.readdirSync(cache, { recursive: true }).map((name) => fs.statSync(join(cache, name)).ino)
  const before = [snapshot(cache), inodes()]

  expect((await buildInline(path, { out })).alreadyComplete).toBe(true)
  await expect(buildInline(ring, { out })).rejects.toThrow("holds another build")
  await expect(buildInline(path, { out, force: true, planOf: failing })).rejects.toThrow("stopped")
  expect(await status(out)).toMatchObject({ state: "interrupted", readable: true })
  await buildInline(path, { out, force: true })
  await buildInline(ring, { out, force: true })
  expect((await openTables(out)).route("a", "d").length).toBe(1)
  expect([snapshot(cache), inodes()]).toEqual(before)
})

test("a checkout whose files are not fetched yet is nobody's to replace", async () => {
  const { dir: out } = await buildInline(path)
  fs.rmSync(join(out, "manifest.json"))
  fs.symlinkSync("not-fetched", join(out, "manifest.json"))
  await expect(buildInline(ring, { out })).rejects.toThrow("leads to no file")
  expect((await buildInline(ring, { out, force: true })).manifest.nodes).toBe(4)
})

test("protected tables are mended only by force, and keep their modes", async () => {
  const { dir: out, manifest } = await buildInline(path)
  const file = join(out, manifest.tables[0].path)
  fs.truncateSync(file, 9)
  fs.chmodSync(file, 0o440)
  await expect(buildInline(path, { out })).rejects.toThrow("write-protected")
  await buildInline(path, { out, force: true })
  expect(fs.statSync(file)).toMatchObject({ size: manifest.tables[0].bytes, mode: 0o100440 })
})

test("a build that is copied in while another runs is kept, also from the resume", async () => {
  const [{ dir: theirs }, out] = [await buildInline(ring), smallScratch()]
  const report = ({ _tag, stage }) =>
    _tag === "StageFinished" && stage === "tables" && fs.cpSync(theirs, out, { recursive: true })
  await expect(buildInline(path, { out, report })).rejects.toThrow("in the way")
  await expect(buildInline(path, { out })).rejects.toThrow("holds another build")
  expect((await openTables(out)).info.nodes).toBe(4)
})

test("earlier tables are readable only while their files are there", async () => {
  const { dir: out, manifest } = await buildInline(path)
  await expect(buildInline(ring, { out, force: true, planOf: failing })).rejects.toThrow("stopped")
  fs.rmSync(join(out, manifest.tables[0].path))
  expect(await status(out)).toMatchObject({ state: "interrupted", readable: false })
})
