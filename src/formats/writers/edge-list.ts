import { counted } from "../../base/format.js"
import { degree, toUserUnits } from "../../graph/graph.js"
import type { LoadedGraph } from "../../graph/loaded.js"
import { nameOf } from "../../graph/names.js"

const PIECE = 2 ** 16

/**
 * A graph as a whitespace edge list, in pieces to stream: `pipeline(edgeListText(loaded), createWriteStream(path))`.
 * A node with no edge is written as a self loop, which declares it. Names must be free of white space, as those of
 * generated graphs are.
 */
export function* edgeListText({ graph, weighted }: Pick<LoadedGraph, "graph" | "weighted">): Generator<string> {
  const { names, firstArc, head } = graph
  let text = `# ${counted(graph.nodeCount, "node")}, ${counted(graph.edgeCount, "edge")}\n`
  text += weighted ? "# source target weight\n" : "# source target\n"
  for (const node of names.sorted) {
    const name = nameOf(names, node)
    if (degree(graph, node) === 0) text += weighted ? `${name} ${name} 1\n` : `${name} ${name}\n`
    for (let arc = firstArc[node]; arc < firstArc[node + 1]; arc++) {
      if (head[arc] < node) continue
      text += `${name} ${nameOf(names, head[arc])}${weighted ? ` ${toUserUnits(graph, graph.weight[arc])}` : ""}\n`
    }
    if (text.length < PIECE) continue
    yield text
    text = ""
  }
  yield text
}
