/**
 * Labelled routing with stretch 1 + ε on nested nets. It stands for Lemma 3.1 of Konjevod, Richa, Xia and Yu, "Compact
 * routing with slack in low doubling dimension" (2007), but its size depends on log Δ where theirs does not.
 *
 * Every node knows its port toward the net points whose reach it is in, and sends a packet toward the lowest such
 * ancestor of the destination. Reaches come from the distances measured in the tree. That choice is a function from
 * labels to ports, and a table stores just the ranges on which it is constant. The searches run in parallel.
 */
import { degree, type Graph, reachableFrom } from "../../../graph/graph.js"
import { meanInReach, type NetTree, netTree } from "../../../metric/decompositions/net-tree.js"
import { TurnFinder } from "../../../metric/decompositions/net-turns.js"
import type { Nets } from "../../../metric/decompositions/nets.js"
import { ballFinder } from "../../../metric/search/balls.js"
import { depthFirstOrder } from "../../../metric/trees/depth-first.js"
import { type Block, shardCount, shardRange } from "../../../pipeline/blocks.js"
import { type Regrouped, regroup } from "../../../pipeline/regroup.js"
import { job, type Stage } from "../../../pipeline/stage.js"
import type { ByteWriter } from "../../../tables/codecs/bytes.js"
import { elimination } from "../port-rows.js"
import { writeRangeTable } from "../ranges/table.js"

const columns = { label: Uint32Array, port: Uint32Array }
/** A shard holds its searches' visits until it is done. So many of them weigh like one record. */
const VISITS_A_RECORD = 4

export type NetTreeOutputs = { readonly tree: NetTree; readonly turns: Regrouped<typeof columns> }
export type NetTreeStages = { readonly [K in keyof NetTreeOutputs]: Stage<NetTreeOutputs[K]> }

/** The searches wait for `after`: a stage that may refuse the build, so that it does so first. */
export function netTreeStages(nets: Stage<Nets>, epsilon: number, after: Stage<unknown> = nets): NetTreeStages {
  const tree = job({
    name: "net tree",
    version: 3,
    inputs: { nets, after },
    run({ graph, inputs }) {
      const tree = netTree(inputs.nets, epsilon, depthFirstOrder(graph))
      return { ...tree, inReach: meanInReach(graph, tree) }
    },
  })
  const turns = regroup({
    name: "ports toward net points",
    version: 2,
    inputs: { tree, elimination },
    columns,
    shards: ({ graph, inputs }) =>
      shardCount(graph.nodeCount, (graph.nodeCount * inputs.tree.inReach) / VISITS_A_RECORD),
    run({ graph, inputs }, shards) {
      const finder = new TurnFinder(graph, inputs.tree, ballFinder(graph, inputs.elimination))
      return (shard, emit) => finder.run(shardRange(graph.nodeCount, shards, shard), emit)
    },
  })
  return { tree, turns }
}

/** Writes a block's tables as `RangeTable` reads them. What it returns writes one node's, and returns its entries. */
export function rangeTableWriter(
  graph: Graph,
  { tree, turns }: NetTreeOutputs,
  block: Block,
): (node: number, out: ByteWriter) => number {
  const { first, label, port } = turns.at(block)
  return (node, out) => {
    const component = reachableFrom(graph, node)
    const rows = [first[node - block.start], first[node - block.start + 1]]
    const starts = label.subarray(...rows)
    // A root has no port toward itself, which would be the first label.
    for (let at = 0; at < starts.length; at++) starts[at] = at === 0 ? 0 : starts[at] - component.start
    writeRangeTable(out, tree.label[node], component, degree(graph, node), { starts, symbols: port.subarray(...rows) })
    return starts.length
  }
}
