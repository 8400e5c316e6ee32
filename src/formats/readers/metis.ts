/** METIS: "n m [fmt [ncon]]", then a line for each node that lists its neighbours. A blank line is a node with none. */

import { counted } from "../../base/format.js"
import { rowShape } from "../detect-metis.js"
import { at, cutShort, disagreement, malformed, unexpected } from "../faults.js"
import type { Reading } from "../reading.js"
import { announced, checkWeightOption, NumberedGraph } from "../records/numbered.js"
import type { Line } from "../syntax/lines.js"

const [PERCENT] = Buffer.from("%")

export async function read(reading: Reading): Promise<void> {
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
