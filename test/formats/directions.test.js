// Columns and attributes that say which links are one-way, closed or down.
import { describe, expect, test } from "vitest"
import { info } from "#promises.js"
import { edgesOf, load, parquet } from "./files.js"
import { lines, reads, refuses } from "./readings.js"

const json = JSON.stringify
const directed = { directed: true }
/** The link p–q is one-way, q–r two-way, and r–s one-way against its order. */
const ALL = "p>q:2 q>r:3 r>q:3 s>r:4"
const TWO = "p>q:2 q>r:3 r>q:3"
const LINKS = [
  ["p", "q", 2],
  ["q", "r", 3],
  ["r", "s", 4],
]

const rowsOf = (name, values) =>
  values.map((value, at) => ({ from: LINKS[at][0], to: LINKS[at][1], cost: LINKS[at][2], [name]: value }))
const text = (value) => String(value ?? "")
const pairs = (row) => Object.entries(row).filter(([, value]) => value !== null)

const writers = {
  csv: (rows) => [Object.keys(rows[0]), ...rows.map((row) => Object.values(row).map(text))].join("\n"),
  edgelist: (rows) =>
    [Object.keys(rows[0]), ...rows.map((row) => Object.values(row).map((value) => value ?? "NA"))]
      .join("\n")
      .replaceAll(",", " "),
  jsonl: (rows) => rows.map((row) => json(row)).join("\n"),
  geojson: (rows) =>
    json({
      type: "FeatureCollection",
      features: rows.map((row) => ({ type: "Feature", properties: Object.fromEntries(pairs(row)) })),
    }),
  parquet: (rows) =>
    parquet(
      Object.fromEntries(
        Object.keys(rows[0]).map((key) => {
          const values = rows.map((row) => row[key])
          return [key, [{ string: "STRING", number: "DOUBLE", boolean: "BOOLEAN" }[typeof values[0]], values]]
        }),
      ),
    ),
  gml: (rows) =>
    `graph [ directed 1 ${rows
      .map(
        ({ from, to, ...row }) =>
          `edge [ source "${from}" target "${to}" ${pairs(row)
            .map(([key, value]) => `${key} "${value}"`)
            .join(" ")} ]`,
      )
      .join("\n")} ]`,
  graphml: (rows) =>
    `<graphml><graph edgedefault="directed">${rows
      .map(
        ({ from, to, ...row }) =>
          `<edge source="${from}" target="${to}">${pairs(row)
            .map(([key, value]) => `<data key="${key}">${value}</data>`)
            .join("")}</edge>`,
      )
      .join("")}</graph></graphml>`,
}

describe.each([
  ["OpenStreetMap", "oneway", ["yes", "no", "-1"], ALL],
  ["OpenStreetMap with nulls", "oneway", ["yes", null, "reverse"], ALL],
  ["OSMnx", "oneway", [true, false], TWO],
  ["dBase", "oneway", ["T", "F"], TWO],
  ["a German spreadsheet", "properties.oneway_x", ["WAHR", "FALSCH"], TWO],
  ["the Ordnance Survey", "directionality", ["inDirection", "bothDirections", "inOppositeDirection"], ALL],
  ["a column of two-way streets", "is_two_way_street", [false, true], TWO],
  ["psql", "one_way", ["t", "f"], TWO],
  ["osm2pgrouting", "one_way", [1, 2, -1], ALL],
  ["Geofabrik", "ONEWAY", ["F", "B", "T"], ALL],
  ["ArcGIS", "OneWay", ["FT", null, "TF"], ALL],
  ["ArcGIS with a closed street", "Oneway", ["FT", null, "N"], TWO],
  ["HERE", "DIR_TRAVEL", ["F", "B", "T"], ALL],
  ["AequilibraE", "direction", [1, 0, -1], ALL],
  ["TransCAD", "Dir", [1, 0], TWO],
  ["words", "direction", ["forward", "both", "backward"], ALL],
  ["GMNS", "directed", [1, 0], TWO],
  ["Gephi", "Type", ["Directed", "Undirected"], TWO],
  ["GTFS", "is_bidirectional", [0, 1], TWO],
])("%s", (field, name, values, arcs) => {
  // GeoJSON keeps "type" for itself, but not "Type".
  test.each(Object.keys(writers))(`${field} is obeyed in %s, and named`, async (format) => {
    const content = writers[format](rowsOf(name, values))
    const loaded = await load(content, directed)
    expect([edgesOf(loaded), loaded.detected.direction]).toEqual([arcs, name])
    expect(loaded.warnings.join()).toContain(`Using "${name}" for the directions`)
  })

  test("is passed over on request, and pointed out without --directed", async () => {
    const content = writers.csv(rowsOf(name, values))
    const plain = await load(content, { ...directed, direction: "none" })
    expect([edgesOf(plain), plain.detected.direction]).toEqual([
      values.length > 2 ? "p>q:2 q>r:3 r>s:4" : "p>q:2 q>r:3",
      null,
    ])
    expect((await load(content)).warnings.join()).toMatch(new RegExp(`one-way.*"${name}"\\. Pass --directed`))
  })
})

describe("under --directed", () => {
  const channel = (node1_pub, node2_pub, ...policies) => ({
    ...{ node1_pub, node2_pub },
    ...Object.fromEntries(
      policies.map((fee, at) => [`node${at + 1}_policy`, fee && { fee: Math.abs(fee), disabled: fee < 0 }]),
    ),
  })
  const fees = { weight: "node1_policy::fee", reverseWeight: "node2_policy::fee" }
  reads(
    [
      ["u,v,len,oneway / a,b,3,False / b,a,5,False / b,c,2,False", "a>b:3 b>a:5 b>c:2 c>b:2"],
      ["u,v,len,oneway / a,b,3,no / b,a,inf,no", "a>b:3"],
      ["u,v,len,oneway / a,b,3,no / b,a,5,yes", "a>b:3 b>a:5"],
      ["u,v,len,directed / a,b,3,false / b,a,5,false", "a>b:3 b>a:5"],
      ["u,v,len,oneway / a,b,3,B / b,a,5,N", "a>b:3 b>a:3"],
      ["u,v,len,oneway,directed / a,b,3,,true", "a>b:3"],
      ['u,v,len,other_tags / a,b,3,"""lanes""=>""2"",""oneway""=>""yes""" / b,c,2,', "a>b:3 b>c:2 c>b:2"],
      ["u,v,weight,tags / a,b,3,scenic", "a>b:3", /^The graph has 2 strongly/],
      ["u,v,len,oneway_2019 / a,b,3,no", "a>b:3", /Passed over "oneway_2019", since its name/],
      ["u,v,len,dir / a,b,3,0 / b,a,4,1", "a>b:3 b>a:4", /Passed over "dir"/],
      ["u,v,cost,back,oneway / a,b,1,2,yes;no", "a>b:1 b>a:2", /Passed over "oneway"/, { reverseWeight: "back" }],
      ["u,v,len,oneway / a,b,3, / b,c,2,", "a>b:3 b>a:3 b>c:2 c>b:2"],
      ["u,v,len,oneway,junction / a,b,3,,roundabout / b,c,2,,", "a>b:3 b>c:2 c>b:2"],
      [
        "u,v,cost,back,oneway / a,b,-1,6,-1 / b,c,2,9,yes / c,d,4,5,no",
        "b>a:6 b>c:2 c>d:4 d>c:5",
        undefined,
        { reverseWeight: "back" },
      ],
      [
        "a_node,b_node,direction,t_ab,t_ba / 1,2,1,7, / 2,3,-1,NA,8",
        "1>2:7 3>2:8",
        undefined,
        { weight: "t_ab", reverseWeight: "t_ba" },
      ],
      ["a_node,b_node,direction,length / 1,2,1,7 / 2,3,0,8", "1>2:7 2>3:8 3>2:8"],
      [
        "u,v,len,bike_fwd,bike_bwd,car_fwd,car_bwd / a,b,1,1,1,1,0 / b,c,2,1,1,0,1 / c,d,3,1,1,0,0",
        "a>b:1 c>b:2",
        /"car_fwd" and "car_bwd".*Passed over "bike_fwd"/,
      ],
      [
        "u,v,len,bike_fwd,bike_bwd,car_fwd,car_bwd / a,b,1,1,1,1,0",
        "a>b:1 b>a:1",
        undefined,
        { direction: "bike_bwd" },
      ],
      ["u,v,len,lanes_ab,lanes_ba / a,b,1,2,0 / b,c,2,1,1", "a>b:1 b>c:2 c>b:2", undefined, { direction: "lanes_ab" }],
      [
        "u,v,len,einbahn / a,b,1,1 / b,c,2,0",
        "a>b:1 b>c:2 c>b:2",
        /1 link one-way \("1"\), 1 link two-way \("0"\)/,
        { direction: "einbahn" },
      ],
      ["a b 1 yes / b c 2 no", "a>b:1 b>c:2 c>b:2", undefined, { direction: "4" }],
      ["a b {'weight': 1, 'oneway': True} / b c {'weight': 2, 'oneway': False}", "a>b:1 b>c:2 c>b:2"],
      [
        json([
          { u: "a", v: "b", tags: { oneway: "yes" } },
          { u: "b", v: "c", tags: {} },
        ]),
        "a>b:1 b>c:1 c>b:1",
      ],
      [
        "from,to,time,direction / a,b,1,0 / b,a,2,1",
        "a>b:1 b>a:2",
        /Passed over "direction", since its values could also/,
      ],
      ["from,to,time,direction / a,b,1,north / b,c,2,south", "a>b:1 b>c:2", /"north" is no known direction/],
      ["from_node_id,to_node_id,length,directed,dir_flag / 1,2,5,true,-1", "1>2:5"],
      ["from,to,weight,type / a,b,1,fibre / b,a,2,radio", "a>b:1 b>a:2", false],
      [
        "graph [ edge [ source 1 target 2 oneway 1 ] ]",
        "1>2:1 2>1:1",
        /Passed over "oneway", since the file says that it is undirected/,
      ],
      ["graph [ edge [ source 1 target 2 directed 1 ] edge [ source 2 target 3 ] ]", "1>2:1 2>3:1 3>2:1"],
      ["digraph { a -> b [dir=back]; b -> c [dir=both]; c -> d }", "b>a:1 b>c:1 c>b:1 c>d:1"],
      [
        json({
          edges: [
            channel("a", "b", -4, 9),
            channel("b", "c", 5, null),
            channel("c", "d", null, 6),
            channel("d", "e", -1, -2),
          ],
        }),
        "b>a:9 b>c:5 d>c:6",
        undefined,
        fees,
      ],
      ["<NUMBER OF LINKS> 1 / ~ init_node term_node capacity length two_way ; / 1 2 900 6 1 ;", "1>2:6 2>1:6"],
    ],
    directed,
  )
  refuses(
    [
      ["u,v,oneway / a,b,yes / b,c,sundays", /line 3: The value "sundays" of "oneway".*--direction none/],
      ["u,v,cost,back,oneway / a,b,1,,no", /line 2: The reverse weight is missing/, { reverseWeight: "back" }],
      ["u,v,cost,oneway / a,b,1,yes / b,c,,-1", /line 3: The weight is missing/],
    ],
    directed,
  )
})

test("--direction implies --directed, and needs a column", async () => {
  const { default: Graph } = await import("graphology")
  const graph = new Graph({ type: "directed" })
  graph.mergeEdge("a", "b", { single: false })
  expect(await info(graph, { direction: "single" })).toMatchObject({
    directed: true,
    edges: 2,
    detected: { direction: "single" },
  })
  await expect(info(graph, { direction: "other" })).rejects.toThrow(/no edge attribute or column "other"/)
  await expect(info(graph, { direction: "single", directed: false })).rejects.toThrow(/contradict/)
  await expect(load(lines("p sp 2 1 / a 1 2 5"), { directed: true, direction: "x" })).rejects.toThrow(
    /no column for --direction/,
  )
})

describe("what is only pointed out", () => {
  reads([
    ["from,to,weight,oper_status / a,b,1,up / b,c,2,DOWN", "a-b:1 b-c:2", /Kept 1 link whose "oper_status" is "DOWN"/],
    [json([{ from: "a", to: "b", enabled: false }]), "a-b:1", /Kept 1 link whose "enabled" is "false"/],
    [
      parquet({ from: ["STRING", ["a"]], to: ["STRING", ["b"]], is_closed: ["BOOLEAN", [true]] }),
      "a-b:1",
      /"is_closed" is "true"/,
    ],
    ["from,to,weight,status / a,b,1,up / b,c,inf,down", "a-b:1", /^Left out 1 closed link\.$/],
    ["from,to,weight,state / a,b,1,Ohio", "a-b:1", false],
    ["from,to,length,length_ba / a,b,1,2", "a-b:1", /Ignored "length_ba"/, { weight: "length" }],
    ["from,to,FT_Minutes,TF_Minutes / a,b,1,2", "a-b:1", /Ignored "TF_Minutes"/, { weight: "FT_Minutes" }],
    ["from,to,length,reverse_le / a,b,1,2", "a-b:1", /Ignored "reverse_le"/],
    ["from,to,cost,revcost,ifOperStatus / a,b,1,2,down(2)", "a-b:1", /Ignored "revcost".*\n.*"down\(2\)"/],
    ["from,to,cost,rcost / a,b,1,2", "a-b:1", /Ignored "rcost"/],
    [
      ",a,b,c / a,0,3,9999 / b,3,0,8 / c,9999,8,0",
      "a-b:3 a-c:9999 b-c:8",
      /Read 9999 as a length, as on the link "a"–"c"/,
    ],
    [",a,b,c / a,0,3,1000 / b,3,0,8 / c,1000,8,0", "a-b:3 a-c:1000 b-c:8", /Read 1000 as a length/],
    ["a b 10 / b c 65535", "a-b:10 b-c:65535", /Read 65535 as a length/],
    ["a b 10 / b c 1000", "a-b:10 b-c:1000", false],
  ])
})
