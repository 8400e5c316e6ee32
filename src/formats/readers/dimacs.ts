/** DIMACS shortest-path (.gr) and colouring (.col) files, and PACE's variant whose edge lines have no letter. */

import { malformed, unexpected } from "../faults.js"
import { type Claim, type Format, marked, shaped } from "../format.js"
import type { Reading } from "../reading.js"
import { most } from "../records/heading.js"
import { announced, checkWeightOption, NumberedGraph } from "../records/numbered.js"
import type { Line } from "../syntax/lines.js"

const [ARC, COMMENT, EDGE, NODE, PROBLEM, VERTEX, HASH, PERCENT] = Buffer.from("acenpv#%")

export const dimacs: Format = { id: "dimacs", claim: ({ start }) => claimOf(start, "dimacs"), read }
export const pace: Format = { id: "pace", claim: ({ start }) => claimOf(start, "pace"), read }

/** An edge list may have nodes named a, c, e and p, so only the problem line or nothing but arcs is proof. */
function claimOf(text: string, id: "dimacs" | "pace"): Claim | false {
  const rows: string[] = []
  for (const [row] of text.matchAll(/^[ \t]*(?![c#%])\S.*/gm)) if (rows.push(row.trim()) === 50) break
  const [first = "", second = ""] = rows
  if (/^p\s+(aux\s|[a-z]+\s+\d+\s+\d+(\s|$))/i.test(first)) {
    return (
      (/^p\s+(tw|td|ds|cep|vc)\s/.test(first) || /^\d/.test(second)) === (id === "pace") && marked("its problem line")
    )
  }
  return (
    id === "dimacs" &&
    /^a\s/.test(first) &&
    most(rows, (row) => /^a\s+\d+\s+\d+\s+\S+$/.test(row)) &&
    shaped('its lines "a u v w"')
  )
}

async function read(reading: Reading): Promise<void> {
  const graph = new NumberedGraph(reading)
  let header = undefined as Header | undefined
  const last = await reading.eachLine((line) => {
    const { first } = line
    if (first < 0 || first === COMMENT || first === HASH || first === PERCENT) return
    if (line.is(0, ARC)) graph.addEdge(line, 1, true)
    else if (line.whole(0) >= 0 || (first >= 0x30 && first <= 0x39))
      graph.addEdge(line, 0, header?.twoWay ? false : undefined)
    else if (line.is(0, EDGE)) graph.addEdge(line, 1, false)
    else if (line.is(0, PROBLEM) && !header) header = readHeader(line)
    else if (line.is(0, NODE) || line.is(0, VERTEX)) graph.node(line, 1)
    else throw unexpected('an edge such as "a 1 2 7" or "e 1 2"', line.rest())
  })
  checkWeightOption(reading)
  if (!header) return
  // Many colouring files count each edge in both directions, but list it once.
  if (header.colouring && header.edges > 0 && header.edges === 2 * reading.builder.edgeCount) {
    reading.warn("The header announces twice the edges that the file has. Check that the file is not cut short.")
  } else graph.checkEdgeCount(header.edges, last)
  graph.declareNodes(header.nodes)
}

interface Header {
  readonly nodes: number
  readonly edges: number
  readonly colouring: boolean
  /** The problem is one of undirected graphs: any but shortest paths. */
  readonly twoWay: boolean
}

function readHeader(line: Line): Header {
  const problem = line.text(1).toLowerCase()
  if (/^(aux|cnf|wcnf|max|min|asn|hs|ocr)$/.test(problem)) {
    throw malformed(
      `A DIMACS file of the kind "${problem}" is not a graph with lengths.`,
      "Give the graph's own file, such as the .gr that goes with a .co.",
    )
  }
  const colouring = /^(edges?|col)$/.test(problem)
  return { nodes: announced(line, 2, "nodes"), edges: announced(line, 3, "edges"), colouring, twoWay: problem !== "sp" }
}
