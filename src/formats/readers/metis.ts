/** METIS: "n m [fmt [ncon]]", then a line for each node that lists its neighbours. A blank line is a node with none. */

import { counted } from "../../base/format.js"
import { at, cutShort, disagreement, malformed, unexpected } from "../faults.js"
import { type Evidence, type Format, shaped } from "../format.js"
import type { Reading } from "../reading.js"
import { announced, checkWeightOption, NumberedGraph } from "../records/numbered.js"
import { words } from "../syntax/delimiter.js"
import type { Line } from "../syntax/lines.js"

const [PERCENT] = Buffer.from("%")

export const metis: Format = {
  id: "metis",
  claim: (evidence) => looksLikeMetis(evidence) && shaped("its rows of neighbours, which list each other"),
  read,
}

async function read(reading: Reading): Promise<void> {
  const { builder } = reading
  const graph = new NumberedGraph(reading)
  let header = undefined as ReturnType<typeof readHeader> | undefined
  let node = 0
  const last = await reading.eachLine((line) => {
    if (line.first === PERCENT || (line.count === 0 && (!header || node === header.nodes))) return
    if (!header) {
      header = readHeader(line)
      return
    }
    const { nodes, skip, step } = header
    if (++node > nodes) throw malformed(`The header announces ${counted(nodes, "node")}, but more lines follow.`)
    if (line.count > 0 && (line.count < skip || (line.count - skip) % step !== 0)) {
      throw unexpected("the weights that the header announces", line.rest())
    }
    builder.names.addNumber(node)
    for (let field = skip; field < line.count; field += step) {
      const other = line.whole(field)
      if (other < 1 || other > nodes) throw unexpected(`a node from 1 to ${nodes}`, line.text(field))
      // Each edge is listed from both its ends, as two arcs.
      builder.addEdge(node, graph.node(line, field), step === 2 ? graph.weight(line, field + 1) : 1, true)
    }
  })
  if (!header) throw malformed("The header line is missing.")
  // Blank lines at the end are often trimmed, so missing rows are a cut only if edges are missing too.
  if (builder.edgeCount < 2 * header.edges && (node < header.nodes || last.unterminated)) {
    throw at(last.number, cutShort(`its header announces ${counted(header.edges, "edge")}, but it has fewer`))
  }
  if (builder.edgeCount !== 2 * header.edges) reading.warn(disagreement(header.edges, builder.edgeCount / 2, "edge"))
  graph.declareNodes(header.nodes)
  checkWeightOption(reading)
}

function readHeader(line: Line): { nodes: number; edges: number; skip: number; step: number } {
  const counts = { nodes: announced(line, 0, "nodes"), edges: announced(line, 1, "edges") }
  const shape = line.count <= 4 && rowShape(line.text(2), line.text(3))
  if (!shape) throw unexpected('a METIS header, "nodes edges [fmt [ncon]]"', line.rest())
  return { ...counts, ...shape }
}

const ROWS = 2000

/** From the header's fmt and ncon: how many numbers of a row describe the node, and how many each neighbour has. */
function rowShape(fmt = "", ncon = ""): { skip: number; step: number } | undefined {
  if (!/^[01]{0,3}$/.test(fmt) || !/^\d{0,4}$/.test(ncon)) return undefined
  const [size, nodeWeights, edgeWeights] = [...fmt.padStart(3, "0")].map(Number)
  return { skip: size + nodeWeights * (Number(ncon) || 1), step: 1 + edgeWeights }
}

/**
 * METIS has no mark, and a METIS file of a cycle has the very shape of an edge list. What gives it away is symmetry:
 * if row u lists v, then row v lists u. Rows that could be an edge list must be symmetric throughout.
 */
function looksLikeMetis({ text, complete, rows: [firstRow = ""] }: Evidence): boolean {
  const header = words(firstRow)
  const shape = /^\d+(\s+\d+){1,3}$/.test(firstRow) && rowShape(header[2], header[3])
  if (!shape || text.trimStart().startsWith("#")) return false
  const [nodes, edges] = header.map(Number)
  const lines = text.split("\n", ROWS).filter((line) => !/^\s*%/.test(line))
  const whole = complete && lines.length < ROWS - 100
  const rows = lines.slice(lines.findIndex((line) => line.trim() !== "") + 1).map(words)
  const neighbors = rows.map((row) => new Set(row.filter((_, at) => isNeighbor(at, shape)).map(Number)))
  let [arcs, confirmed, refuted] = [0, 0, 0]
  for (const [row, others] of neighbors.entries()) {
    for (const other of others) {
      if (!Number.isInteger(other) || other < 1 || other > nodes || row >= nodes) return false
      arcs++
      if (other !== row + 1 && neighbors[other - 1]?.has(row + 1)) confirmed++
      else if (other < rows.length) refuted++
    }
  }
  const widths = new Set(rows.map((row) => row.length).filter((width) => width > 0))
  if (widths.size > 1 || !(widths.has(2) || widths.has(3)))
    return arcs > 0 ? confirmed >= refuted : edges === 0 && rows.length > nodes && nodes > 1
  return refuted === 0 && confirmed > 0 && (confirmed > 20 || !whole || arcs === 2 * edges)
}

const isNeighbor = (field: number, { skip, step }: { skip: number; step: number }): boolean =>
  field >= skip && (field - skip) % step === 0
