/** The tables of gupta-maggs-zhou, built by the nodes. As in the paper, the hierarchies are drawn off-line. */
import { NONE } from "../../base/arrays.js"
import { UsageError } from "../../base/errors.js"
import { counted } from "../../base/format.js"
import type { Graph } from "../../graph/graph.js"
import { computeInMemory } from "../../pipeline/in-memory.js"
import { regroup } from "../../pipeline/regroup.js"
import { job } from "../../pipeline/stage.js"
import { ClusterKeys, type Design, type Holders } from "../../schemes/gupta-maggs-zhou/design.js"
import { designStage, holdersOf } from "../../schemes/gupta-maggs-zhou/design-stages.js"
import type { GuptaParams } from "../../schemes/gupta-maggs-zhou/params.js"
import { guptaMaggsZhou } from "../../schemes/gupta-maggs-zhou/scheme.js"
import { ENTRY_COLUMNS, tablesFrom } from "../../schemes/gupta-maggs-zhou/stages.js"
import type { Construction } from "../construction.js"
import { type RunOptions, simulate } from "../simulator/simulator.js"
import { type BlankTable, clusterRoutes } from "./cluster-routes.js"

/** So many entries in all take about 3 GB while the nodes work on them. */
const MOST_ENTRIES = 30_000_000

export async function construct(graph: Graph, params: GuptaParams, options: RunOptions): Promise<Construction> {
  options.onPhase?.("hierarchies, off-line")
  const recipe = { seed: options.seed, blockSize: graph.nodeCount, stretchBound: guptaMaggsZhou.stretch(params) }
  const { output: design, notes } = await computeInMemory(designStage(params), graph, recipe, options.signal)
  if (design.entries > MOST_ENTRIES) {
    throw new UsageError({
      message: `These tables would hold about ${counted(design.entries, "port")}; this simulation takes up to ${counted(MOST_ENTRIES, "port")}.`,
      remedy: "Use `hopwise build --scheme gupta-maggs-zhou`, a larger tau or a smaller graph.",
    })
  }
  const blanksOf = blankTables(graph, design)
  const { outputs, cost } = await simulate(graph, (node) => clusterRoutes(node, blanksOf(node.id)), options)
  const learned = regroup({
    name: "learned ports",
    version: 1,
    inputs: {},
    columns: ENTRY_COLUMNS,
    shards: ({ blocks }) => blocks.count,
    run:
      ({ blocks }) =>
      (shard, emit) => {
        const { start, end } = blocks.at(shard)
        for (let node = start; node < end; node++) {
          const { key, hop } = outputs[node]
          for (let row = 0; row < key.length; row++) emit(node, key[row], hop[row])
        }
      },
  })
  const drawn = job({ name: "drawn hierarchies", version: 1, inputs: {}, run: () => design })
  return { cost, notes, plan: tablesFrom(drawn, learned) }
}

/** Each node's own part of the design. Single nodes are announced with the first hierarchy only. */
function blankTables(graph: Graph, design: Design): (node: number) => BlankTable[] {
  const keys = new ClusterKeys(design.hierarchies)
  const holdersFor = holdersOf(graph, design)
  const holders: Holders[] = Array.from({ length: keys.count }, (_, key) => holdersFor(key))
  return (node) =>
    design.hierarchies.map(({ parent }, tree) => {
      const own: number[] = []
      for (let cluster = node; parent[cluster] !== NONE; cluster = parent[cluster]) own.push(cluster)
      return {
        own: own.slice(tree === 0 ? 0 : 1),
        keyOf: (cluster) => keys.keyOf(tree, cluster),
        holds: (cluster, distance) => holders[keys.keyOf(tree, cluster)].holds(node, distance),
        valid: (cluster, distance) => holders[keys.keyOf(tree, cluster)].valid(node, distance),
      }
    })
}
