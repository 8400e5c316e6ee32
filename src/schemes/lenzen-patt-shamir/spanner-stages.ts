/** Algorithms 3 and 4 as stages: the spanner's paths, in parallel by leader, then its distances. */
import { componentCount, componentOf, type Graph } from "../../graph/graph.js"
import { type Block, type Blocks, shardCount } from "../../pipeline/blocks.js"
import { regroup } from "../../pipeline/regroup.js"
import { job, type Stage } from "../../pipeline/stage.js"
import type { Hierarchy } from "./hierarchy.js"
import { WAY, type Ways } from "./hierarchy-stages.js"
import type { Shape } from "./sampling.js"
import { SkeletonRow, type SpannerEdge, spannerDistances } from "./skeleton-graph.js"
import { SpannerTracer } from "./spanner.js"

/** The matrices of all components, one after another. Component c's begins at `first[c]`. */
type Matrices = { readonly distances: Float64Array; readonly first: Float64Array }

export type LongRange = { readonly pointers: Stage<Ways>; readonly spanner: Stage<Matrices> }

export function longRange({ k, levels }: Shape, hierarchy: Stage<Hierarchy>): LongRange {
  const pointers = regroup({
    name: "spanner paths",
    version: 1,
    inputs: { hierarchy },
    columns: WAY,
    shards: ({ graph: { nodeCount }, inputs }) =>
      shardCount(inputs.hierarchy.skeleton.node.length, 2 * k * nodeCount ** (1 + 1 / (2 * k))),
    run({ graph, inputs }, shards) {
      const tracer = new SpannerTracer(graph, inputs.hierarchy, levels)
      return (shard, emit) => tracer.trace({ pointer: emit }, shard, shards)
    },
  })
  const spanner = job({
    name: "spanner distances",
    version: 1,
    inputs: { hierarchy, pointers },
    run({ graph, blocks, inputs, note }): Matrices {
      const { node, first: firstNode } = inputs.hierarchy.skeleton
      const edges = edgesByComponent(graph, blocks, node, inputs.pointers)
      note("skeletonNodes", node.length)
      note(
        "spannerEdges",
        edges.reduce((sum, { length }) => sum + length, 0),
      )
      const first = new Float64Array(firstNode.length)
      for (let at = 1; at < first.length; at++) first[at] = first[at - 1] + (firstNode[at] - firstNode[at - 1]) ** 2
      const distances = new Float64Array(first[first.length - 1])
      edges.forEach((own, at) => {
        distances.set(spannerDistances(node.subarray(firstNode[at], firstNode[at + 1]), own), first[at])
      })
      return { distances, first }
    },
  })
  return { pointers, spanner }
}

/** The pointers of a skeleton node are its edges, since paths are cut there. */
function edgesByComponent(graph: Graph, blocks: Blocks, skeleton: Uint32Array, pointers: Ways): SpannerEdge[][] {
  const edges = Array.from({ length: componentCount(graph) }, (): SpannerEdge[] => [])
  let at = 0
  for (const block of blocks) {
    const { first, target, distance } = pointers.at(block)
    for (; at < skeleton.length && skeleton[at] < block.end; at++) {
      const from = skeleton[at]
      const weights = new Map<number, number>()
      for (let row = first[from - block.start]; row < first[from - block.start + 1]; row++) {
        if (target[row] > from) weights.set(target[row], distance[row])
      }
      for (const [to, weight] of weights) edges[componentOf(graph, from)].push({ from, to, weight })
    }
  }
  return edges
}

export interface RowInputs {
  readonly hierarchy: Hierarchy
  readonly pointers: Ways
  readonly spanner: Matrices
}

/** The skeleton row of any node of a block, valid until the next call. */
export function skeletonRows(
  graph: Graph,
  levels: number,
  { hierarchy, pointers, spanner }: RowInputs,
  block: Block,
): (node: number) => SkeletonRow {
  const { first, target, distance, port } = pointers.at(block)
  const { skeleton } = hierarchy
  const nearest = hierarchy.cells[levels - 1]
  let current: { component: number; row: SkeletonRow } | undefined
  return (node) => {
    const component = componentOf(graph, node)
    if (current?.component !== component) {
      const members = skeleton.node.subarray(skeleton.first[component], skeleton.first[component + 1])
      current = { component, row: new SkeletonRow(members, spanner.distances.subarray(spanner.first[component])) }
    }
    const row = current.row.start(node)
    row.addPointer(nearest.center[node], nearest.distance[node], nearest.port[node])
    for (let at = first[node - block.start]; at < first[node - block.start + 1]; at++) {
      row.addPointer(target[at], distance[at], port[at])
    }
    return row
  }
}
