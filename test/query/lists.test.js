// Lists of nodes, pairs and demands, in the dialects and layouts that users' tools write.
import { mkdtempSync, rmSync, writeFileSync } from "node:fs"
import { tmpdir } from "node:os"
import { join } from "node:path"
import { afterAll, beforeAll, describe, expect, test } from "vitest"
import { build, matrix, routes, steiner, traffic } from "#promises.js"
import { parquet } from "../formats/files.js"
import { zip } from "../formats/packings.js"
import { lines } from "../formats/readings.js"
import { hopwise } from "../support/cli.js"

const json = JSON.stringify
const edges = [
  [10, 20, 1],
  [20, 30, 2],
  [30, 40, 4],
  [40, 100000, 8],
  [10, "x\r\ny", 3],
  [10, "x\ny", 50],
  [10, "Mill Lane", 6],
]
const folder = mkdtempSync(join(tmpdir(), "hopwise-"))
const tables = join(folder, "tables")
beforeAll(() => build({ graph: edges, out: tables, scheme: "shortest-path", workers: 1 }))
afterAll(() => rmSync(folder, { recursive: true }))

let files = 0
function file(content) {
  const path = join(folder, `list-${files++}`)
  writeFileSync(path, typeof content === "string" ? lines(content) : content)
  return path
}

async function rowsOf(ask, options) {
  const rows = []
  const summary = await ask(tables, { workers: 1, onRow: (row) => rows.push(row), ...options })
  return { rows, summary, warnings: summary.warnings.join("\n") }
}

const failure = (promise) =>
  promise.then(
    () => "accepted",
    ({ _tag, message, remedy }) => `${_tag} ${message} ${remedy}`,
  )
const expectWarning = (warnings, warning) => expect(warnings).toMatch(warning ?? /^$/)

describe("pairs", () => {
  test.each([
    ["10,30 / 20,40", /no header/],
    ["10 30 / 20   40", /no header/],
    ["7;30;10 / 8;40;20", undefined, { source: "3", target: "2" }],
    ["trip,b,a / 7,30,10 / 8,40,20", undefined, { source: "3", target: "2" }],
    ["from,to / 10.0,30.0 / 20.00,4e+01"],
    [",0,1 / 0,10,30 / 1,20,40", /Using "0" and "1"/],
    [",0,1 / 0,10,30 / 1,20,40", undefined, { source: "0", target: "1" }],
    [",0,1,2 / 0,10,30,5 / 1,20,40,5", undefined, { source: "2", target: "3" }],
    ["id,1,2 / 7,10,30 / 8,20,40", undefined, { source: "1", target: "2" }],
    [
      '{"src":{"n":10},"dst":{"n":30}} / {"src":{"n":20},"dst":{"n":40}}',
      undefined,
      { source: "src::n", target: "dst::n" },
    ],
    ["u,v / 10,30 / 20,40", /Using "u" and "v"/],
    ["pickup,dropoff / 10,30 / 20,40", /Using "pickup" and "dropoff"/],
    ["source,origin,destination / app,10,30 / web,20,40"],
    ["from,to,from_node,to_node / Elm,Oak,10,30 / Ash,Fir,20,40", /Using "from_node" and "to_node"/],
    ["from,to,from_node,to_node / 10,30,20,20 / 20,40,20,20", /Using "from" and "to"/],
    ['"from" "to" / "1" 10 30 / "2" 20 40', /one cell short/],
    [" from | to / ------+---- /    10 | 30 /    20 | 40 / (2 rows)"],
    ["| from | to | / |:---|---:| / | 10 | 30 | / | 20 | 40 |"],
    ["from  to / ----  -- / 10    30 / 20    40"],
    ["# from,to / 10,30 / 20,40"],
    ["# trips from here to there / from,to / 10,30 / from,to / # later / 20,40"],
    ["from,to / 10,30 / , / 20,40", /Skipped 1 row of empty cells, first line 3/],
    ["from,to / 10,30 / # 10,20 / 20,40", /Skipped 1 row as a comment/],
    ["Survey,March / from,to,mode / 10,30,bus / 20,40,car", /Skipped 1 line above the header/],
    [
      json({
        pairs: [
          [10, 30],
          [20, 40],
        ],
      }),
    ],
    [json({ from: { 0: 10, 1: 20 }, to: { 0: 30, 1: 40 } })],
    [
      json({
        columns: ["to", "from"],
        index: [0, 1],
        data: [
          [30, 10],
          [40, 20],
        ],
      }),
    ],
    [zip({ "a.csv": "from,to\n10,30\n20,40\n", "b.csv": "from,to\n" }), undefined, { member: "a.csv" }],
  ])("%j", async (content, warning, options) => {
    const { rows, warnings } = await rowsOf(routes, { pairs: file(content), ...options })
    expect(rows.map(({ from, to, length }) => [from, to, length])).toEqual([
      ["10", "30", 3],
      ["20", "40", 6],
    ])
    expectWarning(warnings, warning)
  })

  test.each([
    ['{"from":10,"to":30} / null / {"from":10,"to":30}', /line 2: Expected a record, but found "null"/],
    ['{"from":[10,20],"to":[30,40]} / {"from":[10,20],"to":[30,40]}', /line 2: More follows/],
    ["[10,30] / []", /line 2: Expected a record/],
    ['[[10,30], "oops", [20,40]]', /Expected a record, but found "\\"oops\\""/],
    ["10,30 / 20,40 / from,to / 10,20", /line 3/],
    ["from,to / 10,30 /  / source,dest / 20,40", /line 4: The file holds more than one table/, { allowUnknown: true }],
    ["10,20,30,40 / 20,30,40,10", /no from,to header.*--source/],
    ["from,to / 10,30", /no column "7" for --source/, { source: "7", target: "2" }],
    [zip({ "a.csv": "from,to\n", "b.csv": "from,to\n" }), /Choose one with --member/],
    ["version https://git-lfs.github.com/spec/v1 / oid sha256:0", /Git LFS pointer/],
  ])("%j is refused", async (content, message, options) => {
    expect(await failure(rowsOf(routes, { pairs: file(content), ...options }))).toMatch(message)
  })

  test("answers line up with the input, where unknown names are allowed", async () => {
    const { rows, summary } = await rowsOf(routes, {
      pairs: file("from,to / 10,30 / , / 77,10 / 20,40"),
      allowUnknown: true,
    })
    expect([rows.map(({ length }) => length), summary.unknown]).toEqual([[3, null, null, 6], 2])
  })

  test("a name keeps its own line end, whatever the file's", async () => {
    for (const end of ["\n", "\r\n", "\r"]) {
      const pairs = file(Buffer.from(["from,to,pipe", '10,"x\r\ny",12"', '10,"x\ny",', ""].join(end)))
      expect((await rowsOf(routes, { pairs })).rows.map(({ length }) => length)).toEqual([3, 50])
    }
  })

  test("thousands of columns of one name are kept under short names of their own", async () => {
    const pairs = file(`from,to${",note".repeat(9000)} / 10,30,first`)
    const [row] = (await rowsOf(routes, { pairs, keepColumns: true })).rows
    expect([Object.keys(row).length, Math.max(...Object.keys(row).map((key) => key.length)), row.note]).toEqual([
      9004,
      16,
      "first",
    ])
  })
})

describe("demands", () => {
  test.each([
    ["from;to;trips / 10;30;1,5 / 20;40;1.000,25", 1001.75],
    ['from,to,trips / 10,30,"1,500" / 20,40,"2,000.5"', 3500.5],
    ["10,30,5 / 20,40,7", 12, /Using "column 3" as the amounts/],
    ["from,to,am,pm / 10,30,5,1 / 20,40,7,2", 3, undefined, { amount: "4" }],
    ["from,to,flow,volume / 10,30,5,1 / 20,40,7,2", 12, /Using "flow" as the amounts/],
    ["o_zone_id,d_zone_id,volume / 10,30,5 / 20,40,7", 12, /Took each zone for the node/],
    ["dest\\orig,10,20 / 30,5,0 / 40,0,7", 12, /from the node of each column to the node of each row/],
    ["origin,10,20 / destination,, / 30,5,0 / 40,0,7", 12, /from the node of each column/],
    ["destination,30,40 / origin,, / 10,5,0 / 20,0,7", 12, /from the node of each row/],
    [",30,40 / 10,5 / 20,0,7", 12, /shorter than the heading/],
    ["flow,src,dst,rate / 1,10,30,500 / 2,20,40,700", 3, /Using "flow" as the amounts/],
    ["Von,30,40,All / 10,5,0,5 / 20,0,7,7 / All,5,7,12", 12, /Left out the sums under "All"/],
    [",30,40 / 10,5, / 20,0,7", 12, /as a matrix/],
    ["from/to;30;40 / 10;5,5;- / 20;0,0;7", 12.5, /as a matrix/],
    ['"30" "40" / "10" 5 0 / "20" NA 7', 12, /as a matrix/],
    ["Trips in March / zone,30.0,40.0 / 10.0,5,0 / 20.0,0,7", 12, /as a matrix/],
    [parquet({ 30: ["DOUBLE", [5, 0]], 40: ["DOUBLE", [null, 7]], origin: ["INT32", [10, 20]] }), 12, /as a matrix/],
    [
      "<NUMBER OF ZONES> 4 / <TOTAL OD FLOW> 12 / <END OF METADATA> / Origin \t10 /  30 : 5.0; 40 : 0.0; / Origin 20 / 40:7;",
      12,
    ],
    [
      "<TOTAL OD FLOW> 90 / Origin 10 / 30 : 5; / Origin 20 / 40 : 7;",
      12,
      /announces a flow of 90, but the file has 12/,
    ],
  ])("%j come to %d", async (content, amount, warning, options) => {
    const { rows, summary, warnings } = await rowsOf(traffic, { demands: file(content), ...options })
    expect([summary.demands, summary.amount, rows.find(({ from, to }) => from + to === "2030").load]).toEqual([
      2,
      amount,
      amount,
    ])
    expectWarning(warnings, warning)
  })

  test.each([
    ['from,to,trips / 10,30,"1,500"', /line 2: The comma in the amount "1,500" may mark decimals or thousands/],
    [",30,40 / 10,5,1,9", /line 2: Expected amounts/],
    [",30,40,77 / 10,5,1,9", /line 2: .*no node named "77"/],
    ["<NUMBER OF ZONES> 4 / 30 : 5;", /line 2: Expected "Origin 1"/],
  ])("%j are refused", async (content, message) => {
    expect(await failure(rowsOf(traffic, { demands: file(content) }))).toMatch(message)
  })
})

describe("nodes", () => {
  const numbers = (...values) => ["INT32", values]
  test.each([
    ["id,node_id / 10,30 / 20,100000", /Using "node_id" as the nodes, and not "id"/],
    ["name,NearestNode / shop,30 / depot,1e+05"],
    ["node_id,dist_to_node / 30,10.5 / 100000,20.5"],
    ["shop,stop / north,30 / south,100000", /Using "stop" as the nodes/],
    ["id,stop / 10,30 / 20,100000", undefined, { node: "stop" }],
    ["10,30 / 20,100000", undefined, { node: "2" }],
    ["depot / 30 / 100000", undefined, { node: "depot" }],
    ["node  kind / 30    shop / 100000 depot"],
    ['"node" / "1",30 / "2",100000', /one cell short/],
    ["Landmarks / site;node / north;30.0 / south;100000.0"],
    [" node / ------ /    30 / 100000 / (2 rows)"],
    [parquet({ zone: numbers(10, 20), osmid: numbers(30, 100000) }), /Using "osmid" as the nodes, and not "zone"/],
    [json({ node: [30, 100000] })],
    ["node / 3.0E+01 /  / 100000", /Skipped 1 row without a name, first line 3/],
    [",0 / 0,30 / 1,100000"],
    ['"x" / "1" 30 / "2" 100000', /one cell short/],
    ["node,nearest_node / 30,10 / 100000,20", /Using "node" as the nodes, and not "nearest_node"/],
    [
      json({
        type: "FeatureCollection",
        features: [30, 100000].map((node) => ({ type: "Feature", properties: { node }, geometry: null })),
      }),
    ],
    ["[30, 100000]"],
  ])("%j", async (content, warning, options) => {
    const { rows, warnings } = await rowsOf(matrix, { from: file(content), to: [10], ...options })
    expect(rows.map(({ from, distance }) => [from, distance])).toEqual([
      ["30", 3],
      ["100000", 15],
    ])
    expectWarning(warnings, warning)
  })

  test.each([
    ["from_node,to_node / 10,30 / 20,40", /which of "from_node", "to_node" holds the nodes.*--node/],
    [parquet({ zone: numbers(10, 20), stop: numbers(30, 40) }), /which of "zone", "stop" holds the nodes.*--node/],
    ["name,node / Paris, TX,30", /line 2: Expected a node under "name,node"/],
    ["Mill Lane / Mill Road / 30", /line 2: .*no node named "Mill Road"/],
    ["node / 1.00E+05", /no node named "1.00E\+05"/],
    ["Router 7 / 30", /line 1: .*no node named "Router 7"/],
    ["id,stop / 10,30", /no column "halt" for --node/, { node: "halt" }],
  ])("%j is refused", async (content, message, options) => {
    expect(await failure(rowsOf(matrix, { from: file(content), ...options }))).toMatch(message)
  })

  test("each list of a matrix may have its own member and column", async () => {
    const book = file(zip({ "depots.csv": "id,stop\n20,10\n", "shops.csv": "halt,id\n40,30\n" }))
    const both = await hopwise(
      "matrix",
      tables,
      "--from",
      book,
      "--member",
      "depots.csv",
      "--member",
      "shops.csv",
      "--node",
      "stop",
      "--node",
      "halt",
    )
    expect(both.stdout).toBe("from,to,distance\n10,40,7\n")
    const { rows } = await rowsOf(matrix, {
      from: book,
      to: file("node,id / 30,20"),
      member: "depots.csv",
      node: "stop",
    })
    expect(rows).toEqual([{ from: "10", to: "30", distance: 3 }])
  })

  test("landmarks and terminals take --node and --member too, and their warnings are heard", async () => {
    const graph = file("10 20 1 / 20 30 2 / 30 40 4")
    const list = file(zip({ "mine.csv": "id,stop,group\n10,20.0,g\n20,40.0,g\n", "other.csv": "node\n10\n" }))
    expect((await steiner(graph, { terminals: list, member: "mine.csv", node: "stop" })).weight).toBe(6)
    const { warnings } = await build({
      graph,
      out: join(folder, "steered"),
      landmarks: list,
      member: "mine.csv",
      workers: 1,
    })
    expect(warnings.join()).toMatch(/Using "id" as the nodes, and not "stop"/)
  })
})

test("a rebuild whose ids are all spelt otherwise says so, and its lists may spell them either way", async () => {
  const out = join(folder, "respelt")
  const first = join(folder, "first")
  await build({ graph: file("1 2 / 2 3"), out: first, workers: 1 })
  const { warnings } = await build({ graph: file("1.0 2.0 / 2.0 3.0"), previous: first, out, workers: 1 })
  expect(warnings.join()).toMatch(/shares no node with the previous build.*"1\.0".*"1"/)
  const rows = []
  await routes(out, { pairs: file("from,to / 1,3"), onRow: (row) => rows.push(row) })
  expect(rows).toEqual([{ from: "1.0", to: "3.0", length: 2, hops: 2 }])
})
