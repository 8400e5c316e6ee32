import { gzipSync } from "node:zlib"
import { describe, expect, test } from "vitest"
import { edge, graphml, load, parquet, parquetFile } from "./files.js"

describe("what is refused", () => {
  const bomb =
    '<!DOCTYPE graphml [<!ENTITY a "aa"><!ENTITY b "&a;&a;">]><graphml><graph><node id="&b;"/></graph></graphml>'
  // [the text, what the message and remedy say, options]
  test.each(
    [
      ["", /empty/],
      ["# nothing\n", /only comments/],
      ["a b 1\nb c -2\n", /line 2: The weight "-2" is negative.*--unweighted/s],
      ["a b 1\r\n\r\nb c -1e999\r\n", /line 3.*negative/],
      ["a b 1\nb c 0x10\n", /line 2.*not a number/],
      ["a b heavy\nb c 2\n", /line 1.*not a number/],
      ["a b 1\nb c\nc d 1\n", /line 2: Expected 3 fields/],
      ["1 2\n2 3\n3\n", /line 3/],
      ["a #b\nc d\n", /line 1/],
      ["1 2 3 4\n5 6 7 8\n", /4 columns.*--source/s],
      ["1 -> 2\n2 -> 3\n", /Unknown format.*arrows/],
      ["Id,Label\n1,a\n2,b\n", /two ends of an edge/],
      ["% bip unweighted\n1 1\n", /bipartite/],
      ["N 3\nE 0 1 7\nE 1 2 3\nE 0 2 1\nS 0 2\n", /Unknown format/],
      ['<network xmlns="x"/>', /Unknown format.*"network"/],
      ['{\n"nodes": [{"id": 1}], "others": [[]]}', /Unknown format.*"nodes", "others"/],
      [Buffer.from([0x89, 0x50, 0x4e, 0x48, 0, 0, 1, 2]), /NUL characters.*binary/],
      [Buffer.from("fd377a585a000004", "hex"), /xz/],
      [gzipSync("1 2\n2 3\n").subarray(0, -3), /gzip data is cut short/],
      [parquetFile.subarray(0, -9), /Parquet file is cut short/],
      [parquet({ u: ["INT32", [1, null]], v: ["INT32", [2, 3]] }), /row 2/],
      ["p sp 3 4\na 1 2 1\na 2 1 1\n", /cut short/],
      ["# Nodes: 30 Edges: 40\n1 2\n2 1", /cut short/],
      ["4 4\n2 3 4\n1\n", /cut short/],
      ["%%MatrixMarket matrix coordinate pattern general\n3 3 2\n1 2\n", /cut short/],
      ["%%MatrixMarket matrix coordinate pattern general\n3 4 1\n1 2\n", /3 by 4/],
      ["SECTION Graph\nNodes 2\nE 1 2 1\n", /cut short/],
      ["*Vertices 3\n1 a\n", /cut short/],
      ["graph [ node [ id 1 ]", /cut short/],
      ["<graphml><graph>", /cut short/],
      ['{"links": [\n{"source": 1, "target": 2},', /line 2.*cut short/],
      ["p sp 99999999999999 1\na 1 2 1\n", /line 1.*limit/],
      ["p sp 90000000 1\na 1 2 1\n", /announces 90,000,000 nodes/],
      ["p aux sp co 2\nv 1 3 4\n", /not a graph/],
      [`${"x".repeat(70_000)} b\n`, /limit/, { format: "edgelist" }],
      [`{"links":${"[".repeat(1000)}`, /nesting/],
      [`graph [ ${"a [ ".repeat(1000)}`, /nesting/],
      [`<graphml>${"<a>".repeat(1000)}`, /nesting/],
      [bomb, /entity/],
      ["<graphml><graph/><graph/></graphml>", /more than one graph/],
      [graphml("", "<hyperedge/>"), /Hyperedges/],
      [graphml("", edge("a", "b", { cost: 1, delay: 2 })), /"cost", "delay".*--weight/s],
      [graphml("", `\n${edge("a", "b", { length: "long" })}`), /line 2.*"long"/],
      [
        'graph [ node [ id 1 label "x" ]\nnode [ id 2 label "x" ] ]',
        /line 2: Two nodes have the "label" "x"/,
        { nodeName: "label" },
      ],
      ["graph [ node [ id 1 label 2 ] ]", /"name" is missing.*"label"/s, { nodeName: "name" }],
      ["a b\n", /no node attributes/, { nodeName: "label" }],
      ["p tw 2 1\n1 2\n", /no columns/, { source: 1, target: 2 }],
      ["a b\n", /no format "gdf"/, { format: "gdf" }],
      ["a b\n", /contradict/, { weight: "3", unweighted: true }],
      ["a b\n", /"klingon" is unknown/, { encoding: "klingon" }],
    ].map(([text, said, options]) => ({ text, said, options })),
  )("%$: $said", async ({ text, said, options }) => {
    const error = await load(text, options).catch((failure) => failure)
    expect(error.exitCode).toBe(2)
    expect(`${error.message} ${error.remedy}`).toMatch(said)
  })
})
