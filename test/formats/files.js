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
