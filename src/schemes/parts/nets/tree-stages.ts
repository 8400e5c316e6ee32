/**
 * Labelled routing with stretch 1 + ε on nested nets. It stands for Lemma 3.1 of Konjevod, Richa, Xia and Yu, "Compact
 * routing with slack in low doubling dimension" (2007), but its size depends on log Δ where theirs does not.
 *
 * Every node knows its port toward the net points whose reach it is in, and sends a packet toward the lowest such
 * ancestor of the destination. Reaches come from the distances measured in the tree. That choice is a function from
 * labels to ports, and a table stores just the ranges on which it is constant. The searches run in parallel.
 */
import { Growable, type Range } from "../../../base/arrays.js"
import { degree, type Graph, reachableFrom } from "../../../graph/graph.js"
import { meanInReach, type NetTree, netTree, TurnFinder } from "../../../metric/decompositions/net-tree.js"
import type { Nets } from "../../../metric/decompositions/nets.js"
import { depthFirstOrder } from "../../../metric/trees/depth-first.js"
import { type Block, shardCount, shardRange } from "../../../pipeline/blocks.js"
import { type Regrouped, regroup } from "../../../pipeline/regroup.js"
import { job, type Stage } from "../../../pipeline/stage.js"
import type { ByteWriter } from "../../../tables/codecs/bytes.js"
import { writeRangeTable } from "../ranges/table.js"

const columns = { label: Uint32Array, port: Uint32Array }
/** About one visit of a search in this many is a turn. */
const VISITS_PER_TURN = 4

export type NetTreeOutputs = { readonly tree: NetTree; readonly turns: Regrouped<typeof columns> }
export type NetTreeStages = { readonly [K in keyof NetTreeOutputs]: Stage<NetTreeOutputs[K]> }

/** The searches wait for `after`: a stage that may refuse the build, so that it does so first. */
export function netTreeStages(nets: Stage<Nets>, epsilon: number, after: Stage<unknown> = nets): NetTreeStages {
  const tree = job({
    name: "net tree",
    version: 2,
    inputs: { nets, after },
    run({ graph, inputs }) {
      const tree = netTree(inputs.nets, epsilon, depthFirstOrder(graph))
      return { ...tree, inReach: meanInReach(graph, tree) }
    },
  })
  const turns = regroup({
    name: "ports toward net points",
    version: 1,
    inputs: { tree },
    columns,
    shards: ({ graph, inputs }) =>
      shardCount(graph.nodeCount, (graph.nodeCount * inputs.tree.inReach) / VISITS_PER_TURN),
    run({ graph, inputs }, shards) {
      const finder = new TurnFinder(graph, inputs.tree)
      return (shard, emit) => finder.run(shardRange(graph.nodeCount, shards, shard), emit)
    },
  })
  return { tree, turns }
}

/** The ranges of one table, from ports given in ascending order of label. */
class Ranges {
  readonly starts = new Growable(Uint32Array)
  readonly ports = new Growable(Uint32Array)
  private component: Range = { start: 0, end: 0 }

  reset(component: Range): void {
    this.component = component
    this.starts.length = this.ports.length = 0
  }

  /** The labels from this one on are behind `port`, until a later call says otherwise. */
  from(label: number, port: number): void {
    const { starts, ports, component } = this
    const start = label - component.start
    if (label === component.end) return
    if (starts.length > 0 && starts.values[starts.length - 1] === start) ports.length = --starts.length
    if (ports.length > 0 && ports.values[ports.length - 1] === port) return
    // A root has no port toward itself, which would be the first label.
    starts.push(starts.length === 0 ? 0 : start)
    ports.push(port)
  }
}

/** Writes a block's tables as `RangeTable` reads them. What it returns writes one node's, and returns its entries. */
export function rangeTableWriter(
  graph: Graph,
  { tree, turns }: NetTreeOutputs,
  block: Block,
): (node: number, out: ByteWriter) => number {
  const { first, label, port } = turns.at(block)
  const ranges = new Ranges()
  /** The rows whose subtrees hold the current label, outermost first. */
  const open: number[] = []
  const closeBefore = (next: number): void => {
    while (open.length > 0 && tree.end[label[open[open.length - 1]]] <= next) {
      const end = tree.end[label[open.pop() as number]]
      if (open.length > 0) ranges.from(end, port[open[open.length - 1]])
    }
  }
  return (node, out) => {
    const component = reachableFrom(graph, node)
    ranges.reset(component)
    for (let row = first[node - block.start]; row < first[node - block.start + 1]; row++) {
      closeBefore(label[row])
      open.push(row)
      ranges.from(label[row], port[row])
    }
    closeBefore(Infinity)
    const map = { starts: ranges.starts.view(), symbols: ranges.ports.view() }
    writeRangeTable(out, tree.label[node], component, degree(graph, node), map)
    return ranges.starts.length
  }
}
