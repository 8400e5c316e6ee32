import graphology from "graphology"
import type { AbstractGraph, GraphConstructor } from "graphology-types"
import { quote, UsageError } from "../base/errors.js"
import { type Graph, toUserUnits } from "./graph.js"
import { nameOf } from "./names.js"

// The package's types describe a CommonJS module, but its default export is the class itself.
const Graphology = graphology as unknown as GraphConstructor

/** A graphology graph, directed if this one is, with `weight` on its edges and, where known, `x` and `y` on its nodes. */
export function toGraphology(graph: Graph): AbstractGraph {
  const result = new Graphology({ type: graph.directed ? "directed" : "undirected" })
  const names = Array.from({ length: graph.nodeCount }, (_, node) => nameOf(graph.names, node))
  const reserved = names.find((name) => name in Object.prototype)
  if (reserved !== undefined) {
    throw new UsageError({
      message: `graphology can't hold a node named ${quote(reserved)}, since it keeps neighbours in plain objects.`,
      remedy: "Rename the node.",
    })
  }
  names.forEach((name, node) => {
    const [x, y] = graph.coordinates.subarray(2 * node, 2 * node + 2)
    result.addNode(name, Number.isFinite(x) ? { x, y } : {})
  })
  names.forEach((name, node) => {
    for (let arc = graph.firstArc[node]; arc < graph.firstArc[node + 1]; arc++) {
      if (!graph.directed && graph.head[arc] < node) continue
      result.addEdge(name, names[graph.head[arc]], { weight: toUserUnits(graph, graph.weight[arc]) })
    }
  })
  return result
}
