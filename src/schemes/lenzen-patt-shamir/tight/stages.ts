/**
 * Lenzen and Patt-Shamir, "Fast routing table construction using small messages", §5.4: the hierarchy and spanner of
 * `lenzen-patt-shamir`, with the labels 1…n. Each landmark owns a range of labels, so a table maps ranges to ports.
 *
 * The source's packet climbs the sender's own chain of landmarks first, which needs state. Ours heads at once for the
 * lowest landmark of the destination that the node knows, which needs none and promises shorter routes.
 */
import { degree, type Graph, reachableFrom } from "../../../graph/graph.js"
import { legend, tables } from "../../../pipeline/outputs.js"
import type { Rows } from "../../../pipeline/regroup.js"
import { job, type Plan } from "../../../pipeline/stage.js"
import type { Hierarchy } from "../hierarchy.js"
import { keyStage, shortRange, type WAY } from "../hierarchy-stages.js"
import { routingShape } from "../sampling.js"
import { sketchStage } from "../sketches.js"
import { longRange, skeletonRows } from "../spanner-stages.js"
import { eachChild, type Labels, tightLabels } from "./labels.js"
import { type LabelRange, rangeLayout } from "./router.js"
import { skeletonRanges, tightLegend, writeTightNode } from "./write-table.js"

type Labelled = { readonly hierarchy: Hierarchy; readonly labels: Labels }

export function plan(k: number, levels: number, distances: boolean): Plan {
  const shape = routingShape(k, levels)
  const key = keyStage()
  const { hierarchy, near } = shortRange(shape, key)
  const labels = job({
    name: "labels",
    version: 1,
    inputs: { hierarchy },
    run: ({ graph, inputs }) => tightLabels(graph, inputs.hierarchy, levels),
  })
  return {
    tables: tables({
      version: 1,
      layout: rangeLayout.code,
      inputs: { hierarchy, near, labels, ...longRange(shape, hierarchy) },
      run:
        ({ graph, inputs }) =>
        (block, out) => {
          const { label } = inputs.labels
          const ways = inputs.near.at(block)
          const rowOf = skeletonRows(graph, levels, inputs, block)
          let shared: Uint8Array = new Uint8Array(0)
          for (let node = block.start; node < block.end; node++) {
            const component = reachableFrom(graph, node)
            const row = rowOf(node)
            if (node === block.start || node === component.start) {
              shared = skeletonRanges(Array.from(row.skeleton, (each) => label[each]))
            }
            const ranges = inputs.labels.subtrees.map((_, level) => ({
              near: nearRanges(inputs, ways, node - block.start, node, level),
              subtrees: subtreeRanges(graph, inputs, node, level),
            }))
            writeTightNode(
              out,
              { label: label[node], degree: degree(graph, node), component, levels: ranges },
              row,
              shared,
            )
          }
        },
    }),
    legend: legend({
      version: 1,
      inputs: { hierarchy, labels },
      run: ({ graph, inputs }) => tightLegend(graph, inputs.hierarchy.skeleton, inputs.labels.label),
    }),
    ...(distances && { sketches: sketchStage(k, key) }),
  }
}

/** The ranges of one level whose owners are in H_v(level + 1). `offset` is the node's place in its block. */
function nearRanges(
  { hierarchy, labels: { label, owned } }: Labelled,
  { first, target, port }: Rows<typeof WAY>,
  offset: number,
  node: number,
  level: number,
): LabelRange[] {
  const ranges: LabelRange[] = []
  const add = (owner: number, toward: number): void => {
    if (owner !== node) ranges.push({ first: label[owner], size: owned[level][owner], port: toward })
  }
  for (let at = first[offset]; at < first[offset + 1]; at++) {
    if (hierarchy.level[target[at]] === level) add(target[at], port[at])
  }
  add(hierarchy.cells[level].center[node], hierarchy.cells[level].port[node])
  return ranges
}

function subtreeRanges(graph: Graph, { hierarchy, labels }: Labelled, node: number, level: number): LabelRange[] {
  const { first, size } = labels.subtrees[level]
  const ranges: LabelRange[] = []
  eachChild(graph, hierarchy.cells[level], node, (child, port) => {
    if (size[child] > 0) ranges.push({ first: first[child], size: size[child], port })
  })
  return ranges
}
