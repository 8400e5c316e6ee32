import { constants } from "node:buffer"
import { InputError } from "../base/errors.js"
import { number } from "../base/format.js"
import type { Graph } from "../graph/graph.js"
import { packBundle, unpackBundle } from "./codecs/bundle.js"

const DESCRIPTION_BYTES = 4096

/** Threads share the stored graph as one array, which on Node 20 has at most 4 GiB. */
export function requireStorable(graph: Graph, most: number = constants.MAX_LENGTH): void {
  const arrays = [graph, graph.names, graph.lasting ?? {}].flatMap(Object.values).filter(ArrayBuffer.isView)
  const bytes = arrays.reduce((total, { byteLength }) => total + byteLength + 8, DESCRIPTION_BYTES)
  if (bytes <= most) return
  throw new InputError({
    message: `The graph takes ${number(bytes)} bytes as it is stored, and this version of Node can hold ${number(most)} in one piece.`,
    remedy: "Run Hopwise on Node 22 or later.",
  })
}

/** The stored graph. The order of its fields is fixed here, because the digest depends on it. */
export function packGraph(graph: Graph): Uint8Array[] {
  requireStorable(graph)
  return packBundle({
    nodeCount: graph.nodeCount,
    edgeCount: graph.edgeCount,
    directed: graph.directed,
    decimals: graph.decimals,
    grain: graph.grain,
    uniform: graph.uniform,
    firstArc: graph.firstArc,
    head: graph.head,
    weight: graph.weight,
    reversePort: graph.reversePort,
    componentStart: graph.componentStart,
    names: { bytes: graph.names.bytes, start: graph.names.start, sorted: graph.names.sorted },
    coordinates: graph.coordinates,
    lasting: graph.lasting,
  } satisfies Graph)
}

/** The graph, as views of `bytes`. Check the digest first. */
export const unpackGraph = (bytes: Uint8Array): Graph => unpackBundle(bytes) as Graph
