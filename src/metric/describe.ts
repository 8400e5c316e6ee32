import { componentCount, componentNodes, degree, type Graph, toUserUnits } from "../graph/graph.js"
import type { Detected, LoadedGraph } from "../graph/loaded.js"
import { doublingDimension } from "./dimension.js"
import { Search } from "./search/dijkstra.js"

/** The diameter is at least `atLeast`, which is the length of a shortest path that was found, and at most `atMost`. */
interface DiameterBounds {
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
  readonly diameter: DiameterBounds
  /** An estimate from sampled balls: about 4 for a road network, above 6 where `net-tree` and its kin are not compact. */
  readonly doublingDimension: number
  readonly detected: Detected
}

const TRIES = 2

export function describeGraph({ graph, weighted, detected }: LoadedGraph): Description {
  return {
    nodes: graph.nodeCount,
    edges: graph.edgeCount,
    components: componentCount(graph),
    weighted,
    totalWeight: toUserUnits(graph, graph.weight.reduce((sum, weight) => sum + weight, 0) / (graph.directed ? 1 : 2)),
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
  const median = (sorted[(count - 1) >> 1] + sorted[count >> 1]) / 2
  return { min: sorted[0], median, mean: graph.head.length / count, max: sorted[count - 1] }
}

/**
 * The distance from any node to the farthest from it lies between half the diameter and the diameter. Searching from
 * that farthest node raises the lower bound, and searching from the middle of the path so found lowers the upper one:
 * no distance is more than the longest to a node and the longest from it together.
 */
function diameterBounds(graph: Graph): DiameterBounds {
  const search = new Search(graph)
  const inward = graph.directed && new Search(graph, "inward")
  let atLeast = 0
  let atMost = Infinity
  const farthestFrom = (node: number): number => {
    const farthest = search.run(node).settled[search.count - 1]
    const from = search.distance[farthest]
    const to = inward ? inward.run(node).distance[inward.settled[inward.count - 1]] : from
    atLeast = Math.max(atLeast, from, to)
    atMost = Math.min(atMost, from + to)
    return farthest
  }
  let end = farthestFrom(0)
  for (let tried = 0; tried < TRIES && atLeast < atMost; tried++) {
    let middle = farthestFrom(end)
    const half = search.distance[middle] / 2
    while (search.distance[middle] > half) middle = search.parent(middle)
    end = farthestFrom(middle)
  }
  return { atLeast: toUserUnits(graph, atLeast), atMost: toUserUnits(graph, atMost) }
}
