/** A user's graph as text that Hopwise reads back: an edge list or JSON Lines, by the file's name. */
import { quote, UsageError } from "../base/errors.js"
import { degree, type Graph, toUserUnits } from "../graph/graph.js"
import type { LoadedGraph } from "../graph/loaded.js"
import { nameOf } from "../graph/names.js"
import { edgeListText } from "../graph/write-edge-list.js"

type Writable = Pick<LoadedGraph, "graph" | "weighted">

const PIECE = 2 ** 16
/** What would split a field, start a comment, suggest another format or drive a terminal. */
const UNFIT_FOR_EDGE_LIST = /^$|^[%{[<]|[\s#,;|"\p{Cc}\p{Bidi_Control}]/u

/** The writer for this path. It refuses, before any work, names that the format can't hold. */
export function edgeFileWriter(path: string, { names, nodeCount }: Graph): (loaded: Writable) => Iterable<string> {
  if (/\.(jsonl|ndjson)(\.gz)?$/i.test(path)) return jsonLines
  for (let node = 0; node < nodeCount; node++) {
    if (!UNFIT_FOR_EDGE_LIST.test(nameOf(names, node))) continue
    throw new UsageError({
      message: `An edge list can't hold the node name ${quote(nameOf(names, node))}.`,
      remedy: "Give --out a file whose name ends in .jsonl.",
    })
  }
  return edgeListText
}

/** Each edge once, in order of name. With `loops`, a node without edges is joined to itself, which declares it. */
export function* namedEdges(graph: Graph, loops = false): Generator<[source: string, target: string, weight: number]> {
  const { names, firstArc, head, weight } = graph
  for (const node of names.sorted) {
    const name = nameOf(names, node)
    if (loops && degree(graph, node) === 0) yield [name, name, 1]
    for (let arc = firstArc[node]; arc < firstArc[node + 1]; arc++) {
      if (head[arc] > node) yield [name, nameOf(names, head[arc]), toUserUnits(graph, weight[arc])]
    }
  }
}

function* jsonLines({ graph, weighted }: Writable): Generator<string> {
  let text = ""
  for (const [source, target, weight] of namedEdges(graph, true)) {
    text += `${JSON.stringify(weighted ? { source, target, weight } : { source, target })}\n`
    if (text.length < PIECE) continue
    yield text
    text = ""
  }
  yield text
}
