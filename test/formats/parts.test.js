// Tables in parts. Each case is read as a folder, a zip and a tar.
import { symlinkSync } from "node:fs"
import { join } from "node:path"
import { gzipSync } from "node:zlib"
import { describe, expect, test } from "vitest"
import { loadGraph } from "#formats/load.js"
import { edgesOf, load, parquet, refusal } from "./files.js"
import { folder, joined, PATH, tar, XZ, xlsx, zip } from "./packings.js"

const UUID = "0f8fad5b-d9cb-469f-a165-70867728950e"
const edge = (u, v, length) => parquet({ u: ["STRING", [u]], v: ["STRING", [v]], length: ["INT32", [length]] })
const [AB, BC] = ["u,v,length\na,b,2\n", "u,v,length\nb,c,3\n"]
const BOTH = "a>b:2 b>c:3"
const PROTOCOL = { protocol: { minReaderVersion: 1 } }
const add = (path, more) => ({ add: { path, partitionValues: {}, ...more } })
const delta = (files, ...commits) => ({
  ...files,
  ...Object.fromEntries(
    commits.map((actions, version) => [
      `_delta_log/${String(version).padStart(20, "0")}.json`,
      actions.map((action) => JSON.stringify(action)).join("\n"),
    ]),
  ),
})
const one = { "part-a.parquet": edge("a", "b", 2) }
const under = (prefix, files) =>
  Object.fromEntries(Object.entries(files).map(([name, bytes]) => [prefix + name, bytes]))

describe.each([
  ["a folder", (files, options) => loadGraph(folder(files), { directed: true, ...options })],
  ["a zip", (files, options) => load(zip(under("out/", files)), { directed: true, ...options })],
  ["a tar", (files, options) => load(gzipSync(tar(under("./", files))), { directed: true, ...options })],
])("%s", (_, open) => {
  test.each([
    ["Dask", { "0.part": AB, "1.part": BC }],
    [
      "Spark, with a part of no rows",
      { _SUCCESS: "", "part-0.csv": "u,v,length\n", "part-1.csv": AB, "part-2.csv.gz": gzipSync(BC) },
    ],
    ["Polars", { "00000000.parquet": edge("a", "b", 2), "00000001.parquet": edge("b", "c", 3) }],
    ["Beam", { "roads-00000-of-00002.csv": AB, "roads-00001-of-00002.csv": BC }],
    ["a file that was cut up", { "part-0.csv": AB, "part-1.csv": "b,c,3" }],
    ["columns in another order", { "part-0.csv": AB, "part-1.csv": "length,v,u\n3,c,b\n" }],
    [
      "UTF-16",
      {
        "part-0.csv": Buffer.from(`\ufeff${AB.trim()}`, "utf16le"),
        "part-1.csv": Buffer.from(`\ufeff${BC}`, "utf16le"),
      },
    ],
    ["CSV by an end", { "u=a/data_0.csv": "v,length\nb,2\n", "u=%62/data_0.csv": 'v,length\n"c",3' }],
    ["TSV by the weight", { "length=2/part-0.tsv": "from\tto\na\tb\n", "length=3/part-0.tsv": "from\tto\nb\tc\n" }],
    [
      "JSON Lines by an end",
      { "source=a/part-0.json": '{"target":"b","weight":2}', "source=b/part-0.json": '{"target":"c","weight":3}' },
    ],
    [
      "Parquet by an end and the weight",
      {
        "u=a/length=2.0/data_0.parquet": parquet({ v: ["STRING", ["b"]] }),
        "u=b/length=3/data_0.parquet": parquet({ v: ["STRING", ["c"]] }),
      },
    ],
    [
      "Delta Lake",
      delta(
        {
          ...one,
          "part-old.parquet": edge("b", "c", 1),
          "x y/part-b.parquet": edge("b", "c", 3),
          "part-stray.parquet": edge("c", "d", 1),
        },
        [PROTOCOL, add("part-a.parquet"), add("part-old.parquet")],
        [add("x%20y/part-b.parquet"), { remove: { path: "part-old.parquet" } }],
      ),
    ],
  ])("of parts is one table: %s", async (_, files) => {
    const loaded = await open(files)
    expect(edgesOf(loaded)).toBe(BOTH)
    expect(loaded.warnings.join()).not.toMatch(/parts|Merged/)
  })

  test.each([
    [{ "dt=20260101/part-0.csv": AB, "dt=20260102/part-0.csv": BC }, /2 snapshots/],
    [{ "zone=1/year=2025/part-0.csv": AB, "zone=1/year=2026/part-0.csv": BC }, /2 snapshots/],
    [{ "part-2026-01-01.csv": AB, "part-2026-01-02.csv": BC }, /2 snapshots/],
    [{ [`part-0-${UUID}.csv`]: BC, [`part-0-${UUID.replace("0", "1")}.csv`]: AB }, /2 separate writes/],
    [{ "roads-0.csv": BC, "roads-1.csv": AB }, /2 files were read as the parts of one table/],
  ])("warns of parts that may be whole graphs, and says how to pick one (%#)", async (files, pattern) => {
    const loaded = await open(files)
    expect(edgesOf(loaded)).toBe(BOTH)
    const member = /--member '?(.*?)'?\.$/.exec(loaded.warnings.find((warning) => pattern.test(warning)))[1]
    expect(edgesOf(await open(files, { member }))).toBe("b>c:3")
  })

  test("takes no partition by the hour for a weight, nor any for a column of parts without a heading", async () => {
    expect(edgesOf(await open({ "hour=7/part-0.csv": PATH }))).toBe("a>b:1 b>c:1")
    const bare = await open({ "zone=7/part-0.csv": "1,2\n", "zone=8/part-0.csv": "2,3\n" })
    expect(edgesOf(bare)).toBe("1>2:1 2>3:1")
    expect(bare.warnings.join()).toMatch(/no heading.*"zone"/)
  })

  test("with several tables takes a folder, a listed name or the pattern that it offers", async () => {
    const files = { "links/part-0.csv": AB, "links/part-1.csv": BC, "nodes/part-0.csv": "id\na\n" }
    const listed = /"([^"]*links[^"]*)"/.exec(await refusal(open(files)))[1]
    for (const member of [listed, "links", "links/"]) expect(edgesOf(await open(files, { member }))).toBe(BOTH)
    const numbered = { "roads-1.csv": AB, "roads-2.csv": BC }
    const member = /--member '(.*)'/.exec(await refusal(open(numbered)))[1]
    expect(edgesOf(await open(numbered, { member }))).toBe(BOTH)
  })

  test("passes --member on to a workbook within it", async () => {
    const book = xlsx({
      nodes: [["id"]],
      links: [
        ["from", "to"],
        ["a", "b"],
      ],
    })
    expect(edgesOf(await open({ "a.xlsx": book }, { member: "links" }))).toBe("a>b:1")
    const files = { "a.xlsx": book, "b.csv": AB }
    const member = /"([^"]*\/links)"/.exec(await refusal(open(files, { member: "a.xlsx" })))[1]
    expect(edgesOf(await open(files, { member }))).toBe("a>b:1")
  })

  test.each([
    [{ "part-0.csv": AB, "part-1.csv": "u,v,capacity\nb,c,3\n" }, /part-1.csv": The parts have different columns/],
    [{ "part-0.csv": AB, "part-1.csv": `${BC}c,d,far\n` }, /part-1.csv", line 3: The weight "far"/],
    [
      { "part-0.parquet": edge("a", "b", 2), "part-1.parquet": edge("b", "c", 3).subarray(0, -3) },
      /part-1.parquet": .*cut short/,
    ],
    [{ "src=1/part-0.csv": "2,5\n", "src=2/part-0.csv": "3,6\n" }, /no heading.*"src"/],
    [{ "a-00000-of-00003.csv": AB, "a-00002-of-00003.csv": BC }, /a-00001-of-00003.csv" is missing/],
    [{ "part-0.csv": AB, "_temporary/0/part-1.csv": BC }, /still being written/],
    [{ ...under("data/", one), "metadata/v1.metadata.json": "{}" }, /an Iceberg table/],
    [{ [`00000-0-${UUID}-00001.parquet`]: edge("a", "b", 2) }, /an Iceberg table/],
    [{ ...one, ".hoodie/hoodie.properties": "x" }, /a Hudi table/],
    [delta(one, [PROTOCOL, add("part-a.parquet", { deletionVector: {} })]), /Delta Lake.*deletion vectors/],
    [delta(one, [PROTOCOL, add("part-a.parquet"), add("part-b.parquet")]), /Delta Lake.*"part-b.parquet" is not in/],
    [delta(one, [{ protocol: { minReaderVersion: 3, readerFeatures: ["new"] } }]), /Delta Lake.*feature "new"/],
    [
      delta(one, [PROTOCOL, { metaData: { configuration: { "delta.columnMapping.mode": "name" } } }]),
      /mapping of columns/,
    ],
    [delta(one, [null]), /commit is cut short or damaged/],
    [
      { ...one, "_delta_log/00000000000000000010.json": JSON.stringify(add("part-a.parquet")) },
      /Delta Lake.*lacks commit 0/,
    ],
  ])("is refused with the cause and the part (%#)", async (files, cause) => {
    expect(await refusal(open(files))).toMatch(new RegExp(`^InputError .*${cause.source}`))
  })
})

test("a folder within a table that has a log is not read by its files", async () => {
  const iceberg = folder({ "data/zone=1/part-0.csv": AB, "metadata/v1.metadata.json": "{}" })
  for (const inner of ["data", "data/zone=1"])
    expect(await refusal(loadGraph(join(iceberg, inner)))).toMatch(/an Iceberg table/)
  const files = { "z=1/part-a.parquet": edge("a", "b", 2), "z=1/part-old.parquet": edge("b", "c", 1) }
  const table = folder(delta(files, [PROTOCOL, add("z=1/part-a.parquet")]))
  expect(await refusal(loadGraph(join(table, "z=1")))).toMatch(/Delta Lake.*--member z=1/)
  expect(edgesOf(await loadGraph(table, { member: "z=1" }))).toBe("a-b:2")
})

test("linked folders are followed, but not in a circle, and no part is dropped in silence", async () => {
  const dir = folder({ "t/z=1/part-0.csv": AB, "elsewhere/part-0.csv": BC })
  const link = (target, name) => symlinkSync(target, join(dir, "t", name))
  link("../elsewhere", "z=2")
  link("..", "z=1/again=1")
  link("..", "z=3")
  link("z=1", "latest")
  const loaded = await loadGraph(join(dir, "t"), { directed: true })
  expect([edgesOf(loaded), loaded.detected.records]).toEqual([BOTH, 2])
  expect(loaded.warnings.join()).toMatch(/parts in "latest" were not read/)
  link("../gone", "z=4")
  expect(await refusal(loadGraph(join(dir, "t")))).toMatch(/"z=4": There is no such file/)
})

test("a file beside sub-folders is the table", async () => {
  expect(edgesOf(await loadGraph(folder({ "roads.csv": AB, "old/roads.csv": BC })))).toBe("a-b:2")
})

test("a tar's parts may be links or packed with xz, and its one large file is read as it passes", async () => {
  const linked = { "u=a/part-0.csv": "v,length\nc,2\n", "u=b/part-0.csv": { link: "u=a/part-0.csv" } }
  expect(edgesOf(await load(tar(linked)))).toBe("a-c:2 b-c:2")
  expect((await load(tar({ "part-0.csv.xz": XZ, "part-1.csv.xz": XZ }))).detected.records).toBe(4)
  const large = joined("a b\n", Buffer.alloc(17 << 20, `#${"-".repeat(4000)}\n`), "\nb c\n")
  expect(edgesOf(await load(tar({ "roads.txt": large, README: "x" })))).toBe("a-b:1 b-c:1")
  expect(await refusal(load(tar({ "roads.txt": large, "rails.txt": AB })))).toMatch(/2 members/)
})

test.each([
  [{ "part-0.csv": AB, "part-0.csv.gz": gzipSync(AB) }, /copies of each other/],
  [{ "part-0.csv": AB, "part-1.csv": BC, "part-1 (2).csv": BC }, /copies of each other/],
  [{ "part-0.csv": "from,to\na,b\n", "part-1.csv": "stop,name\nb,Bonn\n" }, /different columns/],
])("what is no part is refused (%#)", async (files, message) => {
  await expect(loadGraph(folder(files))).rejects.toThrow(message)
})

test.each([
  [{ "2030/part-0.csv": AB, "2031/part-0.csv": BC }, { member: "*/part-*.csv" }, /2 snapshots/],
  [{ "part-0.csv": AB, "part-1.csv": BC, "_spark_metadata/0": "v1\n" }, {}, /Spark's log/],
])("parts that may not all count are pointed out (%#)", async (files, options, warning) => {
  expect((await loadGraph(folder(files), options)).warnings.join()).toMatch(warning)
})
