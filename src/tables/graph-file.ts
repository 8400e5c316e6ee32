import type { Graph } from "../graph/graph.js"
import { packBundle, unpackBundle } from "./codecs/bundle.js"

/** The stored graph. The order of its fields is fixed here, because the digest depends on it. */
export const packGraph = (graph: Graph): Uint8Array[] =>
  packBundle({
    nodeCount: graph.nodeCount,
    edgeCount: graph.edgeCount,
    directed: graph.directed,
    decimals: graph.decimals,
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

/** The graph, as views of `bytes`. Check the digest first. */
export const unpackGraph = (bytes: Uint8Array): Graph => unpackBundle(bytes) as Graph
