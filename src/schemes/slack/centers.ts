/** The itinerary of `slack-storage`, and which values of δ and ε it can meet. */
import { NONE, sequence } from "../../base/arrays.js"
import type { Graph } from "../../graph/graph.js"
import { type Nets, netRadius } from "../../metric/decompositions/nets.js"
import { ballPacking } from "../../metric/decompositions/packing.js"
import { type Itinerary, ItineraryBuilder, LAST } from "./itinerary.js"
import { allowance, componentSize, roundedUp, smallLimit, unmetDelta } from "./limits.js"
import { budgetFor, NeededNames, needsOf } from "./needs.js"
import { MOST_DELTA, MOST_EPSILON, type SlackParams } from "./params.js"
import type { Lookups } from "./stages.js"

/** A zooming step is taken if its level's radius is at most this share of gain × the distance to a centre. */
const SHORT_STEP = 1 / 8
const SAMPLED_NODES = 256

type Chosen = Pick<Lookups, "itinerary" | "needs">

/** Half of the allowance goes to centres, and the rest is for nodes between several dense areas. */
export function routeToCenters(graph: Graph, nets: Nets, { epsilon, delta }: SlackParams): Chosen {
  const { gain } = budgetFor(epsilon)
  const builder = new ItineraryBuilder(graph.nodeCount)
  const hasCenter = (node: number): boolean => allowance(delta, componentSize(graph, node)) > 0
  const { center, distance } = ballPacking(graph, Math.ceil(2 / delta))
  const stopAt = new Uint32Array(graph.nodeCount).fill(NONE)
  const stopOf = (node: number): number => {
    if (stopAt[node] !== NONE) return stopAt[node]
    const zooms =
      nets.parent[node] !== NONE && netRadius(nets, nets.level[node] + 1) <= SHORT_STEP * gain * distance[node]
    const [next, step] = zooms ? [nets.parent[node], nets.parentDistance[node]] : [center[node], distance[node]]
    stopAt[node] = builder.addSource(node, next === node || !hasCenter(node) ? LAST : { next: stopOf(next), step })
    return stopAt[node]
  }
  for (let node = 0; node < graph.nodeCount; node++) stopOf(node)
  const itinerary = builder.finish()
  return { itinerary, needs: needsOf(itinerary, [{ gain, has: () => true }]) }
}

/** A centre is large however few names it holds. A component too small for δ to allow one has none. */
export const isCenter = (graph: Graph, { next, first }: Itinerary, delta: number, node: number): boolean =>
  next[first[node]] === NONE && allowance(delta, componentSize(graph, node)) > 0

/** The centres, and about how many other nodes hold over `share` of the names that a small node may. */
export function estimateLarge(graph: Graph, { itinerary, needs }: Chosen, delta: number, share: number): number {
  const { root } = itinerary
  const others = sequence(0, root.length).filter((tree) => !isCenter(graph, itinerary, delta, root[tree]))
  const sample = new NeededNames(graph, itinerary, needs).sample(others, SAMPLED_NODES)
  const over = sample.filter(({ tree, names }) => names > share * smallLimit(graph, root[tree])).length
  return root.length - others.length + (over && (over * others.length) / sample.length)
}

/** Doubles δ, and apart from that ε, until a sample passes with room to spare. δ = 1 always does. */
export function refusal(graph: Graph, nets: Nets, params: SlackParams, large: string): Error {
  const works = (trial: SlackParams): boolean =>
    estimateLarge(graph, routeToCenters(graph, nets, trial), trial.delta, 0.5) <=
    allowance(trial.delta, graph.nodeCount)
  const cure = (key: keyof SlackParams, least: number, most: number): string[] => {
    for (let value = params[key]; value < most; ) {
      value = Math.min(most, roundedUp(Math.max(least, 2 * value)))
      if (works({ ...params, [key]: value })) return [`${key}=${value}`]
    }
    return []
  }
  const cures = [...cure("delta", 1 / graph.nodeCount, MOST_DELTA), ...cure("epsilon", 0.01, MOST_EPSILON)]
  const allowed = allowance(params.delta, graph.nodeCount)
  return unmetDelta(params, `${large} nodes would have large tables, and it allows ${allowed}`, cures)
}
