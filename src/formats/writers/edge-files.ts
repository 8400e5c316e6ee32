/** A user's graph as text that Hopwise reads back: an edge list, CSV or JSON Lines, by the file's name. */

import { quote, UsageError } from "../../base/errors.js"
import { degree, type Graph, toUserUnits } from "../../graph/graph.js"
import type { LoadedGraph } from "../../graph/loaded.js"
import { nameOf } from "../../graph/names.js"
import { edgeListText } from "./edge-list.js"
import { chooseFormat } from "./endings.js"
import { csvLine, looksLikeFormula } from "./text-formats.js"

type Writable = Pick<LoadedGraph, "graph" | "weighted">
export type NamedEdge = [source: string, target: string, weight: number]

const PIECE = 2 ** 16
/** What would split a field, start a comment, suggest another format or drive a terminal. */
const UNFIT_FOR_EDGE_LIST = /^$|^[%{[<]|[\s#,;|"\p{Cc}\p{Bidi_Control}]/u

const EDGE_FORMATS = ["edgelist", "csv", "jsonl"] as const

export const edgeFormatOf = (path: string): { to: (typeof EDGE_FORMATS)[number]; gzip: boolean } =>
  chooseFormat(path, EDGE_FORMATS)

/** The writer for this path. It refuses, before any work, names that the format can't hold. */
export function edgeFileWriter(path: string, graph: Graph): (loaded: Writable) => Iterable<string> {
  const { to } = edgeFormatOf(path)
  if (to === "jsonl") return jsonLines
  if (to === "csv") {
    // Guarding such a name would make it another node's.
    refuseNames(graph, looksLikeFormula, "A spreadsheet would take for a formula")
    refuseNames(graph, (name) => /[\r\n]/.test(name), "A graph in CSV can't hold")
    return csvText
  }
  refuseNames(graph, (name) => UNFIT_FOR_EDGE_LIST.test(name), "An edge list can't hold")
  return edgeListText
}

function refuseNames({ names, nodeCount }: Graph, isUnfit: (name: string) => boolean, problem: string): void {
  for (let node = 0; node < nodeCount; node++) {
    if (!isUnfit(nameOf(names, node))) continue
    throw new UsageError({
      message: `${problem} the node name ${quote(nameOf(names, node))}.`,
      remedy: "Give --out a file whose name ends in .jsonl.",
    })
  }
}

/** Each edge once, in order of name. With `loops`, a node without edges is joined to itself, which declares it. */
export function* namedEdges(graph: Graph, loops = false): Generator<NamedEdge> {
  const { names, firstArc, head, weight } = graph
  for (const node of names.sorted) {
    const name = nameOf(names, node)
    if (loops && degree(graph, node) === 0) yield [name, name, 1]
    for (let arc = firstArc[node]; arc < firstArc[node + 1]; arc++) {
      if (head[arc] > node) yield [name, nameOf(names, head[arc]), toUserUnits(graph, weight[arc])]
    }
  }
}

const jsonLines = ({ graph, weighted }: Writable): Iterable<string> =>
  inPieces(
    "",
    graph,
    ([source, target, weight]) => `${JSON.stringify({ source, target, ...(weighted && { weight }) })}\n`,
  )

const csvText = ({ graph, weighted }: Writable): Iterable<string> =>
  inPieces(weighted ? "source,target,weight\n" : "source,target\n", graph, (edge) =>
    csvLine(weighted ? edge : edge.slice(0, 2), true),
  )

function* inPieces(header: string, graph: Graph, line: (edge: NamedEdge) => string): Generator<string> {
  let text = header
  for (const edge of namedEdges(graph, true)) {
    text += line(edge)
    if (text.length < PIECE) continue
    yield text
    text = ""
  }
  yield text
}
