/**
 * What a build will take, for any scheme. The plan is rehearsed on samples of the graph, each four times the one before,
 * for as long as that is quick. Entries a node then follow the power of n that the samples show, and each size grows
 * with the entries as it did between the last two.
 */
import type { Graph } from "../graph/graph.js"
import { findNode } from "../graph/names.js"
import { type Costs, rehearse } from "../pipeline/rehearsal.js"
import type { Recipe } from "../pipeline/task.js"
import { findScheme } from "../schemes/registry.js"
import { chunksLength } from "../tables/codecs/bundle.js"
import { packGraph } from "../tables/graph-file.js"
import { blockSizeOf } from "./recipe.js"
import { sampleGraph } from "./sample-graph.js"

export interface Forecast {
  /** The means a node. */
  readonly entries: number
  readonly bytes: number
  /** The finished directory, and the same with its checkpoints just before they are removed. */
  readonly diskBytes: number
  readonly peakDiskBytes: number
  /** What each worker thread holds at most. */
  readonly workerBytes: number
  /** Processor time in stages that run alone, and in those that the workers share. */
  readonly serialSeconds: number
  readonly parallelSeconds: number
  /** The largest sample. If it is the whole graph, the sizes are exact. */
  readonly sampledNodes: number
}

interface ForecastOptions {
  /** About how much processor time the last sample may take. */
  readonly seconds?: number | undefined
  readonly signal?: AbortSignal | undefined
}

const FIRST_SAMPLE = 256
const GROWTH = 4
/** A rehearsal holds its checkpoints in memory. */
const LARGEST_REHEARSAL_BYTES = 128 << 20

interface Sample extends Costs {
  readonly nodes: number
  readonly edges: number
}

export async function forecast(
  graph: Graph,
  recipe: Omit<Recipe, "graph">,
  { seconds = 10, signal }: ForecastOptions = {},
): Promise<Forecast> {
  const steps = Math.max(0, Math.floor(Math.log(graph.nodeCount / FIRST_SAMPLE) / Math.log(GROWTH)))
  const samples: Sample[] = []
  for (let step = steps; step >= 0; step--) {
    const size = Math.round(graph.nodeCount / GROWTH ** step)
    if (samples.length >= 2) {
      const next = extrapolate(samples, size, Math.min(graph.edgeCount, samples[samples.length - 1].edges * GROWTH))
      // Rehearsing the whole graph takes as long as building it, which is only worth it when that is quick.
      const allowed = step === 0 ? seconds / 4 : seconds
      if (next.serialSeconds + next.parallelSeconds > allowed || next.checkpointBytes > LARGEST_REHEARSAL_BYTES) break
    }
    const sample = step === 0 ? graph : sampleGraph(graph, size, namedNode(graph, recipe))
    samples.push(await rehearseOn(sample, step === 0 ? recipe : scaledDown(recipe, size / graph.nodeCount), signal))
  }
  const last = samples[samples.length - 1]
  const costs = last.nodes === graph.nodeCount ? last : extrapolate(samples, graph.nodeCount, graph.edgeCount)
  const diskBytes = Math.round(chunksLength(packGraph(graph)) + costs.storedBytes)
  return {
    entries: costs.entries / graph.nodeCount,
    bytes: costs.tableBytes / graph.nodeCount,
    diskBytes,
    peakDiskBytes: Math.round(diskBytes + costs.checkpointBytes),
    workerBytes: Math.round(costs.workerBytes),
    serialSeconds: costs.serialSeconds,
    parallelSeconds: costs.parallelSeconds,
    sampledNodes: last.nodes,
  }
}

/** The node that a parameter names, such as a root, which every sample must hold; else -1. */
const namedNode = ({ names }: Graph, { params }: Pick<Recipe, "params">): number =>
  Math.max(-1, ...Object.values(params).map((value) => (typeof value === "string" ? findNode(names, value) : -1)))

/** A sample has other node numbers, and its share of the landmarks that the user asks for. */
function scaledDown({ required: _, ...recipe }: Omit<Recipe, "graph">, share: number): Omit<Recipe, "graph"> {
  const { landmarks } = recipe.params
  if (typeof landmarks !== "number") return recipe
  return { ...recipe, params: { ...recipe.params, landmarks: Math.ceil(landmarks * Math.sqrt(share)) } }
}

async function rehearseOn(graph: Graph, recipe: Omit<Recipe, "graph">, signal?: AbortSignal): Promise<Sample> {
  const scheme = findScheme(recipe.scheme)
  const blockSize = blockSizeOf(scheme, recipe.params, graph)
  const costs = await rehearse(await scheme.plan(recipe.params, recipe), graph, { ...recipe, blockSize }, signal)
  return { ...costs, nodes: graph.nodeCount, edges: graph.edgeCount }
}

function extrapolate(samples: Sample[], nodes: number, edges: number): Costs {
  const [small, large] = samples.slice(-2)
  const [oldest] = samples.slice(-3)
  const each = (sample: Sample, cost: keyof Costs): number => sample[cost] / sample.nodes
  const held = each(large, "entries")
  const power = Math.log(held / each(oldest, "entries")) / Math.log(large.nodes / oldest.nodes)
  // A table never shrinks, and never grows faster than a full one does.
  const entries = held * (nodes / large.nodes) ** clamp(power, 1)
  // A straight line overshoots, because a large table packs its entries better. A power falls short, because of the
  // bytes that every table has. So take the middle.
  const grown = (cost: keyof Costs): number => {
    const [before, now] = [each(small, cost), each(large, cost)]
    const line = now + (entries - held) * clamp((now - before) / (held - each(small, "entries")), now / (held || 1))
    const curve =
      now * (entries / held || 1) ** clamp(Math.log(now / before) / Math.log(held / each(small, "entries")), 1)
    return nodes * Math.sqrt(line * curve)
  }
  const size = (nodes + edges) / (large.nodes + large.edges)
  return {
    entries: nodes * entries,
    tableBytes: grown("tableBytes"),
    storedBytes: grown("storedBytes"),
    checkpointBytes: grown("checkpointBytes"),
    // The least of the samples' figures has the least garbage in it.
    workerBytes: nodes * Math.min(...samples.slice(-3).map((sample) => each(sample, "workerBytes"))),
    // Small samples spend their time on compiling code, so time follows the work and not its own trend.
    serialSeconds: large.serialSeconds * size,
    parallelSeconds: (large.parallelSeconds * size * (entries + 1)) / (held + 1),
  }
}

const clamp = (value: number, most: number): number => Math.min(most, Math.max(0, value || 0))
