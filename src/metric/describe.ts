import { median } from "../base/arrays.js"
import { componentCount, componentNodes, degree, type Graph, ownLength, toUserUnits } from "../graph/graph.js"
import type { Detected, LoadedGraph } from "../graph/loaded.js"
import { DiameterBounds } from "./diameter-bounds.js"
import { doublingDimension } from "./dimension.js"

/** The diameter is at least `atLeast`, which is the length of a shortest path that was found, and at most `atMost`. */
interface Bounds {
  readonly atLeast: number
  readonly atMost: number
}

export interface Description {
  readonly nodes: number
  readonly edges: number
  readonly components: number
  readonly weighted: boolean
  /** Of all edges or arcs, in the user's units. */
  readonly totalWeight: number
  /** Then edges are arcs, components are strongly connected, and a degree counts the arcs that leave a node. */
  readonly directed: boolean
  /** Its number of nodes. */
  readonly largestComponent: number
  readonly degree: { readonly min: number; readonly median: number; readonly mean: number; readonly max: number }
  /** Of the largest component, in the user's units. */
  readonly diameter: Bounds
  /** An estimate from sampled balls: about 4 for a road network, above 6 where `net-tree` and its kin are not compact. */
  readonly doublingDimension: number
  readonly detected: Detected
}

/** For the diameter. */
const SEARCHES = 5

export function describeGraph({ graph, weighted, detected }: LoadedGraph): Description {
  const arcsWeight = graph.weight.reduce((sum, weight) => sum + ownLength(graph, weight), 0)
  return {
    nodes: graph.nodeCount,
    edges: graph.edgeCount,
    components: componentCount(graph),
    weighted,
    totalWeight: toUserUnits(graph, arcsWeight / (graph.directed ? 1 : 2)),
    directed: graph.directed ?? false,
    largestComponent: componentNodes(graph, 0).end,
    degree: degrees(graph),
    diameter: diameterBounds(graph),
    doublingDimension: doublingDimension(graph),
    detected,
  }
}

function degrees(graph: Graph): Description["degree"] {
  const count = graph.nodeCount
  const sorted = new Uint32Array(count).map((_, node) => degree(graph, node)).sort()
  return { min: sorted[0], median: median(sorted), mean: graph.head.length / count, max: sorted[count - 1] }
}

function diameterBounds(graph: Graph): Bounds {
  const bounds = new DiameterBounds(graph)
  Array.from(bounds.measure(componentNodes(graph, 0), SEARCHES))
  return { atLeast: toUserUnits(graph, bounds.atLeast), atMost: toUserUnits(graph, bounds.atMost) }
}
