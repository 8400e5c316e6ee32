/** §5.4 as one node's program: §4 with the labels 1…n in place of the tree labels. */
import type { Graph } from "../../../graph/graph.js"
import { legend, tables } from "../../../pipeline/outputs.js"
import type { Shape } from "../../../schemes/lenzen-patt-shamir/sampling.js"
import type { HierarchyParams } from "../../../schemes/lenzen-patt-shamir/scheme.js"
import { rangeLayout } from "../../../schemes/lenzen-patt-shamir/tight/router.js"
import {
  type LevelRanges,
  type TightKnowledge,
  tightLegend,
  writeTightNode,
} from "../../../schemes/lenzen-patt-shamir/tight/write-table.js"
import { sameBytes } from "../../../tables/codecs/bytes.js"
import type { Construction } from "../../construction.js"
import { bfsTree } from "../../primitives/bfs-tree.js"
import type { Node, Steps } from "../../simulator/model.js"
import type { SpannerRunOptions } from "../checked-run.js"
import { type LongRange, longRange, rowFinder } from "../long-range.js"
import { simulateRouting } from "../routing-run.js"
import { centerOf, shortRange } from "../short-range.js"
import type { SpannerSettings } from "../skeleton-spanner.js"
import { tightLabels } from "./labels.js"
import { nearRanges } from "./near-ranges.js"

type Learned = TightKnowledge & LongRange & { readonly skeleton: Uint8Array }

function* program(node: Node, shape: Shape, settings: SpannerSettings): Steps<Learned> {
  const tree = yield* bfsTree(node)
  const short = yield* shortRange(node, tree, shape)
  const parents = short.lists.map((list) => centerOf(list).port)
  const { label, owned, subtrees, skeleton } = yield* tightLabels(node, tree, parents)
  node.phase("near ranges")
  const levels: LevelRanges[] = []
  for (const [level, list] of short.lists.entries()) {
    const near = yield* nearRanges(node, tree, list, { first: label, size: owned[level] })
    levels.push({ near, subtrees: subtrees[level] })
  }
  const long = yield* longRange(node, tree, short, settings)
  return { ...long, label, degree: node.degree, component: tree.nodes, levels, skeleton }
}

export async function constructTight(
  graph: Graph,
  params: HierarchyParams,
  options: Omit<SpannerRunOptions, "k">,
): Promise<Construction> {
  const { outputs, cost, notes, skeleton } = await simulateRouting(graph, program, params, options)
  const labels = outputs.map(({ label }) => label)
  return {
    cost,
    notes,
    plan: {
      tables: tables({
        version: 1,
        layout: rangeLayout.code,
        inputs: {},
        run() {
          const rowOf = rowFinder()
          return (block, out) => {
            let shared = outputs[block.start].skeleton
            for (const learned of outputs.slice(block.start, block.end)) {
              if (!sameBytes(shared, learned.skeleton)) shared = learned.skeleton
              writeTightNode(out, learned, rowOf(learned), shared)
            }
          }
        },
      }),
      legend: legend({ version: 1, inputs: {}, run: () => tightLegend(graph, skeleton, labels) }),
    },
  }
}
