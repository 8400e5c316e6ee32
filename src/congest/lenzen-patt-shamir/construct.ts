/** The whole of §4 as one node's program, and the tables that its outputs make. */

import type { Graph } from "../../graph/graph.js"
import { landmarksOf } from "../../metric/search/landmarks.js"
import { legend, tables } from "../../pipeline/outputs.js"
import { estimateLayout } from "../../schemes/lenzen-patt-shamir/router.js"
import { routingShape, type Shape } from "../../schemes/lenzen-patt-shamir/sampling.js"
import type { HierarchyParams } from "../../schemes/lenzen-patt-shamir/scheme.js"
import { type Cell, type Knowledge, writeNode } from "../../schemes/lenzen-patt-shamir/write-table.js"
import type { Construction } from "../construction.js"
import { bfsTree } from "../primitives/bfs-tree.js"
import type { Node, Steps } from "../simulator/model.js"
import { type SpannerRunOptions, simulateWithSpanner } from "./checked-run.js"
import { type LongRange, longRange, overview, rowFinder } from "./long-range.js"
import { centerOf, shortRange, wayOf } from "./short-range.js"
import type { SpannerSettings } from "./skeleton-spanner.js"
import { treeLabels } from "./tree-labels.js"

type Learned = Knowledge & LongRange

function* program(node: Node, shape: Shape, settings: SpannerSettings): Steps<Learned> {
  const tree = yield* bfsTree(node)
  const short = yield* shortRange(node, tree, shape)
  node.phase("tree labels")
  const cells: Cell[] = []
  for (const { source: center, distance, port } of short.lists.map(centerOf)) {
    cells.push({ center, distance, tree: yield* treeLabels(node, tree, port) })
  }
  const long = yield* longRange(node, tree, short, settings)
  return { ...long, degree: node.degree, component: tree.nodes, near: short.lists.flat().map(wayOf), cells }
}

export async function construct(
  graph: Graph,
  { k, levels }: HierarchyParams,
  options: Omit<SpannerRunOptions, "k">,
): Promise<Construction> {
  const shape = routingShape(k, levels)
  const run = (node: Node, settings: SpannerSettings): Steps<Learned> => program(node, shape, settings)
  const { outputs, cost } = await simulateWithSpanner(graph, run, { ...options, k })
  const { skeleton, notes } = overview(outputs)
  return {
    cost,
    notes,
    plan: {
      tables: tables({
        version: 1,
        layout: estimateLayout.code,
        inputs: {},
        run() {
          const rowOf = rowFinder()
          return (block, out) => {
            for (const learned of outputs.slice(block.start, block.end)) writeNode(out, learned, rowOf(learned))
          }
        },
      }),
      legend: legend({ version: 1, inputs: {}, run: () => ({ skeleton: landmarksOf(graph, skeleton) }) }),
    },
  }
}
