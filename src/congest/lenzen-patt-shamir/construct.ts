/** The whole of §4 as one node's program, and the tables that its outputs make. */

import type { Graph } from "../../graph/graph.js"
import { legend, tables } from "../../pipeline/outputs.js"
import { estimateLayout } from "../../schemes/lenzen-patt-shamir/router.js"
import type { Shape } from "../../schemes/lenzen-patt-shamir/sampling.js"
import type { HierarchyParams } from "../../schemes/lenzen-patt-shamir/scheme.js"
import { type Cell, type Knowledge, writeNode } from "../../schemes/lenzen-patt-shamir/write-table.js"
import type { Construction } from "../construction.js"
import { bfsTree } from "../primitives/bfs-tree.js"
import type { Node, Steps } from "../simulator/model.js"
import type { SpannerRunOptions } from "./checked-run.js"
import { type LongRange, longRange, rowFinder } from "./long-range.js"
import { simulateRouting } from "./routing-run.js"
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
  params: HierarchyParams,
  options: Omit<SpannerRunOptions, "k">,
): Promise<Construction> {
  const { outputs, cost, notes, skeleton } = await simulateRouting(graph, program, params, options)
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
      legend: legend({ version: 1, inputs: {}, run: () => ({ skeleton }) }),
    },
  }
}
