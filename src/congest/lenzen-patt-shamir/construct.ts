/** The whole of §4 as one node's program, and the tables that its outputs make. */

import type { Graph } from "../../graph/graph.js"
import { landmarksOf } from "../../metric/search/landmarks.js"
import { legend, tables } from "../../pipeline/outputs.js"
import { estimateLayout } from "../../schemes/lenzen-patt-shamir/router.js"
import { routingShape, type Shape } from "../../schemes/lenzen-patt-shamir/sampling.js"
import type { HierarchyParams } from "../../schemes/lenzen-patt-shamir/scheme.js"
import { SkeletonRow, type SpannerEdge, spannerDistances } from "../../schemes/lenzen-patt-shamir/skeleton-graph.js"
import { type Knowledge, writeNode } from "../../schemes/lenzen-patt-shamir/write-table.js"
import { ByteReader, ByteWriter, sameBytes } from "../../tables/codecs/bytes.js"
import type { RecordWriter } from "../../tables/record-file.js"
import type { Construction } from "../construction.js"
import { bfsTree } from "../primitives/bfs-tree.js"
import { spread } from "../primitives/broadcast.js"
import type { Node, Steps } from "../simulator/model.js"
import { type SpannerRunOptions, simulateWithSpanner } from "./checked-run.js"
import { shortRange } from "./short-range.js"
import { EDGE, type SpannerPart, type SpannerSettings, skeletonSpanner } from "./skeleton-spanner.js"

interface Learned extends Knowledge, SpannerPart {
  /** The node's own copy of the spanner: the ends and weight of each edge. */
  readonly heard: Uint8Array
  readonly draw: number
}

function* program(node: Node, shape: Shape, settings: SpannerSettings): Steps<Learned> {
  const tree = yield* bfsTree(node)
  const { level, draw, near, cells } = yield* shortRange(node, tree, shape)
  const { pointers, spanner } = yield* skeletonSpanner(node, tree, level === shape.levels, settings)
  const heard = new ByteWriter()
  const edges = spanner?.edges.map(({ from, to, weight }) => [from, to, weight])
  yield* spread(node, tree, EDGE, edges, (from, to, weight) => heard.varint(from).varint(to).varint(weight))
  const place = { node: node.id, degree: node.degree, component: tree.nodes }
  return { ...place, near, cells, pointers, spanner, heard: heard.toBytes(), draw }
}

export async function construct(
  graph: Graph,
  { k, levels }: HierarchyParams,
  options: Omit<SpannerRunOptions, "k">,
): Promise<Construction> {
  const shape = routingShape(k, levels)
  const run = (node: Node, settings: SpannerSettings): Steps<Learned> => program(node, shape, settings)
  const { outputs, cost } = await simulateWithSpanner(graph, run, { ...options, k })
  const roots = outputs.flatMap(({ spanner, draw }) => (spanner ? [{ ...spanner, draw }] : []))
  const skeleton = roots.flatMap((root) => [...root.skeleton])
  return {
    cost,
    notes: {
      skeletonNodes: skeleton.length,
      spannerEdges: roots.reduce((sum, { edges }) => sum + edges.length, 0),
      redraws: roots.reduce((sum, { draw }) => sum + draw, 0),
    },
    plan: {
      tables: tables({
        version: 1,
        layout: estimateLayout.code,
        inputs: {},
        run() {
          const write = tableWriter()
          return (block, out) => {
            for (const learned of outputs.slice(block.start, block.end)) write(out, learned)
          }
        },
      }),
      legend: legend({ version: 1, inputs: {}, run: () => ({ skeleton: landmarksOf(graph, skeleton) }) }),
    },
  }
}

/** A node's last, local step. Nodes that heard the same spanner would find the same distances, so that is done once. */
function tableWriter(): (out: RecordWriter, learned: Learned) => void {
  let last: { heard: Uint8Array; row: SkeletonRow } | undefined
  return (out, learned) => {
    const { heard, cells, near, pointers } = learned
    const { center } = cells[cells.length - 1]
    if (!last || heard.length === 0 || !sameBytes(heard, last.heard)) last = { heard, row: rowOf(heard, center) }
    const row = last.row.start(learned.node)
    for (const { target, distance, port } of [near[near.length - 1], ...pointers.values()]) {
      row.addPointer(target, distance, port)
    }
    writeNode(out, learned, row)
  }
}

function rowOf(heard: Uint8Array, center: number): SkeletonRow {
  const edges: SpannerEdge[] = []
  for (const reader = new ByteReader(heard); reader.remaining > 0; ) {
    edges.push({ from: reader.varint(), to: reader.varint(), weight: reader.varint() })
  }
  const skeleton = Uint32Array.from(new Set([center, ...edges.flatMap(({ from, to }) => [from, to])])).sort()
  return new SkeletonRow(skeleton, spannerDistances(skeleton, edges))
}
