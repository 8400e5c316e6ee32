import type { AbstractGraph } from "graphology-types"
import { InputError } from "../base/errors.js"
import { GraphBuilder } from "../graph/builder.js"
import type { LoadedGraph, LoadOptions } from "../graph/loaded.js"
import { at, located } from "./faults.js"
import { toNumber } from "./numbers.js"
import { EdgeAttributes, FOURTH } from "./records/edge-attributes.js"
import { addName } from "./records/node-attributes.js"

type NodeName = string | number | bigint
export type Edge = readonly [
  source: NodeName,
  target: NodeName,
  weight?: number | undefined,
  reverseWeight?: number | undefined,
]

type MemoryOptions = Pick<LoadOptions, "unweighted" | "directed" | "direction" | "reverseWeight">

interface EdgeOptions extends MemoryOptions {
  /** Nodes to keep even if no edge names them. */
  readonly nodes?: Iterable<NodeName> | undefined
}

/** The number 7 and the text "7" name the same node. */
export function graphFromEdges(
  edges: Iterable<Edge>,
  { nodes = [], unweighted, directed, direction, reverseWeight }: EdgeOptions = {},
): LoadedGraph {
  return collect("edges", { unweighted, directed, direction, reverseWeight }, (builder, offered) => {
    for (const node of nodes) addName(builder.names, node)
    for (const edge of edges) {
      const number = builder.edgeCount + 1
      try {
        if (!Array.isArray(edge)) throw new InputError({ message: "An edge must be [source, target, weight?]." })
        offered.offer("weight", edge[2], number)
        if (reverseWeight !== undefined) offered.offer(FOURTH, edge[3], number)
        builder.addEdge(addName(builder.names, edge[0]), addName(builder.names, edge[1]))
      } catch (error) {
        throw at(`edge ${number}`, error)
      }
    }
  })
}

/** Chooses the weight attribute as for a file, and keeps the nodes' `x` and `y`. */
export function graphFromGraphology(
  graph: AbstractGraph,
  options: MemoryOptions & Pick<LoadOptions, "weight"> = {},
): LoadedGraph {
  return collect("graphology", options, (builder, offered) => {
    const { names } = builder
    graph.forEachNode((node, { x, y }) => builder.place(addName(names, node), toNumber(x), toNumber(y)))
    graph.forEachEdge((_key, attributes, source, target, _from, _to, undirected) => {
      for (const name of Object.keys(attributes)) offered.offer(name, attributes[name], builder.edgeCount + 1)
      builder.addEdge(addName(names, source), addName(names, target), 1, !undirected)
    })
  })
}

function collect(
  format: string,
  options: LoadOptions,
  fill: (builder: GraphBuilder, offered: EdgeAttributes) => void,
): LoadedGraph {
  try {
    const builder = new GraphBuilder(options.directed)
    const offered = new EdgeAttributes(builder, options, "edge")
    fill(builder, offered)
    return builder.finish({ format, compression: null, encoding: null, ...offered.apply() })
  } catch (error) {
    throw located("the given graph", error)
  }
}
