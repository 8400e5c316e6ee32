// The reader and the writer that the questions in bulk share.
import { readFileSync, writeFileSync } from "node:fs"
import { join } from "node:path"
import { gzipSync } from "node:zlib"
import { parquetMetadata, parquetReadObjects } from "hyparquet"
import { parquetWriteBuffer } from "hyparquet-writer"
import { expect, test } from "vitest"
import { distances, matrix, routes, traffic } from "#promises.js"
import { buildInline } from "../support/builds.js"
import { hopwise, start } from "../support/cli.js"
import { scratch } from "../support/scratch.js"

const edges = [
  ["Zürich", "Bern", 2.5],
  ["Bern", "=1+1", 1],
  ["=1+1", "7", 4],
  ["a,b", "007", 4],
]
const build = async () => (await buildInline(edges, { distances: true })).dir

function file(content, name = "input") {
  const path = join(scratch(), name)
  writeFileSync(path, content)
  return path
}

const parquet = (columns) =>
  Buffer.from(
    parquetWriteBuffer({
      columnData: Object.entries(columns).map(([name, [type, ...data]]) => ({ name, type, data })),
    }),
  )

async function answered(ask, options, name = "out.csv") {
  const out = join(scratch(), name)
  const summary = await ask(await build(), { out, ...options })
  return { summary, bytes: readFileSync(out), text: readFileSync(out, "utf8") }
}

test.each([
  ["plain", "from,to\nZürich,7\n"],
  ["gzip", gzipSync("from,to\nZürich,7")],
  ["UTF-16 with tabs", Buffer.from("\ufeffFrom\tTo\r\nZürich\t7\r\n", "utf16le")],
  ["a code page with semicolons", Buffer.from("sep=;\nfrom;to\n\nZürich ; 7\n;\n", "latin1")],
  ["other columns, in quotes", 'My trips\n"id","to","from"\n1,"7","Zürich"\n'],
  ["columns parted by spaces", "source target\nZürich 7\n"],
  ["JSON Lines", '{"to":7,"from":"Z\\u00fcrich","x":[1]}\n'],
  ["a JSON array of records", '[\n {"origin": "Zürich", "destination": 7.0}\n]'],
  ["a JSON array of pairs", '[["Zürich", "7"]]'],
  ["Parquet", parquet({ src: ["STRING", "Zürich"], dst: ["INT64", 7n] })],
  ["gzipped Parquet", gzipSync(parquet({ from: ["STRING", "Zürich"], to: ["DOUBLE", 7] }))],
])("pairs are read from %s", async (_, content) => {
  expect((await answered(routes, { pairs: file(content) })).text).toBe("from,to,length,hops\nZürich,7,7.5,3\n")
})

test.each([
  ["", /no from,to header/],
  ["a,b\nc,d\n", /no from,to header/],
  ['{"a":1,"b":2}', /no from,to header/],
  ["from,to\nBern,7\nc\n", /line 3: Expected two names/],
  ["from,to\na,b,c\n", /line 2: Expected two names/],
  ['from,to\n"a,b\n', /line 2: .*quote/],
  ['{"from":7,"to":7}\n{"from":7}\n', /line 2: Expected two names/],
  ['{"from":7,"to":7}\n{"from":7', /line 2: .*cut short/],
  [parquet({ from: ["STRING", "7", null], to: ["STRING", "7", "7"] }), /row 2: Expected two names/],
])("bad pairs are refused with their place (%#)", async (content, message) => {
  await expect(answered(distances, { pairs: file(content) })).rejects.toMatchObject({
    _tag: "InputError",
    message: expect.stringMatching(message),
  })
})

test.each([
  ["a name a line", "a,b\n007\n"],
  ["a table", 'size;node\n1;"a,b"\n2;007\n'],
  ["JSON Lines", '{"node":"a,b"}\n{"node":"007"}\n'],
  ["a JSON array", '["a,b", "007"]'],
  ["Parquet", parquet({ size: ["INT32", 1, 2], node: ["STRING", "a,b", "007"] })],
])("nodes are read from %s", async (_, content) => {
  expect((await answered(matrix, { from: file(content), to: ["007"] })).text).toBe(
    'from,to,distance\n"a,b",007,4\n007,007,0\n',
  )
})

test("other columns pass through as text that no spreadsheet runs, and unknown names are counted", async () => {
  const pairs = file('a,=note,b,length\nBern,"@x, y",\'=1+1,007\nBasel,,Bern,2\nBern,-1,,\n')
  const { text, summary } = await answered(routes, {
    pairs,
    source: "a",
    target: "b",
    keepColumns: true,
    allowUnknown: true,
  })
  expect(text).toBe(
    `from,to,length,hops,'=note,input_length\nBern,'=1+1,1,1,"'@x, y",007\nBasel,Bern,,,,2\nBern,"",,,-1,\n`,
  )
  expect(summary).toMatchObject({
    rows: 3,
    unknown: 2,
    warnings: [expect.stringMatching(/2 rows.*"Basel" \(line 3\)/)],
  })
})

test("JSON and Parquet keep the types of their columns", async () => {
  const record = '"id":12345678901234567890,"zip":"007","ok":true,"tags":{"a\\"":[1.5,null]}'
  const { text } = await answered(
    distances,
    { pairs: file(`{"from":7,"to":7,${record}}`), keepColumns: true },
    "out.jsonl",
  )
  expect(text).toBe(`{"from":"7","to":"7","distance":0,${record}}\n`)

  const others = {
    id: ["INT64", 2n ** 60n + 1n, null],
    n: ["INT32", 1, 2],
    share: ["DOUBLE", 0.1, null],
    ok: ["BOOLEAN", true, false],
  }
  const pairs = file(parquet({ from: ["STRING", "7", "7"], to: ["STRING", "Bern", "007"], ...others }))
  const { buffer } = new Uint8Array((await answered(distances, { pairs, keepColumns: true }, "out.parquet")).bytes)
  expect(await parquetReadObjects({ file: buffer })).toEqual([
    { from: "7", to: "Bern", distance: 5, id: 2n ** 60n + 1n, n: 1, share: 0.1, ok: true },
    { from: "7", to: "007", distance: null, id: null, n: 2, share: null, ok: false },
  ])
  const none = new Uint8Array((await answered(distances, { pairs: [] }, "out.parquet")).bytes)
  expect(parquetMetadata(none.buffer).num_rows).toBe(0n)
})

test("a key that comes too late for a column is refused only where it would be lost", async () => {
  const pairs = file(`${'{"from":7,"to":7}\n'.repeat(5000)}{"from":7,"to":7,"late":1}\n`)
  expect((await answered(distances, { pairs })).summary.rows).toBe(5001)
  await expect(answered(distances, { pairs, keepColumns: true })).rejects.toThrow(/line 5001: The key "late"/)
})

test("a matrix keeps the columns of both lists, and traffic splits its load by them", async () => {
  const from = file("node,kind\nBern,depot\nBasel,shop\n")
  const { text, summary } = await answered(matrix, {
    from,
    to: file("zone,node\n1,7\n"),
    keepColumns: true,
    allowUnknown: true,
  })
  expect([text, summary.unknown]).toEqual([
    "from,to,distance,from_kind,to_zone\nBern,7,5,depot,1\nBasel,7,,shop,1\n",
    1,
  ])
  await expect(answered(matrix, { from })).rejects.toThrow(/line 3: .*"Basel"/)

  const demands = file(
    "from,to,kind,amount\nBern,Zürich,voice,2\nZürich,Bern,video,0.5\nZürich,Bern,voice,1\n7,007,voice,1\n",
  )
  const split = await answered(traffic, { demands, keepColumns: true })
  expect(split.text).toBe("from,to,load,shortestLoad,kind\nBern,Zürich,3,3,voice\nBern,Zürich,0.5,0.5,video\n")
  expect(split.summary).toMatchObject({ demands: 3, amount: 3.5, unreachable: 1, load: { max: 3.5 } })
  await expect(answered(traffic, { demands: file("from,to,amount\n7,7,-1\n") })).rejects.toThrow(
    /line 2: The amount "-1"/,
  )
  expect((await answered(traffic, { demands: file("from,to,mbps\n7,7,5\n") })).summary.warnings).toEqual([
    expect.stringContaining("--amount"),
  ])
})

test("an output replaces only an earlier one, never the input, and bad options are refused", async () => {
  const dir = await build()
  const pairs = file("from,to,distance,note\n7,7,0,mine\n")
  const refused = (options, message) =>
    expect(distances(dir, options)).rejects.toMatchObject({
      _tag: "UsageError",
      message: expect.stringMatching(message),
    })
  await refused({ pairs, out: pairs, force: true }, /also the input/)
  await refused({ pairs, out: file("mine") }, /in the way/)
  await refused({ pairs, out: join(scratch(), "a.xlsx") }, /does not write/)
  await refused({ pairs }, /one place/)
  await refused({ pairs: 7, out: "-" }, /pairs/)
  const out = join(scratch(), "out.csv")
  for (const path of [false, true]) expect(await routes(dir, { pairs, out, path })).toMatchObject({ rows: 1 })
})

test("the commands print rows, or a summary if the rows go to a file", async () => {
  const dir = await build()
  const out = join(scratch(), "out.csv")
  const [route, table, load, lone] = await Promise.all([
    start(["route", dir, "--pairs", "-", "--json", "--path", "--allow-unknown"], { input: "from,to\nBern,7\nx,7\n" })
      .done,
    hopwise("matrix", dir, "--from", file("node\n7\nBern\n"), "--out", out, "--json"),
    hopwise("traffic", dir, "--pairs", "all"),
    hopwise("route", dir, "Bern"),
  ])
  expect(route.stdout.split("\n", 1).map((line) => JSON.parse(line))).toEqual([
    { from: "Bern", to: "7", length: 5, hops: 2, path: ["Bern", "=1+1", "7"] },
  ])
  expect([route.code, route.stderr]).toEqual([0, expect.stringMatching(/^warning: .* 1 row /)])
  expect(table.json).toMatchObject({ rows: 4, sources: 2, targets: 2 })
  expect(load.stdout).toMatch(/^14 demands.*Busiest link +8 +8\n.*=1\+1 – Bern +8 +8/s)
  expect([lone.code, lone.stderr]).toEqual([2, expect.stringContaining("argument: to")])
})
