/**
 * Generalized Steiner forests: the primal-dual algorithm on the whole graph, and then pruning.
 *
 * On the simulator (Lenzen and Patt-Shamir, §5.3) the terminals join the skeleton, the primal-dual algorithm picks
 * edges of its spanner, and their paths are the solution. That step runs on the spanner itself, not on the complete
 * graph of its distances, which has the same bound and |T|² edges.
 */

import { pacer } from "../../base/pause.js"
import type { Cost } from "../../congest/simulator/cost.js"
import type { TerminalGroup } from "../../formats/lists/terminals.js"
import { type Graph, toUserUnits } from "../../graph/graph.js"
import { nameOf } from "../../graph/names.js"
import { distinctEdges, type SpannerEdge as Edge } from "../../schemes/lenzen-patt-shamir/skeleton-graph.js"
import { type SkeletonOptions, simulateOnSkeleton } from "../on-skeleton.js"
import { groupsOf, type TerminalGroups } from "./demands.js"
import { Moats } from "./primal-dual.js"
import { steinerProgram } from "./program.js"
import { prune, totalWeight } from "./prune.js"

export interface SteinerForest {
  /** In the user's units: at most `factor` times the least. */
  readonly weight: number
  readonly factor: number
  /** Counted after groups that share a node are joined, and those of one node dropped. */
  readonly terminals: number
  readonly groups: number
  readonly edges: ReadonlyArray<readonly [string, string]>
  readonly simulation: Cost | null
}

export async function steinerForest(
  graph: Graph,
  terminals: ReadonlyArray<TerminalGroup>,
  options: SkeletonOptions,
): Promise<SteinerForest> {
  const groups = groupsOf(graph, terminals)
  const { paths, cost } = await (options.simulate ? simulated : central)(graph, groups, options)
  const forest = distinctEdges(prune(graph, distinctEdges(paths), groups))
  return {
    weight: toUserUnits(graph, totalWeight(forest)),
    factor: options.simulate ? 4 * (2 * options.k - 1) : 2,
    terminals: groups.size,
    groups: new Set(groups.values()).size,
    edges: forest.map(({ from, to }) => [nameOf(graph.names, from), nameOf(graph.names, to)]),
    simulation: cost,
  }
}

interface Solution {
  /** Edges of the graph, with repeats and perhaps cycles. */
  readonly paths: ReadonlyArray<Edge>
  readonly cost: Cost | null
}

function edgeAt({ firstArc, head, weight }: Graph, from: number, port: number): Edge {
  return { from, to: head[firstArc[from] + port], weight: weight[firstArc[from] + port] }
}

/** Events between two chances for the process to hear a signal. */
const PATIENCE = 2 ** 16

async function central(graph: Graph, groups: TerminalGroups, { signal }: SkeletonOptions): Promise<Solution> {
  const moats = new Moats(graph, groups)
  const breathe = pacer(signal)
  while (moats.grow(PATIENCE)) await breathe()
  return { paths: moats.forest(), cost: null }
}

async function simulated(graph: Graph, groups: TerminalGroups, options: SkeletonOptions): Promise<Solution> {
  const { outputs, cost } = await simulateOnSkeleton(
    graph,
    (node, settings) => steinerProgram(node, groups.get(node.id), settings),
    options,
  )
  return { paths: outputs.flatMap(({ ports }, node) => Array.from(ports, (port) => edgeAt(graph, node, port))), cost }
}
