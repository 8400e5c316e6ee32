/** TNTP, of the transportation test problems: metadata in angle brackets, then an arc a line, ended by a semicolon. */
import { at, malformed, unexpected } from "../faults.js"
import { type Format, marked } from "../format.js"
import type { Reading } from "../reading.js"
import { namedColumns } from "../records/columns.js"
import { announced, NumberedGraph, requireFields, weightColumn } from "../records/numbered.js"
import { TableEdges } from "../records/table-edges.js"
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
  has: ["columns"],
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
  let links: ((line: Line) => void) | undefined
  let edges: TableEdges | undefined

  function metadata(line: Line): void {
    const key = /^<([^>]*)>/.exec(line.rest())?.[1].toUpperCase()
    if (key === "NUMBER OF NODES") stated.nodes = announced(line, 3, "nodes")
    else if (key === "NUMBER OF LINKS") stated.edges = announced(line, 3, "edges")
    else if (key === "TOTAL OD FLOW")
      throw malformed(
        "This file holds a network's trips.",
        "Give the file whose name ends in _net.tntp. The trips are for `traffic --demands`.",
      )
    else if (key === "FIRST THRU NODE" && line.whole(3) > 1) {
      reading.warn(
        `The nodes below ${line.whole(3)} are zones, which traffic should not pass through; routes here may.`,
      )
    }
  }

  function startLinks(): (line: Line) => void {
    const { source = 1, target = 2 } = reading.options
    const chosen = weightColumn(names, "length", reading)
    const attributes = names.map((name) => ({ name, numeric: true }))
    const weight = chosen < 0 ? undefined : names[chosen]
    const columns = namedColumns(attributes, reading, { ...reading.options, source, target, weight })
    const table = new TableEdges(reading, columns)
    const least = 1 + Math.max(3, columns.source, columns.target, columns.weight, columns.reverse)
    const cells: string[] = []
    edges = table
    return (line) => {
      requireFields(line, least, "two nodes, a capacity and a length")
      for (const column of table.needed) cells[column] = line.text(column)
      table.add(graph.node(line, columns.source), graph.node(line, columns.target), cells, line.number, true)
    }
  }

  const last = await reading.eachLine((line) => {
    if (line.first === ANGLE) metadata(line)
    else if (line.first === TILDE) names = (!links && columnsIn(line.rest())) || names
    else if (line.first >= 0) {
      links ??= startLinks()
      links(line)
    }
  }, SEMICOLON)
  if (stated.edges === undefined) throw at(1, unexpected("<NUMBER OF LINKS>", reading.sample.text))
  graph.checkEdgeCount(stated.edges, { unterminated: last.unterminated && last.count < 5 })
  edges?.finish()
  if (stated.nodes !== undefined) graph.declareNodes(stated.nodes)
}

/** Where spaces also part the columns, these are the names that are known to hold some. */
const SPACED_NAME = /\b(\w+ +node|free +flow( +time)?|speed +limit|link +type)\b/gi

/** Names may hold spaces and units: "Free Flow Time (min)". */
function columnsIn(comment: string): string[] | false {
  const names = comment
    .slice(1, 2000)
    .replace(/\(.*?\)/g, "")
    .replace(SPACED_NAME, (name) => (comment.includes("\t") ? name : name.replace(/ +/g, "_")))
    .split(comment.includes("\t") ? "\t" : /\s/)
    .map((name) => name.replace(";", "").trim())
    .filter(Boolean)
  return (
    names.some((name) => /^length$/i.test(name)) && names.length >= 4 && /^(init|tail|from)/i.test(names[0]) && names
  )
}
