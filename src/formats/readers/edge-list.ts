/** Lines of "source target" or "source target weight", parted by white space: SNAP, NetworkX, Rocketfuel, KONECT. */

import { counted } from "../../base/format.js"
import type { Directed } from "../../graph/builder.js"
import { limits, overLimit } from "../../graph/limits.js"
import { at, cutShort, disagreement, malformed, unexpected } from "../faults.js"
import { type Format, possible, shaped } from "../format.js"
import { isDecimal } from "../numbers.js"
import type { Reading } from "../reading.js"
import { type ColumnRoles, layOut } from "../records/columns.js"
import { Dropped } from "../records/dropped.js"
import { findHeader, looksNumeric, most, type Row, usualWidth } from "../records/heading.js"
import { isFromNetworkX, readNetworkXLines } from "../records/networkx-lines.js"
import { isHeaderOfPairs, refuseOtherHeader, secondTable, startsTable } from "../records/second-table.js"
import { doubtFirstRow } from "../records/signs.js"
import { TableEdges } from "../records/table-edges.js"
import { isRule } from "../records/table-rows.js"
import { hasUnit } from "../records/units.js"
import { sampleLines, words } from "../syntax/delimiter.js"
import type { Line } from "../syntax/lines.js"

const [HASH] = Buffer.from("#")
const LONGEST_HEADER = 10_000

export const edgeList: Format = {
  id: "edgelist",
  has: ["columns"],
  claim({ rows, fields }) {
    if (isFromNetworkX(rows)) return shaped("NetworkX's dictionaries or tuples in its lines")
    return (
      (findHeader(fields, {})?.certain === true || couldBeEdges(fields)) && possible("its words parted by white space")
    )
  },
  read,
}

/** A few broken lines still make an edge list, whose reader names them. Records tagged "E 1 2 7" don't. */
function couldBeEdges(rows: readonly Row[]): boolean {
  const width = usualWidth(rows.map((row) => row.length))
  if (width > 3 && most(rows, ([tag]) => /^[a-z]$/i.test(tag) && tag === rows[rows.length >> 1][0])) return false
  return rows.length <= 5 || (width > 1 && most(rows, (row) => row.length === width || row.every(looksNumeric)))
}

async function read(reading: Reading): Promise<void> {
  const { rows, comments, firstLine } = sampleLines(reading.sample)
  if (rows.length === 0) throw malformed("The file has only comments.", "Give it at least one edge.")
  if (comments.some((comment) => /^%\s*bip\b/.test(comment))) {
    throw malformed("This bipartite network numbers both its sides from 1.", "Give the two sides different names.")
  }
  const directed = statedDirection(comments)
  const last = isFromNetworkX(rows)
    ? await readNetworkXLines(reading, directed)
    : await readColumns(reading, directed, rows.map(words), comments).catch((error) =>
        Promise.reject(at(firstLine, error)),
      )
  const stated = /\bNodes:\s*(\d+)\s+Edges:\s*(\d+)/i.exec(comments.join("\n"))
  if (stated) checkCounts(reading, Number(stated[1]), Number(stated[2]), last)
}

/** SNAP and KONECT say in a comment whether lines are arcs. */
function statedDirection(comments: readonly string[]): Directed {
  if (comments.some((comment) => /^(#\s*directed graph|%\s*asym\b)/i.test(comment))) return true
  return comments.some((comment) => /^(#\s*undirected graph|%\s*sym\b)/i.test(comment)) ? false : undefined
}

async function readColumns(reading: Reading, directed: Directed, sampled: Row[], comments: string[]): Promise<Line> {
  const { builder } = reading
  const { names } = builder
  const hasRule = sampled.length > 1 && isRule(sampled[1])
  const rows = hasRule ? sampled.toSpliced(1, 1) : sampled
  const counts = possibleCounts(rows)
  const spacedUnits = most(rows, endsInUnit)
  const edgeRows = rows
    .slice(counts ? 1 : 0)
    .map((row) => (spacedUnits && endsInUnit(row) ? [...row.slice(0, -2), row.slice(-2).join(" ")] : row))
  const found = layOut(edgeRows, comments, reading, hasRule)
  const layout = { ...found, skip: found.skip + Number(hasRule) }
  const { source, target, weight, width } = layout
  const edges = new TableEdges(reading, layout)
  // Plain numbers, the usual case, are read without making a string.
  const isPlain =
    edges.needed.every((column) => column === weight) &&
    (weight < 0 || edgeRows.slice(found.skip).every((row) => isDecimal(row[weight] ?? "0")))
  const header = layout.skip > 0 ? layout.header?.join(" ") : undefined
  const fields = width + Number(spacedUnits)
  const dropped = new Dropped(reading)
  const cells: string[] = []
  let skip = layout.skip + (counts ? 1 : 0)
  let followsBlank = false
  const addLine = (line: Line): void => {
    if (line.count !== fields || line.byte(1) === HASH) {
      if (line.count > limits.columns) throw overLimit("columns", limits.columns)
      const tabbed = line.byte(1) !== HASH && tabbedCells(line, width)
      if (tabbed) {
        edges.add(names.addText(tabbed[source]), names.addText(tabbed[target]), tabbed, line.number, directed)
        return
      }
      checkWidth(line, layout, reading)
    }
    if (header && line.first === header.charCodeAt(0) && words(line.rest()).join(" ") === header) return
    if (isPlain) {
      const length = weight < 0 ? 1 : line.weight(weight)
      builder.addEdge(line.name(source, names), line.name(target, names), length, directed)
      return
    }
    for (const column of edges.needed)
      cells[column] = spacedUnits && column === width - 1 ? line.rest(column) : line.text(column)
    edges.add(line.name(source, names), line.name(target, names), cells, line.number, directed)
  }
  const last = await reading.eachLine((line) => {
    followsBlank ||= line.count === 0
    if (dropped.takes(line) || (skip > 0 && skip--)) return
    if (followsBlank && builder.edgeCount > 0 && line.whole(0) < 0) {
      const row = words(line.rest().slice(0, LONGEST_HEADER))
      const isNode = (name: string): boolean => names.keyOf(name) !== undefined
      if (row.join(" ") !== header && startsTable(row, edgeRows[found.skip], isNode)) throw secondTable(row)
    }
    followsBlank = false
    try {
      addLine(line)
    } catch (error) {
      const row = words(line.rest().slice(0, LONGEST_HEADER))
      throw builder.edgeCount > 0 && isHeaderOfPairs(row) ? secondTable(row) : error
    }
  })
  if (counts) settleCounts(reading, counts, width, directed)
  edges.finish()
  dropped.finish(layout)
  refuseOtherHeader(layout, reading)
  doubtFirstRow(rows, reading)
  return last
}

/** "a b 10 ms". */
const endsInUnit = (row: Row): boolean => row.length > 3 && hasUnit(row.slice(-2).join(" "))

/** A tab-separated file may show its first name with a space in it only far below the rows that were sampled. */
function tabbedCells(line: Line, width: number): Row | false {
  const cells = line
    .rest()
    .split("\t")
    .map((cell) => cell.trim())
  const isBroken = (cell: string): boolean => cell.includes(" #") || (cell.includes(" ") && !/[^\d. ]/.test(cell))
  return cells.length === width && !cells.some(isBroken) && cells
}

/** Lets a line end in a comment, and lack its weight if weights are not wanted. */
function checkWidth(line: Line, { source, target, width }: ColumnRoles, { options }: Reading): void {
  const { length } = words(line.rest())
  if (length === width || (options.unweighted && Math.max(length, width) === 3 && length > Math.max(source, target)))
    return
  if (line.unterminated && length < width) throw cutShort("its last line is incomplete")
  const error = unexpected(width === 2 ? "two nodes" : counted(width, "field"), line.rest())
  throw malformed(
    error.message,
    "Correct the line. If names hold spaces or #, part the fields with tabs and pass --format tsv.",
  )
}

interface Counts {
  readonly nodes: number
  readonly edges: number
}

/** The first row, if it may be "nodes edges" and not an edge: two numbers, and no node below is past the first. */
function possibleCounts([first, ...body]: readonly Row[]): Counts | undefined {
  const isWhole = (field: string): boolean => /^(0|[1-9]\d{0,9})$/.test(field)
  if (first.length !== 2 || !first.every(isWhole) || body.length === 0) return undefined
  const [nodes, edges] = first.map(Number)
  const within = body.every((row) => row.slice(0, 2).every((node) => isWhole(node) && Number(node) <= nodes))
  return within && edges >= body.length ? { nodes, edges } : undefined
}

/** The first row was held back. It is a header if the file bears it out and it is no likely edge. */
function settleCounts(reading: Reading, { nodes, edges }: Counts, width: number, directed: Directed): void {
  const { builder } = reading
  const row = `The first line, "${nodes} ${edges}",`
  const matches = edges === builder.edgeCount && builder.names.size <= nodes
  if (matches && (width > 2 || edges > nodes)) {
    reading.warn(`${row} was read as the numbers of nodes and edges.`)
    if (builder.names.size < nodes) reading.warn(disagreement(nodes, builder.names.size, "node"))
  } else if (width > 2) throw malformed(`${row} is neither an edge with a weight nor the numbers of nodes and edges.`)
  else {
    if (matches) reading.warn(`${row} was read as an edge. If it counts nodes and edges, put # before it.`)
    builder.addEdge(builder.names.addNumber(nodes), builder.names.addNumber(edges), 1, directed)
  }
}

/** SNAP's counts are a comment, and often loose, so only a last line without its end makes them proof of a cut. */
function checkCounts(reading: Reading, nodes: number, edges: number, last: Line): void {
  const { edgeCount, names } = reading.builder
  if (edgeCount < edges && last.unterminated) {
    throw at(last.number, cutShort(`its header announces ${counted(edges, "edge")}, but it has ${edgeCount}`))
  }
  if (edgeCount !== edges && edgeCount !== 2 * edges) {
    reading.warn(disagreement(edges, edgeCount, "edge") + (edgeCount < edges ? " It may be cut short." : ""))
  }
  if (names.size !== nodes) reading.warn(disagreement(nodes, names.size, "node"))
}
