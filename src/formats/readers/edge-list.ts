/** Lines of "source target" or "source target weight", parted by white space: SNAP, NetworkX, Rocketfuel, KONECT. */

import { counted } from "../../base/format.js"
import type { Directed, GraphBuilder } from "../../graph/builder.js"
import { limits, overLimit } from "../../graph/limits.js"
import { at, cutShort, disagreement, malformed, unexpected } from "../faults.js"
import { toWeight } from "../numbers.js"
import type { Reading } from "../reading.js"
import { type ColumnRoles, layOut } from "../records/columns.js"
import { EdgeWeights } from "../records/edge-weights.js"
import { most, type Row } from "../records/heading.js"
import { WeightCells } from "../records/weight-cells.js"
import { hasDictionary, sampleLines, words } from "../syntax/delimiter.js"
import type { Line } from "../syntax/lines.js"

const [HASH, PERCENT] = Buffer.from("#%")

const isEdge = ({ first }: Line): boolean => first >= 0 && first !== HASH && first !== PERCENT

export async function read(reading: Reading): Promise<void> {
  const { rows, comments, firstLine } = sampleLines(reading.sample)
  if (rows.length === 0) throw malformed("The file has only comments.", "Give it at least one edge.")
  if (comments.some((comment) => /^%\s*bip\b/.test(comment))) {
    throw malformed("This bipartite network numbers both its sides from 1.", "Give the two sides different names.")
  }
  const directed = statedDirection(comments)
  const last = most(rows, hasDictionary)
    ? await readDictionaries(reading, directed)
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

async function readColumns(reading: Reading, directed: Directed, rows: Row[], comments: string[]): Promise<Line> {
  const { builder } = reading
  const { names } = builder
  const counts = possibleCounts(rows)
  const layout = layOut(counts ? rows.slice(1) : rows, comments, reading)
  const { source, target, weight, reverse, width } = layout
  const hasCommas = weight >= 0 && rows.some((row) => row[weight]?.includes(","))
  const cells = hasCommas || reverse >= 0 ? new WeightCells(reverse >= 0) : undefined
  const header = layout.skip > 0 ? layout.header?.join(" ") : undefined
  let skip = layout.skip + (counts ? 1 : 0)
  const last = await reading.eachLine((line) => {
    if (!isEdge(line) || (skip > 0 && skip--)) return
    if (line.count !== width || line.byte(1) === HASH) {
      if (line.count > limits.columns) throw overLimit("columns", limits.columns)
      if (line.byte(1) !== HASH && addTabbed(line, layout, builder, directed)) return
      checkWidth(line, layout, reading)
    }
    if (header && line.first === header.charCodeAt(0) && words(line.rest()).join(" ") === header) return
    const length = weight < 0 ? 1 : cells ? cells.parse(line.text(weight), line.number) : line.weight(weight)
    builder.addEdge(line.name(source, names), line.name(target, names), length, directed)
    if (cells && reverse >= 0) builder.setReverseWeight(cells.parse(line.text(reverse), line.number))
  })
  cells?.finish(reading, false)
  if (counts) settleCounts(reading, counts, width, directed)
  return last
}

/** A tab-separated file may show its first name with a space in it only far below the rows that were sampled. */
function addTabbed(
  line: Line,
  { source, target, weight, reverse, width }: ColumnRoles,
  builder: GraphBuilder,
  directed: Directed,
): boolean {
  const cells = line
    .rest()
    .split("\t")
    .map((cell) => cell.trim())
  if (
    cells.length !== width ||
    cells.some((cell) => cell.includes(" #") || (cell.includes(" ") && !/[^\d. ]/.test(cell)))
  )
    return false
  const [from, to] = [source, target].map((column) => builder.names.addText(cells[column]))
  builder.addEdge(from, to, weight < 0 ? 1 : toWeight(cells[weight], reverse >= 0), directed)
  if (reverse >= 0) builder.setReverseWeight(toWeight(cells[reverse], true))
  return true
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

async function readDictionaries(reading: Reading, directed: Directed): Promise<Line> {
  const { builder } = reading
  const weights = new EdgeWeights(builder, reading.options)
  let number = 0
  const { dictionaryReader } = await import("../syntax/python-dictionary.js")
  const readDictionary = dictionaryReader((key, value) => weights.offer(key, value, number))
  const last = await reading.eachLine((line) => {
    if (!isEdge(line)) return
    if (line.count < 2) throw unexpected("two nodes", line.rest())
    number = line.number
    if (line.count > 2) readDictionary(line.rest(2))
    builder.addEdge(line.name(0, builder.names), line.name(1, builder.names), 1, directed)
  })
  reading.weight = weights.apply()
  return last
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
