// Sound inputs for every reader. A sample has a `name`, the `file` to write, its `members` and how to `pack` them, and
// the `reader` with its `options`.
import assert from "node:assert/strict"
import { readdirSync, readFileSync } from "node:fs"
import { gzipSync } from "node:zlib"
import { textFormats } from "#formats/registry.js"
import { edges, otherTexts, parquet, parquetFile, texts } from "../../test/formats/files.js"
import { xlsx } from "../../test/formats/packings.js"
import { alone, folder, packers, unzip } from "./packers.js"
import { parquetSamples } from "./parquet-samples.js"

const TABLE = [["source", "target", "weight"], ...edges]
const csv = (rows, separator = ",") => rows.map((row) => `${row.join(separator)}\n`).join("")
const objects = ([heading, ...rows]) =>
  rows.map((row) => Object.fromEntries(heading.map((name, at) => [name, row[at]])))

const sample = (name, file, members, pack, more) => ({
  name,
  file,
  members: Object.fromEntries(Object.entries(members).map(([name, content]) => [name, Buffer.from(content)])),
  pack,
  reader: "graph",
  ...more,
})
const plain = (name, content, more) => sample(name, "data", { data: content }, alone, more)
const workbook = async (name, sheets, more) => sample(name, "data.xlsx", await unzip(xlsx(sheets)), packers.zip, more)

/** What the tests' plain workbooks lack: styles, dates, merged cells, runs of text, formulas and cells without places. */
async function richWorkbook() {
  const inline = (text) => `<c t="inlineStr"><is><r><t xml:space="preserve">${text}</t></r></is></c>`
  const members = {
    ...(await unzip(xlsx({ links: TABLE }))),
    "_rels/.rels":
      '<Relationships><Relationship Id="a" Type="x/officeDocument" Target="/xl/workbook.xml"/></Relationships>',
    "xl/styles.xml": `<styleSheet><numFmts count="1"><numFmt numFmtId="164" formatCode="[$-809]d/m/yy h:mm;@"/></numFmts>
<cellXfs count="3"><xf numFmtId="0"/><xf numFmtId="14"/><xf numFmtId="164"/></cellXfs></styleSheet>`,
    "xl/worksheets/s0.xml": `<worksheet><dimension ref="A1:D3"/><sheetData>
<row>${["source", "target", "weight", "opened"].map(inline).join("")}</row>
<row r="2">${inline("a_x000D_")}<c r="B2" t="s"><v>1</v></c><c r="C2"><f>1+1</f><v>2</v></c><c r="D2" s="1"><v>45000</v></c></row>
<row r="3"><c r="B3" t="str"><v>c</v></c><c r="C3" s="0"><v>3</v></c><c r="D3" s="2"><v>45000.5</v></c></row>
</sheetData><mergeCells count="1"><mergeCell ref="A2:A3"/></mergeCells></worksheet>`,
  }
  return sample("a workbook with styles and merged cells", "data.xlsx", members, packers.zip)
}

const lines = (...values) => values.map((value) => `${JSON.stringify(value)}\n`).join("")
const added = (path) => ({ add: { path, partitionValues: { kind: "a" }, size: parquetFile.length } })

const FOLDERS = {
  "a Delta table": {
    "_delta_log/00000000000000000000.json": lines(
      { protocol: { minReaderVersion: 3, readerFeatures: ["timestampNtz"] } },
      { metaData: { partitionColumns: ["kind"], configuration: {} } },
      added("kind=a/old.parquet"),
    ),
    "_delta_log/00000000000000000001.json": lines(
      { remove: { path: "kind=a/old.parquet" } },
      added("kind=a/a%20b.parquet"),
    ),
    "kind=a/a b.parquet": parquetFile,
  },
  "Spark's parts": { "part-00000.csv": csv(TABLE), "part-00001.csv.gz": gzipSync(csv(TABLE)), _SUCCESS: "" },
  "Hive's partitions": { "day=1/part-0.csv": csv(TABLE), "day=2/part-0.csv": csv(TABLE) },
  "Parquet's parts": { "kind=a/data_0.parquet": parquetFile, "kind=b/data_0.parquet": parquetFile },
}

const LISTS = {
  nodes: [["node", "kind"], ...edges.map(([node]) => [node, "depot"])],
  pairs: [["from", "to", "note"], ...edges.map(([from, to]) => [from, to, "x"])],
  demands: [["from", "to", "amount"], ...edges],
  terminals: [
    ["node", "group"],
    [1, "a"],
    [4, "a"],
    [2, "b"],
    [6, "b"],
  ],
}

async function listSamples([reader, rows]) {
  const [heading, ...body] = rows
  const columns = heading.map((name, at) => [
    name,
    [body[0][at].toFixed ? "DOUBLE" : "STRING", body.map((row) => row[at])],
  ])
  const forms = {
    CSV: csv(rows),
    "a dialect with a comment": `# a list\n${csv(rows, ";")}`,
    TSV: csv(rows, "\t"),
    JSON: JSON.stringify(objects(rows)),
    "JSON Lines": lines(...objects(rows)),
    Parquet: parquet(Object.fromEntries(columns), { codec: "UNCOMPRESSED" }),
  }
  return [
    ...Object.entries(forms).map(([form, content]) => plain(`${reader} in ${form}`, content, { reader })),
    await workbook(`${reader} in a workbook`, { list: rows }, { reader }),
  ]
}

const TRIPS =
  "<NUMBER OF ZONES> 3\n<TOTAL OD FLOW> 9.5\n<END OF METADATA>\n\nOrigin 1\n2 : 4.0; 3 : 5.0;\nOrigin 2\n1 : 0.5;\n"
const JOB = `graph: &file links.csv\nout: "tables"\nweight: *file\nseed: 007\nlandmarks:\n  - 1\n  - !!str a\nparams:\n  k: 2\n`

/** `dir` is for scratch files. */
export async function generatedSamples(dir) {
  const graphs = [...texts, ...otherTexts]
  const lacking = textFormats.filter(({ id }) => !graphs.some(([, format]) => format === id)).map(({ id }) => id)
  assert.deepEqual(lacking, [], "Every format needs a text in test/formats/files.js.")
  const configs = new URL("../../config/", import.meta.url)
  return [
    ...graphs.map(([name, format, text]) => plain(name, text, { format })),
    ...(await parquetSamples(dir)).map(([name, bytes]) => plain(name, bytes)),
    ...Object.entries(packers).map(([ending, pack]) => sample(ending, `data.${ending}`, { "a.csv": csv(TABLE) }, pack)),
    ...Object.entries(FOLDERS).map(([name, members]) => sample(name, "data", members, folder)),
    await workbook("a workbook", { links: TABLE }),
    await richWorkbook(),
    await workbook("a workbook's second sheet", { notes: [["none"]], links: TABLE }, { options: { member: "links" } }),
    ...(await Promise.all(Object.entries(LISTS).map(listSamples))).flat(),
    plain("nodes without a heading", "1\n2\n5\n", { reader: "nodes" }),
    plain("pairs without a heading", "1 2\n3 5\n", { reader: "pairs", options: { source: "1", target: "2" } }),
    plain("a matrix of demands", ",1,2,3\n1,0,5,\n2,1.5,0,2\n3,4,0,0\n", { reader: "demands" }),
    plain("TNTP's trips", TRIPS, { reader: "demands" }),
    plain("a job", JOB, { reader: "job" }),
    ...readdirSync(configs)
      .sort()
      .map((name) => plain(name, readFileSync(new URL(name, configs)), { reader: "job" })),
  ]
}
