import { spawnSync } from "node:child_process"
import { writeFileSync } from "node:fs"
import { join } from "node:path"
import { gzipSync } from "node:zlib"
import { describe, expect, test } from "vitest"
import { graphFromEdges } from "#formats/from-memory.js"
import { nameOf } from "#graph/names.js"
import { buildInline } from "../support/builds.js"
import { scratch, snapshot } from "../support/scratch.js"
import { edge, edges, edgesOf, graphml, key, load, loader, namesOf, parquet, parquetFile, texts } from "./files.js"

const { graph: expected } = graphFromEdges(edges)

const disguises = {
  "CR LF": (text) => text.replaceAll("\n", "\r\n"),
  "bare CR": (text) => text.replaceAll("\n", "\r"),
  "no last line end": (text) => text.trimEnd(),
  "blank lines around": (text) => `\n${text}\n\n`,
  "a byte-order mark": (text) => `\ufeff${text}`,
  "UTF-16": (text) => Buffer.from(`\ufeff${text}`, "utf16le"),
  "UTF-16BE without a mark": (text) => Buffer.from(text, "utf16le").swap16(),
  gzip: (text) => gzipSync(text),
}

describe("one graph in every format", () => {
  test.each(texts)("%s", async (_, format, text) => {
    const load = loader()
    const loaded = await load(text)
    expect(loaded).toMatchObject({ weighted: true, warnings: [], detected: { format } })
    expect(loaded.graph).toEqual(expected)
    expect((await load(text, { format })).graph).toEqual(expected)
    expect((await load(text, { unweighted: true })).graph).toMatchObject({ edgeCount: 8, uniform: true, decimals: 0 })
    await expect(load(text, { weight: "toll" })).rejects.toMatchObject({ _tag: "UsageError" })
    for (const [name, disguise] of Object.entries(disguises)) {
      expect((await load(disguise(text))).graph, name).toEqual(expected)
    }
  })

  test("Parquet, plain and from a stream", async () => {
    for (const file of [parquetFile, gzipSync(parquetFile)]) expect((await load(file)).graph).toEqual(expected)
  })

  test("bzip2, also in several streams as parallel compressors write it", async ({ skip }) => {
    const bzip2 = (input) => spawnSync("bzip2", { input }).stdout
    skip(!bzip2("")?.length && !process.env.CI, "the bzip2 command is not installed")
    const [, , text] = texts[0]
    const packed = Buffer.concat([bzip2(text.slice(0, 20)), bzip2(text.slice(20))])
    expect(await load(packed)).toMatchObject({ graph: expected, detected: { compression: "bzip2" } })
    for (const cut of [1, 7, 30]) await expect(load(packed.subarray(0, -cut))).rejects.toThrow("cut short")
  })

  test("builds the same tables", async () => {
    const tables = []
    for (const content of [texts[0][2], texts.find(([name]) => name === "GraphML")[2], parquetFile]) {
      const path = join(scratch(), "graph")
      writeFileSync(path, content)
      tables.push(snapshot((await buildInline(path)).dir))
    }
    expect(tables).toEqual([tables[0], tables[0], tables[0]])
  })
})

describe("what is read", () => {
  // [what it is, the text, its edges, a warning that it must give, options]
  test.each(
    [
      ["nodes named like DIMACS letters", "c a 1\np e 2\na p 3\n", "a-c:1 a-p:3 e-p:2"],
      ["007 beside 7", "007 7\n0 00\n", "0-00:1 007-7:1"],
      ["ids past 2^53", "9007199254740993 9007199254740992\n", "9007199254740992-9007199254740993:1"],
      [
        "ids past 2^53 in JSON",
        '{"from":9007199254740993,"to":9007199254740992}',
        "9007199254740992-9007199254740993:1",
      ],
      [
        "__proto__",
        '{"nodes":[{"id":"__proto__"}],"links":[{"source":"__proto__","target":"b","__proto__":1}]}',
        "__proto__-b:1",
      ],
      [
        "commas in names",
        "Perth,+AU1 Darwin,+AU2 2\nPerth,+AU1 Hobart,+AU3 3\n",
        "Darwin,+AU2-Perth,+AU1:2 Hobart,+AU3-Perth,+AU1:3",
      ],
      ["grid names", "0,0 0,1\n0,1 1,1\n", "0,0-0,1:1 0,1-1,1:1"],
      ["mixed white space", "1 2\t3\n2  3\t4\n", "1-2:3 2-3:4"],
      ["comments after edges", "a b 2 # old\nb c 3\n", "a-b:2 b-c:3"],
      ["decimal commas", "a b 2,5\nb c 3\n", "a-b:2.5 b-c:3"],
      ["a third column that is no weight", "# FromNodeId ToNodeId Relationship\n1 2 -1\n", "1-2:1", "Relationship"],
      ["timestamps", "1 2 1217567877\n", "1-2:1217567877", "timestamps"],
      ["a line of counts", "3 2\n1 2 5\n2 3 6\n", "1-2:5 2-3:6", "numbers of nodes"],
      [
        "a line of counts above pairs",
        "4 5\n1 2\n2 3\n3 4\n1 3\n1 4\n",
        "1-2:1 1-3:1 1-4:1 2-3:1 3-4:1",
        "numbers of nodes",
      ],
      ["an edge that may be counts", "3 1\n1 2\n", "1-2:1 1-3:1", "read as an edge"],
      ["a loose SNAP header", "# Nodes: 9 Edges: 1\n1 2\n2 3\n3 4\n", "1-2:1 2-3:1 3-4:1", "announces 1 edge"],
      ["CAIDA", "# x\n1|2|-1|bgp\n2|3|0|mlp\n", "1-2:1 2-3:1"],
      ["weights after bars", "1|2|1\n2|3|7\n", "1-2:1 2-3:7"],
      ["a cycle in METIS", "4 4\n2 4\n1 3\n2 4\n1 3\n", "1-2:1 1-4:1 2-3:1 3-4:1"],
      ["METIS with node weights", "% x\n3 2 011 2\n5 5 2 7\n6 6 1 7 3 8\n7 7 2 8\n", "1-2:7 2-3:8"],
      ["a last line that may be cut", "p sp 2 1\na 1 2 3", "1-2:3", "no line end"],
      ["more arcs than announced", "p sp 2 1\na 1 2 3\na 2 1 3\n", "1-2:3", "announces 1 edge"],
      ["NumPy's numbers", "a b {'weight': np.float64(2.5)}\nb c {}\n", "a-b:2.5 b-c:1", "default weight 1 to 1 edge"],
      [
        "a length as a string",
        graphml(key("length") + key("lanes"), edge("a", "b", { length: 8.5, lanes: 2 })),
        "a-b:8.5",
        '"length"',
      ],
      [
        "a declared default",
        graphml(key("weight", "<default>5</default>"), edge("a", "b")),
        "a-b:5",
        "default weight 5",
      ],
      ["a chosen weight", graphml("", edge("a", "b", { cost: 1, Delay: 2 })), "a-b:2", undefined, { weight: "delay" }],
      ["no length", graphml("", edge("a", "b", { capacity: 9 })), "a-b:1", "Counting hops"],
      [
        "GEXF's attributes",
        '<gexf><graph><attributes class="edge"><attribute id="0" title="dist"/></attributes><edges><edge source="a" target="b"><attvalues><attvalue for="0" value="3"/></attvalues></edge></edges></graph></gexf>',
        "a-b:3",
        '"dist"',
      ],
      ["NaN in Python's JSON", '{"links":[{"source":1.0,"target":2,"ref":NaN,"weight":3}]}', "1-2:3"],
      [
        "D3's places",
        '{"nodes":[{"name":"a"},{"name":"b"}],"links":[{"source":0,"target":1,"value":3}]}',
        "a-b:3",
        '"value"',
        { nodeName: "name" },
      ],
      [
        "old NetworkX's places",
        '{"links":[{"source":0,"target":1}],"nodes":[{"id":"a"},{"id":"b"}]}',
        "a-b:1",
        "places",
      ],
      [
        "GML's labels",
        'graph [ edge [ source 1 target 2 ] node [ id 1 label "A&amp;B" ] node [ id 2 label "&#233;" ] ]',
        "A&B-é:1",
        undefined,
        { nodeName: "label" },
      ],
      ["Pajek's labels", '*Vertices 2\n1 "a b"\n2 c\n*Arcs\n1 2 c Blue\n', "a b-c:1", "one-way", { nodeName: "label" }],
      ["two-mode Pajek", "*Vertices 3 1\n*Matrix\n2 3\n*Partition p\n*Vertices 3\n1\n1\n2\n", "1-2:2 1-3:3"],
      [
        "single precision",
        parquet({ u: ["INT32", [1]], v: ["INT32", [2]], cost: ["FLOAT", [0.1]] }),
        "1-2:0.1",
        '"cost"',
      ],
    ].map(([name, text, read, warning, options]) => ({ name, text, read, warning, options })),
  )("$name", async ({ text, read, warning, options }) => {
    const loaded = await load(text, options)
    expect(edgesOf(loaded)).toBe(read)
    if (warning) expect(loaded.warnings.join("\n")).toContain(warning)
  })

  test.each([
    ["p sp 4 1\na 1 2 1\n", "1 2 3 4"],
    ["p sp 4 1\na 0 1 1\n", "0 1 2 3"],
    ["p sp 2 1\na 7 9000000000 1\n", "7 9000000000"],
    ["4 1\n\n3\n2\n", "1 2 3 4"],
    ["5 5\n", "5"],
    ['graph [ node [ id 3 label "x" ] node [ id 9 label "x" ] ]', "3 9"],
  ])("declared nodes are kept and none is invented: %j", async (text, names) => {
    expect(namesOf(await load(text)).join(" ")).toBe(names)
  })

  test.each([
    "graph [ node [ id 1 Longitude 3 Latitude 4 ] ]",
    "graph [ node [ id 1 graphics [ x 3 y 4 ] ] ]",
    '{"nodes":[{"id":1,"pos":[3,4]}],"links":[]}',
    '<gexf><graph><nodes><node id="1"><viz:position x="3" y="4"/></node></nodes></graph></gexf>',
    graphml(
      '<key id="a" attr.name="x"/><key id="b" attr.name="y"/>',
      '<node id="1"><data key="a">3</data><data key="b">4</data></node>',
    ),
    "SECTION Graph\nNodes 1\nEND\nSECTION Coordinates\nDD 1 3 4\nEND\n",
    "*Vertices 1\n1 a 3 -4\n",
  ])("coordinates: %j", async (text) => {
    expect([...(await load(text)).graph.coordinates]).toEqual([3, 4])
  })

  test("terminals", async () => {
    const { graph, terminals } = await load(texts.find(([name]) => name === "STP")[2])
    expect(terminals.map((group) => group.map((node) => nameOf(graph.names, node)))).toEqual([["1"], ["2", "5"]])
  })
})
