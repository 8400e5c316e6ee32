/** Runs a whole plan in memory, to learn what its stages cost. It suits small graphs only. */

import type { Graph } from "../graph/graph.js"
import { arrayBytes } from "../tables/codecs/bundle.js"
import { readIndex } from "../tables/record-file.js"
import type { StageRecipe } from "./context.js"
import { InMemory, type KeptShard } from "./in-memory.js"
import type { Inputs, Plan, ShardedStage } from "./stage.js"

/** Totals over all nodes and stages. */
export interface Costs {
  entries: number
  tableBytes: number
  /** The files of the finished directory, but for the graph. */
  storedBytes: number
  checkpointBytes: number
  /** Processor time in stages of one job, and in fan-outs. */
  serialSeconds: number
  parallelSeconds: number
  /** The most that a fan-out allocated for its set-up and first shard. */
  workerBytes: number
}

export async function rehearse(plan: Plan, graph: Graph, recipe: StageRecipe, signal?: AbortSignal): Promise<Costs> {
  const costs: Costs = {
    entries: 0,
    tableBytes: 0,
    storedBytes: 0,
    checkpointBytes: 0,
    serialSeconds: 0,
    parallelSeconds: 0,
    workerBytes: 0,
  }
  function onStage(step: ShardedStage<unknown>): (shard: KeptShard) => void {
    const elapsed = processorClock()
    const allocated = process.memoryUsage().external
    const kind = step.single ? "serialSeconds" : "parallelSeconds"
    const before = costs[kind]
    let first = !step.single
    return (shard) => {
      if (first) costs.workerBytes = Math.max(costs.workerBytes, process.memoryUsage().external - allocated)
      first = false
      count(costs, step, shard)
      costs[kind] = before + elapsed()
    }
  }
  await new InMemory(graph, recipe, { signal, onStage }).finishAll(plan as Inputs)
  return costs
}

function count(costs: Costs, step: ShardedStage<unknown>, { bundles, written }: KeptShard): void {
  costs.storedBytes += written ? written.head.length + written.body.length : 0
  const index = written && step.writes === "tables" ? readIndex(written.head) : undefined
  for (const entries of index?.entries ?? []) costs.entries += entries
  for (const bytes of index?.tableBytes ?? []) costs.tableBytes += bytes
  // The description of a small sample's section can outweigh its arrays, which a real one's does not.
  for (const bundle of bundles) if (bundle) costs.checkpointBytes += arrayBytes(bundle) || bundle.length
}

/** Seconds since the call. A busy machine inflates the wall clock, and other threads inflate the process's own. */
function processorClock(): () => number {
  const wall = performance.now()
  const used = process.cpuUsage()
  return () => {
    const { user, system } = process.cpuUsage(used)
    return Math.min((performance.now() - wall) / 1e3, (user + system) / 1e6)
  }
}
