/** Matrix Market's coordinate form. An entry of a square matrix is an edge between its row and its column. */

import type { Directed } from "../../graph/builder.js"
import { at, cutShort, malformed, unexpected } from "../faults.js"
import type { Reading } from "../reading.js"
import { announced, checkWeightOption, NumberedGraph } from "../records/numbered.js"
import type { Line } from "../syntax/lines.js"

const [PERCENT] = Buffer.from("%")

export async function read(reading: Reading): Promise<void> {
  const graph = new NumberedGraph(reading)
  const { directed, complex } = readBanner(reading)
  let size = undefined as { nodes: number; entries: number } | undefined
  const last = await reading.eachLine((line) => {
    if (line.first < 0 || line.first === PERCENT) return
    if (!size) size = readSize(line)
    else if (!complex) graph.addEdge(line, 0, directed)
    else if (line.count === 4) reading.builder.addEdge(graph.node(line, 0), graph.node(line, 1), 1, directed)
    else throw unexpected("a row, a column and a complex number", line.rest())
  })
  if (!size) throw cutShort("the line with the matrix's size is missing")
  graph.checkEdgeCount(size.entries, last)
  graph.declareNodes(size.nodes)
  checkWeightOption(reading)
}

function readBanner({ sample, options }: Reading): { directed: Directed; complex: boolean } {
  const banner = /^\s*%+\s*MatrixMarket(.*)/i.exec(sample.text)?.[1].toLowerCase() ?? ""
  if (banner.includes("array")) throw at(1, malformed("Dense matrices are not read.", "Save it in coordinate form."))
  const complex = banner.includes("complex")
  if (!options.unweighted && (complex || (banner.includes("skew") && !banner.includes("pattern")))) {
    const values = complex ? "complex" : "negative in one triangle"
    throw at(1, malformed(`The matrix's values are ${values}, so they are not lengths.`, "Pass --unweighted."))
  }
  return { directed: banner === "" ? undefined : banner.includes("general"), complex }
}

function readSize(line: Line): { nodes: number; entries: number } {
  const [nodes, columns] = [announced(line, 0, "nodes"), announced(line, 1, "nodes")]
  if (nodes !== columns) {
    throw malformed(`The matrix is ${nodes} by ${columns}, so it is not a graph's.`, "Give a square matrix.")
  }
  return { nodes, entries: announced(line, 2, "edges") }
}
