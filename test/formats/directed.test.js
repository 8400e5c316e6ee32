// Which way each format's records lead, with --directed and --reverse-weight and without.
import Graph from "graphology"
import { describe, expect, test } from "vitest"
import { loadInput } from "#builder/graph-source.js"
import { edgesOf, load, namesOf, parquet, texts } from "./files.js"

const directed = { directed: true }
const ARCS = "1>2:5 2>3:7"
const EDGES = "1>2:5 2>1:5 2>3:7 3>2:7"
const MIXED = "1>2:5 2>3:7 3>2:7"

const links = (second = {}) => [
  { source: 1, target: 2, weight: 5 },
  { source: 2, target: 3, weight: 7, ...second },
]
const gml = (head) => `graph [ ${head} node [ id 1 ] node [ id 2 ] node [ id 3 ]
  edge [ source 1 target 2 weight 5 ] edge [ source 2 target 3 weight 7 ] ]`
const graphml = (edgedefault, second = "") => `<graphml><key id="w" for="edge" attr.name="weight"/>
  <graph edgedefault="${edgedefault}"><edge source="1" target="2"><data key="w">5</data></edge>
  <edge source="2" target="3" ${second}><data key="w">7</data></edge></graph></graphml>`
const gexf = (head, second = "") => `<gexf><graph ${head}><edges><edge source="1" target="2" weight="5"/>
  <edge source="2" target="3" weight="7" ${second}/></edges></graph></gexf>`
const matrix = (kind) => `%%MatrixMarket matrix coordinate real ${kind}\n3 3 2\n1 2 5\n2 3 7\n`

test.each([
  ["an edge list", "1 2 5\n2 3 7\n", ARCS],
  ["an edge list with dictionaries", "1 2 {'weight': 5}\n2 3 {'weight': 7}\n", ARCS],
  ["SNAP's undirected list", "# Undirected graph: x\n1 2 5\n2 3 7\n", EDGES],
  ["KONECT's symmetric list", "% sym posweighted\n1 2 5\n2 3 7\n", EDGES],
  ["CSV", "to,from,weight\n2,1,5\n3,2,7\n", ARCS],
  ["Parquet", parquet({ source: ["INT32", [1, 2]], target: ["INT32", [2, 3]], weight: ["DOUBLE", [5, 7]] }), ARCS],
  ["cedge", "0 1 2 5\n1 2 3 7\n", ARCS, { format: "cedge" }],
  ["as-rel", "1|2|-1\n2|3|0\n", "1>2:1 2>1:1 2>3:1 3>2:1"],
  ["DIMACS arcs", "p sp 3 2\na 1 2 5\na 2 3 7\n", ARCS],
  ["DIMACS edges", "p edge 3 2\ne 1 2 5\ne 2 3 7\n", EDGES],
  ["PACE", "p tw 3 2\n1 2\n2 3\n", "1>2:1 2>1:1 2>3:1 3>2:1"],
  ["STP", "SECTION Graph\nNodes 3\nA 1 2 5\nE 2 3 7\nEND\nEOF\n", MIXED],
  ["METIS", "3 2 1\n2 5\n1 6 3 7\n2 7\n", "1>2:5 2>1:6 2>3:7 3>2:7", { format: "metis" }],
  ["a general matrix", matrix("general"), ARCS],
  ["a symmetric matrix", matrix("symmetric"), EDGES],
  ["Pajek", "*Vertices 3\n*Arcs\n1 2 5\n*Edges\n2 3 7\n", MIXED],
  ["Pajek's matrix", "*Vertices 3\n*Matrix\n0 5 0\n0 0 7\n0 0 0\n", ARCS],
  ["directed GML", gml("directed 1"), ARCS],
  ["GML", gml(""), EDGES],
  ["directed GraphML", graphml("directed"), ARCS],
  ["undirected GraphML", graphml("undirected"), EDGES],
  ["mixed GraphML", graphml("directed", 'directed="false"'), MIXED],
  ["GEXF", gexf(""), EDGES],
  ["mixed GEXF", gexf('defaultedgetype="directed"', 'type="mutual"'), MIXED],
  ["NetworkX's directed JSON", JSON.stringify({ links: links(), directed: true }), ARCS],
  ["NetworkX's undirected JSON", JSON.stringify({ links: links(), directed: false }), EDGES],
  ["JSON that doesn't say", JSON.stringify({ links: links() }), ARCS],
  ["graphology's JSON", JSON.stringify({ options: { type: "mixed" }, edges: links({ undirected: true }) }), MIXED],
  ["JSON Lines", "[1, 2, 5]\n[2, 3, 7]\n", ARCS],
])("%s", async (_, content, expected, options) => {
  expect(edgesOf(await load(content, { ...directed, ...options }))).toBe(expected)
})

test("graphs in memory keep their directions", async () => {
  const graph = new Graph({ type: "mixed" })
  graph.mergeDirectedEdge(1, 2, { weight: 5 })
  graph.mergeUndirectedEdge(2, 3, { weight: 7 })
  expect(edgesOf(await loadInput(graph, directed))).toBe(MIXED)
  expect(
    edgesOf(
      await loadInput(
        [
          [1, 2, 5],
          [2, 3, 7],
        ],
        directed,
      ),
    ),
  ).toBe(ARCS)
  expect(
    edgesOf(
      await loadInput(
        [
          [1, 2, 5, -1],
          [2, 3, 7, 7],
        ],
        { reverseWeight: 4 },
      ),
    ),
  ).toBe(MIXED)
  expect(edgesOf(await loadInput({ generate: "tree", nodes: 2 }, directed))).toBe("0>1:1 1>0:1")
})

test("the lightest of parallel arcs stays, and what can't be routed is counted", async () => {
  const loaded = await load("a b 3\na b 2\nb a 9\nb b 1\nb c 1\nc d 1\n", directed)
  expect(edgesOf(loaded)).toBe("a>b:2 b>a:9 b>c:1 c>d:1")
  expect(loaded.detected).toMatchObject({ records: 6, loops: 1, parallelEdges: 1, unequalArcs: 1, oneWayArcs: 2 })
  expect(loaded.warnings).toEqual([
    "Dropped 1 self loop; merged 1 parallel arc (the lightest stays).",
    expect.stringMatching(/3 strongly connected components, with 2 nodes outside the largest and 2 arcs between/),
  ])
  expect((await load(gml(""), directed)).warnings).toEqual([expect.stringMatching(/all its edges are two-way/)])
})

describe("a reverse weight", () => {
  const rows = [
    [1, 2, 5, 6.5],
    [2, 3, 7, -1],
    [3, 4, -1, 2],
    [4, 5, -1, -0.5],
  ]
  const OPEN = "1>2:5 2>1:6.5 2>3:7 4>3:2"
  const lines = (line) => `${rows.map(line).join("\n")}\n`
  const object = ([source, target, cost, reverse_cost]) => ({ source, target, cost, reverse_cost })
  const table = `id,source,target,cost,reverse_cost\n${lines((row, id) => [id, ...row].join())}`
  const column = (at, type) => [type, rows.map((row) => row[at])]
  const options = { directed: true, reverseWeight: "reverse_cost" }

  test.each([
    ["pgRouting's table", table],
    ["semicolons and decimal commas", table.replaceAll(",", ";").replaceAll(".", ",")],
    ["an edge list with a header", table.replaceAll(",", " ")],
    ["an edge list without one", lines((row) => row.join(" ")), "4"],
    ["dictionaries", lines(([u, v, a, b]) => `${u} ${v} {'cost': ${a}, 'reverse_cost': ${b}}`)],
    [
      "Parquet",
      parquet({
        source: column(0, "INT32"),
        target: column(1, "INT32"),
        cost: column(2, "DOUBLE"),
        reverse_cost: column(3, "DOUBLE"),
      }),
    ],
    ["JSON Lines", lines((row) => JSON.stringify(object(row)))],
    ["JSON arrays", JSON.stringify(rows), "4"],
    [
      "undirected GML",
      `graph [\n${lines(([u, v, a, b]) => `edge [ source ${u} target ${v} cost ${a} reverse_cost ${b} ]`)}]`,
    ],
    [
      "GEXF",
      `<gexf><graph><edges>${lines(([u, v, a, b]) => `<edge source="${u}" target="${v}" cost="${a}" reverse_cost="${b}"/>`)}</edges></graph></gexf>`,
    ],
  ])("closes directions in %s, and keeps the nodes", async (_, content, reverseWeight = options.reverseWeight) => {
    const loaded = await load(content, { ...options, reverseWeight })
    expect(edgesOf(loaded)).toBe(OPEN)
    expect(namesOf(loaded)).toEqual(["1", "2", "3", "4", "5"])
  })

  test("that an edge lacks leaves it as the file has it", async () => {
    const json = (isDirected) => JSON.stringify({ directed: isDirected, links: links({ reverse_cost: 9 }) })
    expect(edgesOf(await load(json(true), options))).toBe("1>2:5 2>3:7 3>2:9")
    expect(edgesOf(await load(json(false), options))).toBe("1>2:5 2>1:5 2>3:7 3>2:9")
  })

  test.each([
    [table, { reverseWeight: "back" }, /no column "back" for --reverse-weight/],
    [table, { reverseWeight: "target", weight: "cost" }, /both an end/],
    [table, { ...options, weight: "reverse_cost" }, /needs another column/],
    ["source,target,reverse_cost\n1,2,3\n", options, /needs another column/],
    [JSON.stringify({ links: links() }), options, /no edge attribute or column "reverse_cost"/],
    [table.replace("6.5", ""), options, /line 2.*reverse weight is missing/s],
    ["p sp 2 1\na 1 2 5\n", options, /no second weight/],
  ])("is refused where it can't be used: %#", async (content, given, message) => {
    await expect(load(content, { ...directed, ...given })).rejects.toThrow(message)
  })

  test("contradicts hops, and an undirected graph", async () => {
    for (const other of [{ unweighted: true }, { directed: false }]) {
      await expect(loadInput(rows, { reverseWeight: 4, ...other })).rejects.toThrow(/contradict/)
    }
  })

  test("that was not asked for is pointed out", async () => {
    await expect(load(table, directed)).rejects.toMatchObject({ remedy: expect.stringContaining("--reverse-weight") })
    const { warnings } = await load("source,target,cost,reverse_cost\n1,2,5,-1\n", { weight: "cost" })
    expect(warnings).toEqual([expect.stringMatching(/Ignored "reverse_cost".*--directed.*--reverse-weight/)])
  })
})

describe("without --directed", () => {
  const advice = async (content) => (await load(content)).warnings.filter((warning) => warning.includes("--directed"))

  test.each([
    ["one-way arcs", graphml("directed")],
    ["unequal arcs", "p sp 2 2\na 1 2 5\na 2 1 6\n"],
    ["rows, of which some lack an opposite", "a b\nb a\nb c\n"],
    ["opposite rows of unequal weight", "from,to,weight\na,b,1\nb,a,2\n"],
  ])("%s bring a warning that names the flag", async (_, content) => {
    expect(await advice(content)).toEqual([expect.stringMatching(/routes may go against/i)])
  })

  test("two-way links bring none, whether listed once or twice", async () => {
    const path = Array.from({ length: 200 }, (_, node) => `n${node} n${node + 1}\n`).join("")
    for (const content of [...texts.map(([, , text]) => text), "a b\nb a\n", `${path}n1 n0\n`]) {
      expect(await advice(content)).toEqual([])
    }
  })
})
