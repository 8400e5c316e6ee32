// Compressions, archives, workbooks and folders, and the bytes of Parquet.
import { join } from "node:path"
import { gzipSync } from "node:zlib"
import { DuckDBConnection } from "@duckdb/node-api"
import { expect, test } from "vitest"
import { loadGraph } from "#formats/load.js"
import { start } from "../support/cli.js"
import { scratch } from "../support/scratch.js"
import { edgesOf, load, namesOf, parquet, refusal } from "./files.js"
import { flipped, folder, joined, PATH, packings, tar, XZ, xlsx, zip, zstd } from "./packings.js"

const table = (...rows) => parquet({ src: ["STRING", rows.map(([u]) => u)], dst: ["STRING", rows.map(([, v]) => v)] })

test.each([
  ...packings.slice(0, -1).map(([name, , bytes]) => [name, bytes]),
  [
    "gzip members with zeros between and after",
    joined(gzipSync("a b\n"), Buffer.alloc(3 << 19), gzipSync("b c\n"), Buffer.alloc(9)),
  ],
  ["joined zstd frames", joined(zstd("a b\n"), zstd("b c\n"))],
  [
    "a zip with notes and a Mac's leftovers",
    zip({ "README.txt": "x", "d/": "", "d/a.csv.gz": gzipSync(PATH), "__MACOSX/d/._a.csv": "x" }),
  ],
  ["KONECT's tar", gzipSync(tar({ "n/meta.n": "name: x", "n/out.n": PATH, "n/README.n": "x" }))],
  [
    "a workbook in a zip",
    zip({ "a.xlsx": xlsx({ blank: [], links: [[null, "from", "to"], [], [7, "a", "b"], [8, "b", "c"]] }) }),
  ],
  ["joined Parquet files", joined(table(["a", "b"]), table(["b", "c"], ["b", "c"]))],
])("%s is read whole", async (_, bytes) => {
  expect(edgesOf(await load(bytes))).toBe("a-b:1 b-c:1")
})

test("joined xz streams are all read, also from a pipe, and layers are named", async () => {
  expect((await load(joined(XZ, Buffer.alloc(4), XZ))).detected.records).toBe(4)
  const { json } = await start(["info", "-", "--json"], { input: gzipSync(zip({ "a.xz": XZ })) }).done
  expect(json).toMatchObject({
    totalWeight: 2,
    detected: { compression: "xz, zip, gzip", member: "a.xz", source: "source", target: "target" },
  })
})

test("a workbook's numbers are those that it shows", async () => {
  expect(
    edgesOf(
      await load(
        xlsx({
          a: [
            ["u", "v", "weight"],
            [1, 'x\t"y', 4.1],
          ],
        }),
      ),
    ),
  ).toBe('1-x\t"y:4.1')
})

const two = { "d/nodes.csv": "id\n1\n", "d/edges.csv": PATH }
test.each([
  ["zip", (options) => load(zip(two), options), "edges.csv"],
  ["tar", (options) => load(tar(two), options), "d/edges.csv"],
  ["folder", (options) => loadGraph(join(folder(two), "d"), options), "edges.csv"],
  [
    "workbook",
    (options) =>
      load(
        xlsx({
          "nodes.csv": [["id"]],
          "edges.csv": [
            ["a", "b"],
            ["b", "c"],
          ],
        }),
        options,
      ),
    "edges.csv",
  ],
])("a %s with several candidates lists them, and takes a choice", async (_, open, member) => {
  expect(await refusal(open())).toMatch(
    /^InputError .*2 members.*(nodes.csv.*edges.csv|edges.csv.*nodes.csv).*--member/,
  )
  expect(edgesOf(await open({ member }))).toBe("a-b:1 b-c:1")
  expect(await refusal(open({ member: "x" }))).toMatch(/^UsageError .*no member "x".*edges.csv/)
})

test("a folder of parts is one table", async () => {
  const reordered = parquet({ dst: ["STRING", ["c"]], src: ["STRING", ["b"]] })
  const parts = {
    _SUCCESS: "",
    ".part-0.crc": "x",
    "y=1/part-0.parquet": table(["a", "b"]),
    "y=2/part-0.parquet": reordered,
  }
  expect(edgesOf(await loadGraph(folder(parts), { directed: true }))).toBe("a>b:1 b>c:1")
  expect(
    edgesOf(await loadGraph(folder({ "part-0.csv": "from,to\na,b", "part-1.csv.gz": gzipSync("from,to\nb,c\n") }))),
  ).toBe("a-b:1 b-c:1")
  expect(await refusal(loadGraph(folder({ ...parts, "_temporary/0": "x" })))).toMatch(/still being written/)
  expect(await refusal(loadGraph(folder({ ...parts, "part-9.parquet": parquet({ x: ["INT32", [1]] }) })))).toMatch(
    /different columns/,
  )
})

test.each([
  [flipped(zip({ a: PATH }), -53), /zip data .*checksum/],
  [zip({ a: PATH }).subarray(0, 60), /zip data is cut short/],
  [tar({ a: PATH }).subarray(0, 520), /tar data is cut short/],
  [XZ.subarray(0, -9), /xz data is cut short/],
  [flipped(XZ, 35), /xz data is cut short or damaged/],
  [zstd(PATH).subarray(0, -4), /zstd data is cut short/],
  [joined(flipped(zstd(PATH), 4).fill(4, 4, 5), "sum?"), /zstd data .*fails a check/],
  [joined(gzipSync(PATH), "\0rubbish"), /gzip data is cut short or damaged/],
  [zip({ "d/a.txt": "a b\nc\n" }), /in "d\/a.txt", line 2: Expected two nodes/],
  [[1, 2, 3, 4, 5, 6].reduce((bytes) => gzipSync(bytes), PATH), /layers of packing/],
  [zstd("a b\n", ...Array.from({ length: 20_000 }, () => ["\n", 1 << 17])), /zstd data expands past the limit/],
])("damage and excess are refused (%#)", async (bytes, message) => {
  expect(await refusal(load(bytes))).toMatch(new RegExp(`^InputError .*${message.source}`))
})

test("Parquet's decimals and bytes are exact names, and a type that is not read is no damage", async () => {
  const path = join(scratch(), "a.parquet")
  const duck = await DuckDBConnection.create()
  const written = async (columns) => (await duck.run(`copy (select ${columns}) to '${path}'`)) && loadGraph(path)
  const big = await written(
    "9007199254740993::decimal(38, 9) as src, -7.50::decimal(5, 2) as dst, 0.3::decimal(12, 1) as weight",
  )
  expect(edgesOf(big)).toBe("-7.5-9007199254740993:0.3")
  expect(namesOf(await written("'\\xFF\\x00'::blob as src, 'a'::blob as dst"))).toEqual(["a", "0xff00"])
  expect(await refusal(written("1 as src, 2 as dst, interval 1 day as duration"))).toMatch(/"duration" holds intervals/)
  expect(edgesOf(await written("1 as src, 2 as dst, 1700000000 as time"))).toBe("1-2:1")
  duck.closeSync()
})
