/** Matrix Market. An entry of a square matrix is an edge between its row and its column; in a dense one, unless it is 0. */

import type { Directed } from "../../graph/builder.js"
import { at, cutShort, malformed, unexpected } from "../faults.js"
import { type Format, marked } from "../format.js"
import { toNumber } from "../numbers.js"
import type { Reading } from "../reading.js"
import { announced, checkWeightOption, NumberedGraph } from "../records/numbered.js"
import type { Line } from "../syntax/lines.js"

const [PERCENT] = Buffer.from("%")

export const matrixMarket: Format = {
  id: "mtx",
  claim: ({ start }) => /^%%?\s*MatrixMarket/i.test(start) && marked("its banner"),
  read,
}

async function read(reading: Reading): Promise<void> {
  const graph = new NumberedGraph(reading)
  const { directed, complex, dense } = readBanner(reading)
  if (dense) return readDense(reading, graph, directed)
  let size = undefined as { nodes: number; entries: number } | undefined
  const last = await reading.eachLine((line) => {
    if (line.first < 0 || line.first === PERCENT) return
    if (!size) size = { nodes: readSide(line), entries: announced(line, 2, "edges") }
    else if (!complex) graph.addEdge(line, 0, directed)
    else if (line.count === 4) reading.builder.addEdge(graph.node(line, 0), graph.node(line, 1), 1, directed)
    else throw unexpected("a row, a column and a complex number", line.rest())
  })
  if (!size) throw cutShort("the line with the matrix's size is missing")
  graph.checkEdgeCount(size.entries, last)
  graph.declareNodes(size.nodes)
  checkWeightOption(reading)
}

function readBanner({ sample, options }: Reading): { directed: Directed; complex: boolean; dense: boolean } {
  const banner = /^\s*%+\s*MatrixMarket(.*)/i.exec(sample.text)?.[1].toLowerCase() ?? ""
  const dense = banner.includes("array")
  if (dense && /complex|skew/.test(banner))
    throw at(1, malformed("Such a dense matrix is not read.", "Save it in coordinate form."))
  const complex = banner.includes("complex")
  if (!options.unweighted && (complex || (banner.includes("skew") && !banner.includes("pattern")))) {
    const values = complex ? "complex" : "negative in one triangle"
    throw at(1, malformed(`The matrix's values are ${values}, so they are not lengths.`, "Pass --unweighted."))
  }
  return { directed: banner === "" ? undefined : banner.includes("general"), complex, dense }
}

/** Column after column; of a symmetric matrix, each from the diagonal down. */
async function readDense(reading: Reading, graph: NumberedGraph, directed: Directed): Promise<void> {
  const { builder } = reading
  let [nodes, row, column] = [-1, 1, 1]
  await reading.eachLine((line) => {
    if (line.first < 0 || line.first === PERCENT) return
    if (nodes < 0) nodes = readSide(line)
    else if (line.count !== 1 || column > nodes) throw unexpected(column > nodes ? "the end" : "one value", line.rest())
    else {
      const ends = [builder.names.addNumber(row), builder.names.addNumber(column)] as const
      if (toNumber(line.text(0)) !== 0) builder.addEdge(...ends, graph.weight(line, 0), directed)
      if (++row <= nodes) return
      column++
      row = directed === false ? column : 1
    }
  })
  if (nodes < 0 || column <= nodes) throw cutShort("the matrix lacks values")
  checkWeightOption(reading)
}

function readSide(line: Line): number {
  const [nodes, columns] = [announced(line, 0, "nodes"), announced(line, 1, "nodes")]
  if (nodes !== columns) {
    throw malformed(`The matrix is ${nodes} by ${columns}, so it is not a graph's.`, "Give a square matrix.")
  }
  return nodes
}
