// Tables, matrices and records whose columns, cells or layout could be misread.
import { describe, expect, test } from "vitest"
import { load, otherTexts, parquet } from "./files.js"
import { lines, reads, refuses } from "./readings.js"

const json = JSON.stringify
const numbers = (...values) => ["DOUBLE", values]
const textOf = (name) => otherTexts.find(([title]) => title === name)[2]

const required = (name, more) => ({ name, repetition_type: "REQUIRED", ...more })
const withEnds = (from, to, name, data, ...schema) =>
  parquet(
    { u: [undefined, from], v: [undefined, to], [name]: [undefined, data] },
    {
      schema: [
        { name: "root", num_children: 3 },
        ...["u", "v"].map((end) => required(end, { type: "INT32" })),
        ...schema,
      ],
    },
  )
const times = (name, ...data) =>
  withEnds([1, 2], [2, 3], name, data, required(name, { type: "INT32", converted_type: "TIME_MILLIS" }))
const nested = (name, key, value) =>
  withEnds([1], [2], name, [{ [key]: value }], required(name, { num_children: 1 }), required(key, { type: "INT32" }))

describe("weights", () => {
  reads([
    ["a b 2 / b c Infinity / c d +inf / d e 1e999", "a-b:2", /Left out 3 closed links/],
    ["p sp 3 2 / a 1 2 5 / a 2 3 inf", "1-2:5"],
    ['{"links": [{"source": 1, "target": 2, "weight": Infinity}, {"source": 2, "target": 3, "weight": 2}]}', "2-3:2"],
    [parquet({ u: numbers(1, 2), v: numbers(2, 3), weight: numbers(Infinity, 4) }), "2-3:4"],
    ["from,to,time / a,b,0:03:00 / b,c,1:00:30.5", "a-b:180 b-c:3630.5", /"s" as the unit/],
    ["from,to,duration / a,b,0 days 00:00:40 / b,c,1 day 00:00:01", "a-b:40 b-c:86401"],
    ["from,to,run_time / a,b,2:30 / b,c,11:05", "a-b:150 b-c:665", /"11:05" is 665/],
    [
      json([
        { u: 1, v: 2, duration: "PT2M5S" },
        { u: 2, v: 3, duration: "1h 2m" },
      ]),
      "1-2:125 2-3:3720",
    ],
    ["from,to,time / a,b,08:15:00 / b,c,07:40:00", "a-b:1 b-c:1", /Counting hops: nothing among "time"/],
    ["from,to,time / a,b,00:15:00 / b,c,08:30:00 / c,d,17:45:00", "a-b:1 b-c:1 c-d:1"],
    [times("travel_time", 180_000, 3_630_500), "1-2:180 2-3:3630.5"],
    [times("time", 30_600_000, 63_900_000), "1-2:1 2-3:1"],
    [nested("link", "rtt", 7), "1-2:7", /Using "link::rtt"/],
    [nested("tags", "oneway", -1), "2>1:1", undefined, { directed: true, unweighted: true }],
    ["from,to,delay / a,b,3m / b,c,1h", "a-b:3 b-c:60", /"min" as the unit/],
    ["from,to,length / a,b,3m / b,c,1km", "a-b:3 b-c:1000"],
    ["u,v,cost,back / a,b,2m,30s", "a>b:120 b>a:30", undefined, { directed: true, reverseWeight: "back" }],
    ['u,v,weight / a,b,"2,500" / b,c,"1,000.25" / c,d,7.5', "a-b:2500 b-c:1000.25 c-d:7.5", false],
    ["u;v;weight / a;b;2.500 / b;c;1.000,25 / c;d;7,5", "a-b:2500 b-c:1000.25 c-d:7.5", false],
    ['u,v,weight / a,b,"2,500" / b,c,"1,250,000"', "a-b:2500 b-c:1250000"],
    ["u;v;weight / a;b;12 500,5 / b;c;1'000", "a-b:12500.5 b-c:1000"],
    ["graph { a -- b [weight=50, len=1.5] }", "a-b:1.5", /Using "len"/],
    ["graph { a -- b [weight=50, len=1.5] }", "a-b:50", undefined, { weight: "weight" }],
    [
      "strict digraph { edge [weight=1]; a -> b [weight=3]; b -> a; a -> b [color=red]; b -> a [weight=8] }",
      "a>b:3 b>a:8",
      undefined,
      { directed: true },
    ],
    [
      "<NUMBER OF LINKS> 1 / ~ From node To node Capacity (veh/h) Length Free Flow Time Toll ; / 1 2 900 6 7 8 ;",
      "1-2:7",
      undefined,
      { weight: "free flow time" },
    ],
    [
      "<NUMBER OF LINKS> 1 / 1 2 900 6 7 ;",
      "2>1:6",
      undefined,
      { directed: true, source: "term_node", target: "init_node" },
    ],
  ])
  refuses([
    ["from,to,duration / a,b,2:30 / b,c,1:11:05", /hours:minutes:seconds/],
    ["from,to,weight / a,b,4 / b,c,2024-05-01", /line 3: The weight "2024-05-01" is a date/],
    ['u,v,weight / a,b,"1,000.5" / b,c,"2,5"', /mix commas and points/],
  ])
})

describe("the ends", () => {
  const port = (device, port) => ({ device, port, name: `${device}-${port}` })
  const ports = json([
    { src: port("s1", 1), dst: port("s2", 4) },
    { src: port("s2", 1), dst: port("s3", 1) },
  ])
  const anonymous = json([{ src: { chassis: 7, slot: 1 }, dst: { chassis: 8, slot: 2 } }])
  const struct = (name) => [
    { name, num_children: 1, repetition_type: "REQUIRED" },
    { name: "node", type: "INT32", repetition_type: "REQUIRED" },
  ]
  const structs = parquet(
    { src: [undefined, [{ node: 4 }]], dst: [undefined, [{ node: 5 }]] },
    { schema: [{ name: "root", num_children: 2 }, ...struct("src"), ...struct("dst")] },
  )
  reads([
    ["source,src,dst / lldp,a,b / lldp,b,c", "a-b:1 b-c:1"],
    ["origin,dest,Source,km / a,b,census,1 / c,d,census,2", "a-b:1 c-d:2", /Using "origin" and "dest"/],
    ["source,destination,origin / a,b,igp / b,c,egp", "a-b:1 b-c:1", /Using "source" and "destination"/],
    ["source,target,from_id / survey,b,a / survey,c,b", "b-survey:1 c-survey:1"],
    ["source,target,u,v / gis,2030,1,2 / gis,2040,2,3", "1-2:1 2-3:1", /Using "u" and "v"/],
    [ports, "s1-s2:1 s2-s3:1", /Using "src::device" and "dst::device"/],
    [ports, "s1-1-s2-4:1 s2-1-s3-1:1", undefined, { source: "src::name", target: "dst::name" }],
    [anonymous, "7-8:1", false, { source: "src::chassis", target: "dst::chassis" }],
    [
      json({ links: [{ endpoints: { a: { node: "p", interface: "e1" }, z: { node: "q", interface: "e1" } } }] }),
      "p-q:1",
    ],
    [structs, "4-5:1", /Using "src::node"/],
    [structs, "5>4:1", undefined, { directed: true, source: "dst::node", target: "src::node" }],
    [
      json([{ src: { id: "s1:1", switch: "s1" }, dst: { id: "s2:4", switch: "s2" } }]),
      "s1:1-s2:4:1",
      /If that is a port, pass --source src::switch/,
    ],
    [json({ topology: [{ link: [{ source: { "source-node": "p" }, destination: { "dest-node": "q" } }] }] }), "p-q:1"],
    ["from_stop_id,to_stop_id,transfer_type / p,q,0 / q,r,2", "p-q:1 q-r:1"],
    ["id,u,v / 1,0.5,0.25 / 2,0.75,0.5", "0.25-0.5:1 0.5-0.75:1", /hold fractions/],
    ["Paris Oslo / OSLO Rome", "OSLO-Rome:1 Oslo-Paris:1", /look alike, such as "Oslo" and "OSLO"/],
    ["Århus Oslo / ÅRHUS Rome", "Oslo-Århus:1 Rome-ÅRHUS:1", /look alike/],
    ["a.net b.net / b.net. ｃ / c a.net", "a.net-b.net:1 a.net-c:1 b.net.-ｃ:1", /2 pairs of names that look alike/],
    ["```csv / from,to / a,b / ```", "a-b:1", false],
    ["Paris Oslo / Oslo Rome", "Oslo-Paris:1 Oslo-Rome:1", false],
  ])
  refuses([
    [anonymous, /records.*Give --source one of "src::chassis", "src::slot"/],
    [json([4, 5, 6].map((vertex) => ({ vertex, lon: vertex - 1, lat: 5 }))), /one of nodes.*table of the links/],
    [parquet({ node_id: numbers(1, 2, 3), x: numbers(2, 3, 1), y: numbers(1, 1, 2) }), /one of nodes/],
    ["from,length,oneway / a,1,yes / b,2,no", /not clear which/],
    ["node,x,y / 1,2,0 / 2,3,1 / 3,1,0", /one of nodes/],
    ["node,zone,population / 1,2,700 / 2,1,90 / 3,1,40", /one of nodes/],
    ["0 5.25 7.5 / 1 6.75 2.5 / 2 1.5 9.125", /nodes and their positions/],
    ...[["Elm", "Oak", "Ash"], ["Elm", "Elm", "Oak", "Ash"], ["Elm"]].map((names) => [
      json({
        type: "FeatureCollection",
        features: names.map((name) => ({ type: "Feature", properties: { name, highway: "path" } })),
      }),
      /ids of its two ends as properties/,
    ]),
  ])
})

describe("matrices", () => {
  reads([
    ["x,y,z / 0,3,0 / 3,0,6 / 0,6,0", "x-y:3 y-z:6", /rows are in the order of its columns/],
    ["0,1,2,3 / 0,1,0,0 / 1,0,2,0 / 0,2,0,5 / 0,0,5,0", "0-1:1 1-2:2 2-3:5"],
    [
      "Oslo\tRome\tBern / 0\t7\t0 / 0\t0\t2 / 4\t0\t0",
      "Bern>Oslo:4 Oslo>Rome:7 Rome>Bern:2",
      undefined,
      { directed: true },
    ],
    ["11,25,37 / 0,5,7 / 5,0,2 / 7,2,0", "11-25:5 11-37:7 25-37:2"],
    ["p,q,r / 1,4,0 / 4,1,2 / 0,2,1", "p-q:4 q-r:2"],
    ["a,b,length / 0,1,5 / 1,0,5 / 1,2,0", "0-1:5 1-2:0"],
    ["x,y / 0,3 / 3,0", "x-y:3", undefined, { format: "matrix" }],
    ["from,to,weight / 0,1,4 / 1,0,2 / 4,2,0", "0-1:2 2-4:0"],
    [",p,q,r / p,0,0,inf / q,0,0,5 / r,inf,5,0", "p-q:0 q-r:5", /2 zeros off the diagonal as links of length 0/],
    [",p,q,r / p,0,0,inf / q,0,0,5 / r,0,5,0", "q-r:5", /3 zeros off the diagonal as no link/],
  ])
  refuses([[parquet({ a: numbers(0, 1, 4), b: numbers(1, 0, 2), c: numbers(4, 2, 0) }), /seem to be a matrix/]])
})

describe("layouts", () => {
  const modes = Array.from({ length: 14 }, (_, at) => `${at},${at + 1},bus;tram,"POINT (1 2, 3 4)"`)
  reads([
    ["head  tail / ----  ---- / p     q / q     r", "p-q:1 q-r:1", undefined, { source: "head", target: "tail" }],
    ["u  v  weight / -  -  ------ / p  q  4", "p-q:4", false],
    ["Network of 2031 / exported,2031-04-01 / by,planning / from,to,cost / a,b,1", "a-b:1", /Skipped 3 lines/],
    ["NODES / id,x,y / p,2,3 / q,1,1 /  / LINKS / from,to,km,lanes / p,q,9,2", "p-q:9", /Skipped 5 lines/],
    ["from,to / a,b /  / from,to / c,d", "a-b:1 c-d:1", /below line 4, where the header comes again/],
    ["from to / to be / be from / not source / source dest", "be-from:1 be-to:1 dest-source:1 not-source:1"],
    ['from,to,note / a,b,"two\nlines, and more"', "a-b:1"],
  ])
  refuses([
    [
      "site,peer,km / P,Q,5 / Q,R,7 /  / source,dest,mbit / P,R,40",
      /more than one table: another starts with "source", "dest", "mbit"/,
    ],
    ["from,to,cost / a,b,1 /  / origin,destination,trips / a,b,70", /line 4: The file holds more than one table/],
    ["NODES / id,x,y / 1,2,3 / 2,1,1 /  / LINKS / from,to,cost / 1,2,9", /line 7: The file holds more than one table/],
    ["from,to / a,b / b,c /  / source,dest / a,c", /more than one table/],
    ["from,to / 1,2 / 2,3 /  / stop,area / 1,7", /line 5: The file holds more than one table/],
    ["from to / a b / b c /  / id label / a home", /line 5: The file holds more than one table/],
    ["from,to,cost,,source,target,load / 1,2,5,,3,4,9", /more than one table: another starts with "source"/],
    ["from to cost / a b 1 / src dst demand / a b 70", /line 3: The file holds more than one table/],
    ["from,to,cost / a,b,1 /  / DEMANDS / from,to,cost / a,b,70", /line 4.*another table/],
    ['u,v,km,pipe / 1,2,5,"main / 2,3,6,none / 3,4,7,12"', /line 2: A lone quote/],
    ['u;v;note / a;b;" / b;c;"', /line 2: A lone quote/],
    ['Switch 36 "S-0002c9" # "leaf" / [1] "H-0002ca"[1] / [2] "H-0002cb"[1]', /InfiniBand/],
    ['<?xml version="1.0"?><osm version="0.6"></osm>', /netconvert --osm-files/],
    ['u,v / "a" b,c', /line 2: A quote is out of place: text follows/],
  ])

  test("a list within each row's cell is no delimiter", async () => {
    for (const header of ["u,v,modes,wkt", "stop_a,stop_b,modes,wkt"])
      expect((await load([header, ...modes].join("\n"))).graph.edgeCount).toBe(14)
  })
})

describe.each(["SUMO", "MATSim"])("%s", (name) => {
  reads(
    [
      [textOf(name), "p>q:40 q>p:45", /^Using "length" as the weight[^\n]*$/],
      [textOf(name), "p>q:4 q>p:9", false, { weight: "time" }],
    ],
    { directed: true },
  )

  test("has its junctions as nodes, with their places", async () => {
    expect([...(await load(lines(textOf(name)))).graph.coordinates].sort()).toEqual([0, 0, 0, 40])
  })
})
