import iconv from "iconv-lite"
import { describe, expect, test } from "vitest"
import { graphFromEdges } from "#formats/from-memory.js"
import { edgesOf, load } from "./files.js"

const edges = [
  ["Zürich", "New York", 1.5],
  ["New York", "São Paulo", 20],
  ["São Paulo", "Zürich", 0.25],
  ["Zürich", "Oslo", 3],
]
const table = (header, row) => `${[header, ...edges.map(row)].filter(Boolean).join("\n")}\n`
const plain = (edge) => edge.join(",")
const clean = table("source,target,weight", plain)
const german = ([u, v, w]) => `${u};${v};${String(w).replace(".", ",")}`

describe("every form gives the graph of the clean file", () => {
  const forms = {
    clean: [clean],
    "a byte-order mark": [`\ufeff${clean}`],
    "UTF-16 with tabs": [iconv.encode(clean.replaceAll(",", "\t"), "utf-16le", { addBOM: true })],
    "UTF-32": [iconv.encode(clean, "utf-32le", { addBOM: true })],
    "Windows-1252": [iconv.encode(clean, "windows-1252")],
    "a named code page": [iconv.encode(clean, "cp850"), { encoding: "cp850" }],
    "semicolons and decimal commas": [table("Source;Target;Weight", german)],
    "semicolons and no header": [table("", german)],
    "Excel's sep line": [table("sep=;\nSource;Target;Weight", german)],
    "quoted decimal commas": [
      table("source,target,weight", ([u, v, w]) => `${u},${v},"${String(w).replace(".", ",")}"`),
    ],
    "the index and column numbers of pandas": [table(",0,1,2", (edge, row) => `${row},${edge}`)],
    "bare CR": [clean.replaceAll("\n", "\r")],
    "a title": [`Links of the network\n\n${clean}`],
    "a padded title": [`Links,,\nExported,2024,\n,,\n${clean}`],
    "a title with commas": [`Links, by length, 2024\n${clean}`],
    comments: [`# links, by length\n${clean}# end\n`],
    "a commented header": [`# ${clean}`],
    "blank rows": [clean.replaceAll("\n", "\n\n,,\n")],
    "spaces around cells": [clean.replaceAll(",", " , ")],
    "a delimiter at the end": [clean.replaceAll("\n", ",\n")],
    "quoted names": [table('"source","target","weight"', ([u, v, w]) => `"${u}","${v}",${w}`)],
    "quoted names and spaces": [table('"from" "to" "weight"', ([u, v, w]) => `"${u}" "${v}" ${w}`)],
    "Gephi's columns": [table("Source,Target,Type,id,weight", ([u, v, w], id) => `${u},${v},Undirected,${id},${w}`)],
    "another order": [table("WEIGHT,note,TARGET,SOURCE", ([u, v, w]) => `${w},"two\nlines",${v},${u}`)],
    "pandas' index": [table(",u,v,length_km", (edge, index) => `${index},${plain(edge)}`)],
    "numbered names": [table("City1,City2,Distance (km)", plain)],
    "other names": [table("Quelle,Ziel,Länge", plain), { weight: "Länge" }],
    "no header": [table("", plain)],
    "no header, with tabs": [table("", (edge) => edge.join("\t"))],
    "columns by number": [table("", ([u, v, w]) => `x,${w},${u},7,${v}`), { source: "3", target: 5, weight: "2" }],
    "columns by name": [
      table("here,there,toll,fee", (edge) => `${plain(edge)},1`),
      { source: "here", target: "There", weight: "toll" },
    ],
    "joined files": [`\ufeff${clean}\ufeff${clean}`],
  }
  test.each(Object.entries(forms))("%s", async (_, [content, options]) => {
    expect((await load(content, options)).graph).toEqual(graphFromEdges(edges).graph)
  })
})

test.each([
  ["node1,node2\nOslo,Bergen\n", "Bergen-Oslo:1"],
  ["node1,node2\nnode3,node4\n", "node1-node2:1 node3-node4:1"],
  ["a,b\nc,d\n", "a-b:1 c-d:1"],
  ["u,v\n1,2\n", "1-2:1"],
  ["0,1,2\na,b,5\n", "a-b:5"],
  ["% 2 1\n1,2\n", "1-2:1"],
  ["Router 1,Router 2,5\nRouter 2,Router 3,6\n", "Router 1-Router 2:5 Router 2-Router 3:6"],
  ["Router 1,Router 2\nRouter 2,Router 3\n", "Router 1-Router 2:1 Router 2-Router 3:1"],
  ["1, 2, 3\n2, 3, 4\n", "1-2:3 2-3:4"],
  ["Paris, FR;Rome, IT\n", "Paris, FR-Rome, IT:1"],
  ["source,target\n#a,#b\n", "#a-#b:1"],
  ["source,target,start_time,end_time\na,b,1,2\n", "a-b:1"],
])("a header is told from an edge, and a delimiter from a name: %j", async (text, read) => {
  expect(edgesOf(await load(text))).toBe(read)
})

test.each([
  ['source,target,weight\na,b,"1,234"\n', /line 2.*decimals or thousands/],
  ["source;target;weight\na;b;1.234,5\nb;c;2.5\n", /line 3.*mix/],
  ["source;target;weight\na;b;1.234\nb;c;2,5\n", /line 3.*mix/],
  ["source,target,weight\na,b,1,5\n", /line 2: Expected 3 cells/],
  ["source,target,weight\na,b,\n", /line 2.*not a number/],
  ["source,target,weight\na,b,1\nTotal,,1\n", /line 3.*empty name/],
  ['source,target\na,"b\nc,d\n', /quote is never closed/],
  ["source,target,weight,kind\na,b,1,road\nb,c,1", /line 3.*cut short/],
  ["source,target,cost,delay\na,b,1,2\n", /"cost", "delay"/],
  ["from_id,to_id,from_name,to_name\n1,2,a,b\n", /--source/],
  ["Quelle,Ziel,Länge\na,b,1\n", /either a header or an edge/],
  ["source,target\n", /no nodes/],
  [Buffer.concat([Buffer.from("é,b\n"), Buffer.from("\xe9,c\n", "latin1")]), /not valid UTF-8.*--encoding/],
])("an ambiguous or broken file is refused with its cause: %j", async (text, said) => {
  const error = await load(text).catch((failure) => failure)
  expect(error._tag).toBe("InputError")
  expect(`${error.message} ${error.remedy}`).toMatch(said)
})

test("a guessed code page is reported, even when it shows only after megabytes of ASCII", async () => {
  const loaded = await load(Buffer.from(`a b\n${`#${"-".repeat(999)}\n`.repeat(1100)}b \x80\n`, "latin1"))
  expect(edgesOf(loaded)).toBe("a-b:1 b-€:1")
  expect(loaded.detected.encoding).toBe("windows-1252")
  expect(loaded.warnings.join()).toContain("--encoding")
})

test.each([
  ["Wer,Wen\nAda,Bo\nBo,Cy\n", "If it is a header"],
  ["source,target\nNew York,Oslo\nNew\u00a0York,Rome\n", "look alike"],
  ["source,target\n1,2.0\n2,3.0\n", "look alike"],
  ["source,target\n1,2\n#2,3\n", "Line 3 starts with #"],
  ["0,5,6\n1,6,7\n2,7,8\n3,8,5\n4,5,7\n", "--source 2 --target 3"],
  ["0,1,2\n5,6,2.5\n6,7,3.0\n", "numbers the columns"],
])("what may be a misreading is reported: %j", async (text, warning) => {
  expect((await load(text)).warnings).toEqual([expect.stringContaining(warning)])
})

test("a space in a name may first show late in a tab-separated file", async () => {
  expect(edgesOf(await load(`${"a\tb\t1\n".repeat(300)}b\tNew York\t2\n`))).toBe("New York-b:2 a-b:1")
})

test("lines are counted on when the first quote shows late", async () => {
  const text = `a,b,1\n${`# ${"-".repeat(997)}\n`.repeat(1100)}"c,d",a,2\n`
  expect(edgesOf(await load(text))).toBe("a-b:1 a-c,d:2")
  await expect(load(`${text}a,e,-1\n`)).rejects.toThrow("line 1103")
})
