// One small graph written in every format, and helpers to load text and look at the result.
import { writeFileSync } from "node:fs"
import { join } from "node:path"
import { parquetWriteBuffer } from "hyparquet-writer"
import { loadGraph } from "#formats/load.js"
import { toUserUnits } from "#graph/graph.js"
import { nameOf } from "#graph/names.js"
import { scratch } from "../support/scratch.js"

/** A function that loads some text or bytes as a file, whose name says nothing of its format. */
export function loader() {
  const path = join(scratch(), "graph")
  return (content, options) => {
    writeFileSync(path, content)
    return loadGraph(path, options)
  }
}

export const load = (content, options) => loader()(content, options)

export const namesOf = ({ graph }) => Array.from(graph.names.sorted, (node) => nameOf(graph.names, node))

/** The edges as "a-b:3", or the arcs of a directed graph as "a>b:3", in order of their names. */
export function edgesOf({ graph }) {
  const edges = []
  for (let node = 0; node < graph.nodeCount; node++) {
    for (let arc = graph.firstArc[node]; arc < graph.firstArc[node + 1]; arc++) {
      const [from, to] = [node, graph.head[arc]].map((end) => nameOf(graph.names, end))
      if (graph.directed || from < to)
        edges.push(`${from}${graph.directed ? ">" : "-"}${to}:${toUserUnits(graph, graph.weight[arc])}`)
    }
  }
  return edges.sort().join(" ")
}

export const parquet = (columns, options) =>
  Buffer.from(
    parquetWriteBuffer({
      columnData: Object.entries(columns).map(([name, [type, data]]) => ({ name, type, data })),
      ...options,
    }),
  )

export const edges = [
  [1, 2, 1.5],
  [1, 3, 4],
  [2, 3, 2.25],
  [3, 4, 7],
  [4, 5, 1],
  [2, 6, 30],
  [5, 6, 0.5],
  [4, 6, 12],
]
const nodes = [1, 2, 3, 4, 5, 6]
const arcs = edges.flatMap(([u, v, w]) => [
  [u, v, w],
  [v, u, w],
])
const each = (items, line) => `${items.map(line).join("\n")}\n`
const rows = (separator, start = "") => each(edges, (edge) => start + edge.join(separator))
const leaving = (node) => arcs.filter(([u]) => u === node)
const matrixRow = (u) => nodes.map((v) => leaving(u).find((arc) => arc[1] === v)?.[2] ?? 0)
const keyed = (value) => Object.fromEntries(nodes.map((node) => [node, value(node)]))
const records = edges.map(([source, target, weight]) => ({ source, target, weight }))
const nodeLink = (list) =>
  JSON.stringify({ directed: false, nodes: nodes.map((id) => ({ id })), [list]: records }, null, 1)

/** [what it is, the format's id, the text] */
export const texts = [
  ["an edge list", "edgelist", rows(" ")],
  ["SNAP", "edgelist", `# Nodes: 6 Edges: 8\n# FromNodeId\tToNodeId\tWeight\n${rows("\t")}`],
  ["NetworkX's edge list", "edgelist", each(edges, ([u, v, w]) => `${u} ${v} {'via': ('a', "b:}"), 'weight': ${w}}`)],
  ["CSV", "csv", `source,target,weight\n${rows(",")}`],
  ["TSV", "tsv", `from\tto\tlink name\tweight\n${each(edges, ([u, v, w]) => `${u}\t${v}\t\t${w}`)}`],
  [".cedge", "cedge", each(edges, (edge, id) => `${id} ${edge.join(" ")}`)],
  ["DIMACS .gr", "dimacs", `c roads\np sp 6 16\n${each(arcs, (arc) => `a ${arc.join(" ")}`)}`],
  ["DIMACS .col", "dimacs", `p edge 6 8\n${rows(" ", "e ")}`],
  ["PACE", "pace", `p tw 6 8\n${rows(" ")}`],
  ["STP", "stp", `SECTION Graph\nNodes 6\nEdges 8\n${rows(" ", "E ")}END\nSECTION Terminals\nT 1\nTP 2 5\nEND\nEOF\n`],
  [
    "METIS",
    "metis",
    `6 8 1\n${each(nodes, (node) => arcs.flatMap(([u, v, w]) => (u === node ? [v, w] : [])).join(" "))}`,
  ],
  ["Matrix Market", "mtx", `%%MatrixMarket matrix coordinate real symmetric\n6 6 8\n${rows(" ")}`],
  ["Pajek", "pajek", `*Vertices 6\n${each(nodes, (node) => `${node} "node ${node}"`)}*Edges\n${rows(" ")}`],
  [
    "Pajek's matrix",
    "pajek",
    `*Vertices 6\n*Matrix\n${each(nodes, (u) => nodes.map((v) => arcs.find((arc) => arc[0] === u && arc[1] === v)?.[2] ?? 0).join(" "))}`,
  ],
  [
    "GML",
    "gml",
    `graph [\n${each(nodes, (id) => `node [ id ${id} label "n${id}" ]`)}${each(edges, ([u, v, w]) => `edge [ source ${u} target ${v} weight ${w} ]`)}]\n`,
  ],
  [
    "GraphML",
    "graphml",
    `<?xml version="1.0"?>\n<graphml><key id="d" for="edge" attr.name="weight"/><graph edgedefault="undirected">
${each(nodes, (id) => `<node id="${id}"/>`)}${each(edges, ([u, v, w]) => `<edge source="${u}" target="${v}"><data key="d">${w}</data></edge>`)}</graph></graphml>`,
  ],
  [
    "GEXF",
    "gexf",
    `<gexf><graph><nodes>${each(nodes, (id) => `<node id="${id}"/>`)}</nodes>
<edges>${each(edges, ([u, v, w]) => `<edge source="${u}" target="${v}" weight="${w}"/>`)}</edges></graph></gexf>`,
  ],
  ["node-link JSON with links", "json", nodeLink("links")],
  ["node-link JSON with edges", "json", nodeLink("edges")],
  [
    "graphology's JSON",
    "json",
    JSON.stringify({
      options: { type: "undirected" },
      nodes: nodes.map((id) => ({ key: `${id}` })),
      edges: edges.map(([u, v, weight]) => ({ source: `${u}`, target: `${v}`, attributes: { weight } })),
    }),
  ],
  ["a JSON array", "json", JSON.stringify(edges)],
  ["NetworkX's list with commas", "edgelist", each(edges, ([u, v, w]) => `${u},${v},{'a': 1, 'weight': ${w}}`)],
  [
    "KONECT's four columns",
    "edgelist",
    `% sym posweighted\n% 8 6 6\n${each(edges, (edge) => `${edge.join(" ")} 1234567890`)}`,
  ],
  ["pandas' TSV", "tsv", `\tsource\ttarget\tweight\n${each(edges, (edge, at) => [at, ...edge].join("\t"))}`],
  ["psql's table", "csv", ` source | target | weight\n--------+--------+-------\n${rows(" | ")}(8 rows)\n`],
  ["a labelled matrix", "matrix", `,${nodes}\n${each(nodes, (u) => [u, ...matrixRow(u)].join(","))}`],
  [
    "dense Matrix Market",
    "mtx",
    `%%MatrixMarket matrix array real general\n6 6\n${each(nodes.flatMap(matrixRow), String)}`,
  ],
  [
    "NetworkX's multiline list",
    "multiline-adjlist",
    nodes
      .map(
        (node) =>
          `${node} ${edges.filter(([u]) => u === node).length}\n${edges
            .filter(([u]) => u === node)
            .map(([, v, w]) => `${v} {'weight': ${w}}\n`)
            .join("")}`,
      )
      .join(""),
  ],
  [
    "DOT",
    "dot",
    `/* roads */ strict graph "a b" {\nnode [shape=box]; rankdir=LR\n${each(edges, ([u, v, w]) => `${u}:n -- "${v}" [weight=${w}, label=<<b>x</b>>] // end`)}}\n`,
  ],
  [
    "TNTP",
    "tntp",
    `<NUMBER OF NODES> 6\n<NUMBER OF LINKS> 16\n<END OF METADATA>\n~\tInit node\tTerm node\tCapacity\tLength (km)\tFree Flow Time\t;\n${each(arcs, ([u, v, w]) => `\t${u}\t${v}\t900\t${w}\t3;`)}`,
  ],
  [
    "BRITE",
    "brite",
    `Topology: ( 6 Nodes, 8 Edges )\nModel (1)\n\nNodes: ( 6 )\n${each(nodes, (id) => `${id} NaN NaN 1 1 -1 RT_NODE`)}\nEdges: ( 8 )\n${each(edges, (edge, id) => `${id} ${edge.join(" ")} 0.1 10 -1 -1 E_RT U`)}`,
  ],
  [
    "Cytoscape's JSON",
    "json",
    JSON.stringify({
      elements: { nodes: nodes.map((id) => ({ data: { id } })), edges: records.map((data) => ({ data })) },
    }),
  ],
  [
    "the JSON Graph Format",
    "json",
    JSON.stringify({
      graph: {
        nodes: keyed(() => ({})),
        edges: records.map(({ weight, ...ends }) => ({ ...ends, metadata: { weight } })),
      },
    }),
  ],
  [
    "NetworkX's adjacency JSON",
    "json",
    JSON.stringify({
      nodes: nodes.map((id) => ({ id })),
      adjacency: nodes.map((u) => leaving(u).map(([, id, weight]) => ({ id, weight }))),
    }),
  ],
  [
    "a dictionary of dictionaries",
    "json",
    JSON.stringify(keyed((u) => Object.fromEntries(leaving(u).map(([, v, weight]) => [v, { weight }])))),
  ],
  [
    "pandas' JSON by column",
    "json",
    JSON.stringify(
      Object.fromEntries(
        ["source", "target", "weight"].map((name, at) => [name, { ...edges.map((edge) => edge[at]) }]),
      ),
    ),
  ],
  ["pandas' split JSON", "json", JSON.stringify({ columns: ["source", "target", "weight"], data: edges })],
  [
    "GeoJSON",
    "json",
    JSON.stringify({
      type: "FeatureCollection",
      features: edges.map(([u, v, weight]) => ({
        type: "Feature",
        properties: { u, v, weight },
        geometry: { type: "LineString", coordinates: [[0, 1]] },
      })),
    }),
  ],
  ["JSON Lines of objects", "jsonl", each(records, (record) => JSON.stringify(record))],
  ["JSON Lines of arrays", "jsonl", each(edges, (edge) => JSON.stringify(edge))],
]

export const parquetFile = parquet(
  {
    weight: ["DOUBLE", edges.map((edge) => edge[2])],
    src: ["INT64", edges.map((edge) => BigInt(edge[0]))],
    dst: ["STRING", edges.map((edge) => `${edge[1]}`)],
  },
  { rowGroupSize: 3 },
)

export const graphml = (keys, body) => `<graphml>${keys}<graph edgedefault="undirected">${body}</graph></graphml>`
export const key = (name, inner = "") =>
  `<key id="${name}" for="edge" attr.name="${name}" attr.type="string">${inner}</key>`
export const edge = (source, target, data = {}) =>
  `<edge source="${source}" target="${target}">${Object.entries(data)
    .map(([name, value]) => `<data key="${name}">${value}</data>`)
    .join("")}</edge>`

/** Others, which hold another graph or get a warning: [what it is, the format's id, the text] */
export const otherTexts = [
  ["CAIDA", "as-rel", "# AS links\n1|2|-1|bgp\n2|3|0|bgp\n3|4|-1|mlp\n"],
  [
    "REPETITA",
    "repetita",
    "NODES 3\nlabel x y\na 0 0\nb 0 1\nc 1 1\n\nEDGES 2\nlabel src dest weight bw delay\ne0 0 1 3 100 7\ne1 1 2 4 100 8\n",
  ],
  ["Inet", "inet", "3 2\n0 710 55\n1 12 900\n2 400 400\n0 1 3\n1 2 4\n"],
  ["NetworkX's adjacency list", "adjlist", "#a.py\n# GMT Mon Jan  5 10:00:00 2026\n# \n0 1\n1 2\n2\n"],
  ["R's table", "csv", `"from" "to" "weight"\n${each(edges, (edge, at) => `"${at + 1}" ${edge.join(" ")}`)}`],
  [
    "SUMO",
    "sumo",
    `<net version="1.16"><location netOffset="0,0"/><edge id=":q_0" function="internal"><lane id=":q_0_0" speed="5" length="3"/></edge>
    <edge id="pq" from="p" to="q"><lane id="pq_0" speed="2" length="41"/><lane id="pq_1" speed="10" length="40"/></edge>
    <edge id="qp" from="q" to="p"><lane id="qp_0" speed="5" length="45"/></edge>
    <junction id="p" type="priority" x="0" y="0"/><junction id="q" type="priority" x="40" y="0"/>
    <junction id=":q_1_0" type="internal" x="40" y="1"/><connection from="pq" to="qp"/></net>`,
  ],
  [
    "MATSim",
    "matsim",
    `<?xml version="1.0"?><!DOCTYPE network SYSTEM "network_v2.dtd"><network><nodes><node id="p" x="0" y="0"/><node id="q" x="40" y="0"/></nodes>
    <links capperiod="01:00:00"><link id="1" from="p" to="q" length="40" freespeed="10" capacity="900" oneway="1"/>
    <link id="2" from="q" to="p" length="45" freespeed="5" capacity="900" oneway="0"/></links></network>`,
  ],
  ["a matrix without an index", "matrix", "p,q,r\n0,2,0\n2,0,5\n0,5,0\n"],
  ["one-way streets", "csv", "u,v,length,oneway,status\n1,2,3 km,yes,up\n2,3,40 m,,down\n3,1,2 km,-1,up\n"],
  ["weights with a unit", "edgelist", each(edges, (edge) => `${edge.join(" ")} ms`)],
]

/** What a load was refused with, as one text. */
export const refusal = (loading) =>
  loading.then(
    () => "it was read",
    (error) => `${error._tag} ${error.message} ${error.remedy}`,
  )
