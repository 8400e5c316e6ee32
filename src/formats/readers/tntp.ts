/** TNTP, of the transportation test problems: metadata in angle brackets, then an arc a line, ended by a semicolon. */
import { at, malformed, unexpected } from "../faults.js"
import { type Format, marked } from "../format.js"
import type { Reading } from "../reading.js"
import { announced, NumberedGraph, requireFields, weightColumn } from "../records/numbered.js"
import type { Line } from "../syntax/lines.js"

const [ANGLE, TILDE, SEMICOLON] = Buffer.from("<~;")
const USUAL_COLUMNS = [
  "init_node",
  "term_node",
  "capacity",
  "length",
  "free_flow_time",
  "b",
  "power",
  "speed",
  "toll",
  "link_type",
]

export const tntp: Format = {
  id: "tntp",
  claim: ({ rows }) =>
    /^[<~]/.test(rows[0]) &&
    rows.some((row) => /^<(NUMBER OF \w+|END OF METADATA)>/.test(row)) &&
    marked("its metadata"),
  read,
}

async function read(reading: Reading): Promise<void> {
  const graph = new NumberedGraph(reading)
  const stated: { nodes?: number; edges?: number } = {}
  let names = USUAL_COLUMNS
  let weight: number | undefined

  function metadata(line: Line): void {
    const key = /^<([^>]*)>/.exec(line.rest())?.[1].toUpperCase()
    if (key === "NUMBER OF NODES") stated.nodes = announced(line, 3, "nodes")
    else if (key === "NUMBER OF LINKS") stated.edges = announced(line, 3, "edges")
    else if (key === "TOTAL OD FLOW")
      throw malformed("This file holds a network's trips.", "Give the file whose name ends in _net.tntp.")
    else if (key === "FIRST THRU NODE" && line.whole(3) > 1) {
      reading.warn(
        `The nodes below ${line.whole(3)} are zones, which traffic should not pass through; routes here may.`,
      )
    }
  }

  const last = await reading.eachLine((line) => {
    if (line.first === ANGLE) metadata(line)
    else if (line.first === TILDE) names = (weight === undefined && columnsIn(line.rest())) || names
    else if (line.first >= 0) {
      weight ??= weightColumn(names, "length", reading)
      requireFields(line, Math.max(4, weight + 1), "two nodes, a capacity and a length")
      reading.builder.addEdge(graph.node(line, 0), graph.node(line, 1), weight < 0 ? 1 : line.weight(weight), true)
    }
  }, SEMICOLON)
  if (stated.edges === undefined) throw at(1, unexpected("<NUMBER OF LINKS>", reading.sample.text))
  graph.checkEdgeCount(stated.edges, { unterminated: last.unterminated && last.count < 5 })
  if (stated.nodes !== undefined) graph.declareNodes(stated.nodes)
}

/** Names may hold spaces and units: "Free Flow Time (min)". */
function columnsIn(comment: string): string[] | false {
  const names = comment
    .slice(1)
    .split(comment.includes("\t") ? "\t" : /\s/)
    .map((name) => name.replace(/\(.*\)|;/g, "").trim())
    .filter(Boolean)
  return (
    names.some((name) => /^length$/i.test(name)) && names.length >= 4 && /^(init|tail|from)/i.test(names[0]) && names
  )
}
