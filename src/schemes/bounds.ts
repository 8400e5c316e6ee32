/** What a scheme's paper allows its tables and headers on one graph, before anything is built. */
import { type Graph, largestDegree } from "../graph/graph.js"

/** Each is null where the paper bounds no such thing, as where it bounds only the mean. */
export interface SizeBound {
  /** Of the largest table. */
  readonly entries: number | null
  /** Of the largest header of a packet toward a node of the graph. */
  readonly headerBytes: number | null
}

/** What bounds are stated in. */
export interface Dimensions {
  /** Of the largest component, and at least 2. */
  readonly nodes: number
  /** log₂ of the nodes. */
  readonly log: number
  /** At least log₂ Δ, and at least 1: no path is longer than all edges together. */
  readonly logAspect: number
  readonly degree: number
  /** The bytes of the longest name, and of a varint that holds any node's number or any port. */
  readonly nameBytes: number
  readonly numberBytes: number
}

export function dimensionsOf(graph: Graph): Dimensions {
  const nodes = Math.max(2, graph.componentStart[1])
  let [lightest, total, nameBytes] = [Infinity, 0, 0]
  const { weight, uniform } = graph
  const read = uniform ? Math.min(1, weight.length) : weight.length
  for (let arc = 0; arc < read; arc++) {
    lightest = Math.min(lightest, weight[arc])
    total += weight[arc]
  }
  if (uniform) total *= weight.length
  const { start } = graph.names
  for (let node = 0; node < graph.nodeCount; node++) nameBytes = Math.max(nameBytes, start[node + 1] - start[node])
  return {
    nodes,
    log: Math.log2(nodes),
    logAspect: Math.max(1, Math.log2(total / lightest)),
    degree: largestDegree(graph),
    nameBytes,
    numberBytes: Math.ceil(Math.log2(2 * (graph.lasting?.nextNumber ?? graph.nodeCount) + 2) / 7),
  }
}

/** A label or a descent in a tree: a number or two for each light edge, of which a path has at most log₂ n. */
export const treeLabelBytes = ({ log, numberBytes }: Dimensions): number => (log + 1) * (2 * numberBytes + 1)

/** What every header of a scheme that routes by name starts with: its phase and the name. */
export const namedHeaderBytes = ({ nameBytes }: Dimensions): number => nameBytes + 4

/** Whole numbers, as the summary of a build gives them. */
export function boundOn(graph: Graph, bound: (dimensions: Dimensions) => SizeBound): SizeBound {
  const { entries, headerBytes } = bound(dimensionsOf(graph))
  return { entries: entries && Math.ceil(entries), headerBytes: headerBytes && Math.ceil(headerBytes) }
}
