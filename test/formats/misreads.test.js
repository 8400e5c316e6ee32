// Files that read as a graph, but as the wrong one: each is read rightly, refused, or read with a warning.
import { describe, expect, test } from "vitest"
import { graphml, load, namesOf, otherTexts, parquet } from "./files.js"
import { reads, refuses } from "./readings.js"

const json = JSON.stringify

describe("the ends", () => {
  reads([
    [
      "host_a,src_intf,host_b,dst_intf / a,e0,b,e1 / b,e2,c,e0",
      "a-b:1 b-c:1",
      /Using "host_a" and "host_b" as the ends/,
    ],
    [
      "from_street,to_street,from_node,to_node / Elm,Oak,1,2 / Elm,Oak,3,4",
      "1-2:1 3-4:1",
      /Using "from_node" and "to_node"/,
    ],
    ["from,to,u,v / A,B,1,2 / A,B,2,3", "1-2:1 2-3:1", /Using "u" and "v"/],
    ["from,to,u,v / 1,2,0.5,0.1 / 1,2,0.7,0.2", "1-2:1", /Using "from" and "to"/],
    ["from,to,node1,node2 / 2020-01-01,2021-01-01,a,b", "a-b:1", /Using "node1"/],
    ["source,from,to / map,a,b / map,b,c", "a-b:1 b-c:1", false],
    ["source,target / a,b", "a-b:1", false],
    [json([{ from: "", to: "", u: 1, v: 2 }]), "1-2:1", /Using "u"/],
    [
      parquet({ town: ["STRING", ["a", "b"]], next: ["STRING", ["b", "c"]], __index_level_0__: ["INT32", [4, 9]] }),
      "a-b:1 b-c:1",
      /Using "town"/,
    ],
  ])
  refuses([
    [
      "switch,peer,vlan_a,vlan_b / s1,s2,10,20 / s2,s3,10,20 / s3,s4,20,10",
      /--source switch --target peer, or --source vlan_a/,
    ],
    ["id,start,end / 1,1990,1995 / 2,1991,2001", /"start" and "end" hold dates/],
    ["from,to / 1.5.2020,2.5.2020", /hold dates/],
    ["id,lat,lon / 1,50,7 / 2,7,51 / 3,52,9", /table may be one of nodes/],
    ["id,town,land / 1,Bonn,DE / 2,Graz,AT / 3,Wien,AT", /table may be one of nodes/],
    ["way,kind,length / 1,road,4 / 1,path,5", /not clear which/],
    ["src,dst / a,b / dst,src / c,b", /edge 2: The header recurs/],
  ])
})

describe("names", () => {
  refuses(
    ["NA", "NULL", "\\N", "nan", "#N/A"].map((mark) => [
      `u,v / 1,2 / 12345678901,${mark}`,
      /edge 2: An end is .*missing value/,
    ]),
  )
  reads([
    ["u,v,weight / ZA,NA,1", "NA-ZA:1", /Read "NA" as a node/],
    ["2e+05 7 / 200000 8", "200000-8:1 2e+05-7:1", /look alike, such as "2e\+05" and "200000"/],
    ["4.56789E+13 7", "4.56789E+13-7:1", /ids that a tool rewrote/],
    ["a b 1 / #tag a 2", "a-b:1", /Skipped line 2, "#tag a 2", as a comment/],
    ["%x b / a b", "a-b:1", /Skipped line 1/],
    ["1,2 / 2,3 / # 1,3", "1-2:1 2-3:1", /Skipped line 3/],
    ["# 1 2 / #source target / 1 2 / # two words", "1-2:1", false],
  ])
})

describe("text that is no edge list", () => {
  refuses([
    [
      "version https://git-lfs.github.com/spec/v1 / oid sha256:00 / size 9",
      /seems to be a Git LFS pointer.*git lfs pull/,
    ],
    ["<!DOCTYPE html> / <html></html>", /a web page/],
    ["404: Not Found", /error message/],
    ["('a', 'b') / ('b', 'c')", /list of tuples/],
    ["{a b} / {b c}", /one column has a "{"/],
    ["a: b / b: c", /one column has a ":"/],
    ["# a / b 1 / # b / c 2", /an LGL adjacency list/],
    [Buffer.from("SQLite format 3\0"), /an SQLite database/],
    [",a,b / a,0,1 / c,1,0", /row "c" has no column/, { format: "matrix" }],
  ])
  reads([
    ["0 2 3 / 2 0 4 / 3 4 0", "0-2:3 3-4:0", /look like a matrix/],
    ["1 2 3 / 2 1 4 / 3 1 4 / 4 2 3", "1-2:3 1-3:4 2-4:3", /--format adjlist/],
    ["a_b 1 / b_c 1 / c_d 1", "1-a_b:1 1-b_c:1 1-c_d:1", /from a name to a number/],
    ["4 3 9 / 1 2 1 / 2 3 1 / 1 4 1", "1-2:1 1-4:1 2-3:1 3-4:9", /If it counts nodes and edges/],
    ["0,1,2 / 5,6,7", "0-1:2 5-6:7", /numbers the columns/],
    ["a b 912345678", "a-b:912345678", /timestamps/],
    ["a b c d / b c / c / d a b", "a-b:1 a-c:1 a-d:1 b-c:1 b-d:1"],
    ["(0, 0) (0, 1) {} / (0, 1) (1, 1) {'weight': 2}", "(0, 0)-(0, 1):1 (0, 1)-(1, 1):2"],
    ["a b\tc d\t{'weight': 2}", "a b-c d:2", false],
    ['"V1" "V2" / "p" 0 3 / "q" NA 0', "p>q:3", undefined, { directed: true }],
    ['"from" "to" "weight" / "1" 1 2 4 / "2" 2 3 5', "1-2:4 2-3:5", /one cell short/],
    ["a b 2 ms / b c 1 s", "a-b:2 b-c:1000"],
    ["Distances / ;a;b; / ;;; / a;0;2,5; / b;;0;", "a-b:2.5"],
    ["from to / 0 4 2 / 5 2 3", "2-3:1 2-4:1", /one cell short/],
  ])
})

describe("weights", () => {
  reads([
    ["from,to,minutes,max_weight / a,b,4,40", "a-b:4", /Using "minutes"/],
    ["from,to,time,length / a,b,4,7", "a-b:7"],
    ["from,to,time / a,b,1700000000", "a-b:1", /Counting hops/],
    ["from,to,start_time / a,b,7", "a-b:1", /Counting hops/],
    ["from,to,km/h,cost_per_km,length_limit / a,b,50,2,9", "a-b:1", /Counting hops/],
    [json([{ from: "a", to: "b", cost: 2, cost_text: "3", cost_remark: "low" }]), "a-b:2"],
    [json([{ from: "a", to: "b", label: "2" }]), "a-b:1", /Counting hops.*"label"/],
    [json([{ from: "a", to: "b", link: { rtt: 3 } }]), "a-b:3", /Using "link::rtt"/],
    [json([{ from: "a", to: "b", cost: 2, link: { weight: 3 } }]), "a-b:2"],
    ["graph [ edge [ source 1 target 2 data [ weight 5 ] graphics [ width 2 ] ] ]", "1-2:5"],
    [
      graphml("", '<edge source="a" target="b"><data key="d"><y:EdgeLabel>4</y:EdgeLabel></data></edge>'),
      "a-b:4",
      undefined,
      { weight: "label" },
    ],
    ["u,v,delay / 1,2,1.5 s / 2,3,20ms / 3,4,0.1 s", "1-2:1500 2-3:20 3-4:100", /"ms" as the unit/],
    [
      json([{ u: 1, v: 2, cost: "2 km", back: "300 m" }]),
      "1>2:2000 2>1:300",
      undefined,
      { directed: true, reverseWeight: "back" },
    ],
  ])
  refuses([
    ["u,v,delay / 1,2,1 ms / 2,3,4", /mix "1 ms" with numbers that have no unit/],
    ["u,v,cost / 1,2,1 ms / 2,3,4 km", /mix "1 ms" with "4 km"/],
    ["u,v,weight / 1,2,10 Gbps", /not a number/],
  ])
})

describe("JSON whose edges refer to another key of the nodes", () => {
  const edges = [{ source: "OSL", target: "BGO" }]
  test.each([
    [{ nodes: ["OSL", "BGO", "TOS"].map((iata, id) => ({ id: `n${id}`, land: "NO", iata })), edges }],
    [{ vertices: ["OSL", "BGO", "TOS"].map((node_id) => ({ node_id })), edges }],
  ])("has each node once (%#)", async (graph) => {
    expect(namesOf(await load(json(graph)))).toEqual(["BGO", "OSL", "TOS"])
  })
  refuses([[json({ nodes: [{ id: "a" }, { id: "b" }], edges }), /No end of an edge is the id/]])
})

describe("directions", () => {
  const directed = { directed: true }
  const channel = (node1_pub, node2_pub, node1_policy, node2_policy) => ({
    node1_pub,
    node2_pub,
    node1_policy,
    node2_policy,
  })
  const street = (u, v, oneway) => ({ type: "Feature", properties: { u, v, oneway }, geometry: { type: "LineString" } })
  const [, repetita, inet, adjacency] = otherTexts.map(([, , text]) => text)
  reads(
    [
      [repetita, "0>1:3 1>2:4"],
      [inet, "0>1:3 1>0:3 1>2:4 2>1:4"],
      [adjacency, "0>1:1 1>2:1"],
      ["<NUMBER OF LINKS> 1 / <END OF METADATA> / 1 2 900 4 40 ;", "1>2:4"],
      ["Topology: ( 2 Nodes, 1 Edges ) / Nodes: (2) / 0 0 0 / 1 0 0 / Edges: (1) / 0 1 0 5 1 1 -1 -1 E_RT D", "1>0:5"],
      [
        "digraph { edge [len=2]; a -> {b c} -> d; subgraph s { edge [len=3 dir=both] d -> e } e -> a }",
        "a>b:2 a>c:2 b>d:2 c>d:2 d>e:3 e>a:2 e>d:3",
      ],
      [
        json({
          edges: [channel("a", "b", {}, {}), channel("b", "c", { disabled: true }, {}), channel("c", "d", null, null)],
        }),
        "a>b:1 b>a:1 c>b:1",
      ],
      [json({ channels: [{ source: "a", destination: "b", short_channel_id: "1x1x1", delay: 6 }] }), "a>b:1"],
      [json({ links: [{ source: "a", target: "b", source_tq: 1, target_tq: 1 }] }), "a>b:1 b>a:1"],
      [json({ features: [street(1, 2, true), street(2, 3, false)] }), "1>2:1 2>3:1 3>2:1"],
      [json({ id: "a", children: [{ id: "b", children: [{ id: "c" }] }] }), "a>b:1 b>c:1"],
      [json({ a: ["b"], b: [] }), "a>b:1"],
    ].map(([text, edges]) => [text, edges, undefined, directed]),
  )
  reads([
    [repetita, "a-b:7 b-c:8", undefined, { weight: "delay", nodeName: "label" }],
    ["<NUMBER OF LINKS> 1 / <END OF METADATA> / 1 2 900 4 40 ;", "1-2:40", undefined, { weight: "Free Flow Time" }],
    ["4 3 / 0 1 5 / 1 2 5 / 2 3 5", "0-1:5 1-2:5 2-3:5", /numbers of nodes and edges/],
  ])
})
