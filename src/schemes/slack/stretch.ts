/**
 * Name-independent routing with small tables everywhere and slack on stretch: Konjevod, Richa, Xia and Yu, "Compact
 * routing with slack in low doubling dimension" (2007), §6 and Algorithms 2 and 3.
 *
 * A packet climbs its source's zooming sequence. At each level it consults a search tree on a small ball, which holds
 * the names of a much larger one. A station with too few neighbours for that borrows a packing ball's tree, or leaves
 * a dense area's names to that area and makes a detour there. If it is still overloaded, its sources get 9 + ε and not
 * 1 + ε, up to δn of them. Crowds, loads, names, the net tree's ports and the tables are found in parallel.
 */
import { NONE } from "../../base/arrays.js"
import type { Graph } from "../../graph/graph.js"
import { shardCount, shardRange } from "../../pipeline/blocks.js"
import { fanOut, job, type Plan, type Shards, type Stage } from "../../pipeline/stage.js"
import { hashedNames } from "../parts/names/hash-stage.js"
import { dimensionStage, isHigh, netsStage } from "../parts/nets/stages.js"
import { netTreeStages } from "../parts/nets/tree-stages.js"
import type { Itinerary } from "./itinerary.js"
import { ALWAYS_SMALL, allowance, componentSize, roundedUp, smallLimit, unmetDelta } from "./limits.js"
import { budgetFor, NeededNames, needsOf } from "./needs.js"
import type { SlackParams } from "./params.js"
import { heldNames, type Lookups, lookupsOf, memberships } from "./stages.js"
import { type Fit, layOutStations, type Stations } from "./stations.js"
import { Survey, surveyStage } from "./survey.js"
import { slackTables } from "./tables.js"

/** The spread is about what the rule in needs.ts comes to on road networks. A level costs a node about its square. */
function fitFor(gain: number): Fit {
  const spread = 2 + 11 / gain
  return { spread, ownNames: 2 * spread ** 2, mostLoad: Math.max(ALWAYS_SMALL, 6 * spread ** 2) }
}

/** Tests pass `limits`, so that small graphs overload their trees. */
export function plan(params: SlackParams, limits: Partial<Fit> = {}): Plan {
  const { epsilon } = params
  const { labelled, gain, slackGain } = budgetFor(epsilon)
  const fit = { ...fitFor(gain), ...limits }
  const dimension = dimensionStage("arias-a")
  const nets = netsStage(dimension)
  const stations = job({
    name: "stations",
    version: 1,
    inputs: { nets, crowds: surveyStage(nets, fit.spread) },
    run: ({ graph, inputs }) => layOutStations(graph, inputs.nets, new Survey(inputs.nets, inputs.crowds), fit),
  })
  const lookups = job({
    name: "sources with slack",
    version: 1,
    inputs: { stations, loads: loadsStage(stations, gain), dimension },
    run({ graph, inputs, note, warn }) {
      const { itinerary, beforeDetour } = inputs.stations
      const loads = [...inputs.loads].flatMap((shard) => [...shard])
      const overloaded = Array.from(beforeDetour, (stop, at) => ({ stop, load: loads[at] }))
        .filter(({ load }) => load > fit.mostLoad)
        .sort((a, b) => b.load - a.load)
      if (!isHigh(inputs.dimension)) requireEnoughSlack(graph, itinerary, overloaded, params)
      const hasSlack = grantSlack(itinerary, overloaded, allowance(params.delta, graph.nodeCount))
      note("slackNodes", count(hasSlack))
      note("slackShare", count(hasSlack) / graph.nodeCount)
      const needs = needsOf(itinerary, [
        { gain, has: (source) => !hasSlack[source] },
        { gain: slackGain, has: (source) => hasSlack[source] === 1 },
      ])
      const bounds = Float64Array.from(hasSlack, (slack) => (slack ? 9 : 1) + epsilon)
      const lookups = lookupsOf(graph, itinerary, needs)
      if (!isHigh(inputs.dimension) && areNearlyFull(graph, lookups)) {
        warn(
          `At epsilon=${epsilon}, nodes of this graph hold a large share of its names. A larger epsilon, or --scheme ` +
            "slack-storage, gives smaller tables.",
        )
      }
      return { ...lookups, bounds }
    },
  })
  const hashes = hashedNames()
  const filled = { lookups, hashes, names: heldNames(lookups, hashes), members: memberships(lookups) }
  return { tables: slackTables({ ...netTreeStages(nets, labelled, lookups), ...filled }) }
}

function areNearlyFull(graph: Graph, { names, holdsAll }: Lookups): boolean {
  const total = holdsAll.reduce((sum, all, node) => sum + all * componentSize(graph, node), names)
  return total / graph.nodeCount > smallLimit(graph, 0)
}

/** For each stop before a detour: the names for each node of its tree, if no source had slack. */
const loadsStage = (stations: Stage<Stations>, gain: number): Stage<Shards<Float64Array>> =>
  fanOut({
    name: "loads",
    version: 1,
    inputs: { stations },
    shards: ({ inputs: { stations } }) =>
      shardCount(stations.beforeDetour.length, stations.beforeDetour.length * ALWAYS_SMALL),
    run({ graph, inputs }, shards) {
      const { itinerary, beforeDetour } = inputs.stations
      const { tree, size } = itinerary
      const needed = new NeededNames(graph, itinerary, needsOf(itinerary, [{ gain, has: () => true }]))
      return (shard) => {
        const { start, end } = shardRange(beforeDetour.length, shards, shard)
        return Float64Array.from(
          beforeDetour.subarray(start, end),
          (stop) => needed.of(tree[stop]).length / size[tree[stop]],
        )
      }
    },
  })

type Overloaded = ReadonlyArray<{ readonly stop: number; readonly load: number }>

const count = (flags: Uint8Array): number => flags.reduce((sum, flag) => sum + flag, 0)

/** Flags the sources that come to any of these stops. */
function sourcesOf({ next, first }: Itinerary, stops: Overloaded): Uint8Array {
  const flagged = new Uint8Array(next.length)
  for (const { stop } of stops) flagged[stop] = 1
  for (let stop = 0; stop < next.length; stop++) if (next[stop] !== NONE) flagged[stop] |= flagged[next[stop]]
  return Uint8Array.from(first, (stop) => flagged[stop])
}

/** The set D: the sources of the overloaded stops, heaviest first, passing over any that would exceed `allowed`. */
function grantSlack(itinerary: Itinerary, overloaded: Overloaded, allowed: number): Uint8Array {
  const { next, first } = itinerary
  // By stop: the sources that come to it and have no slack yet.
  const waiting = new Uint32Array(next.length)
  for (const stop of first) waiting[stop] = 1
  for (let stop = next.length - 1; stop >= 0; stop--) if (next[stop] !== NONE) waiting[next[stop]] += waiting[stop]
  const granted = new Map<number, Overloaded[number]>()
  let left = allowed
  for (const each of overloaded) {
    const later: number[] = []
    for (let stop = each.stop; stop !== NONE; stop = next[stop]) later.push(stop)
    const sources = waiting[each.stop]
    if (sources > left || later.some((stop) => granted.has(stop))) continue
    for (const stop of later) waiting[stop] -= sources
    left -= sources
    granted.set(each.stop, each)
  }
  return sourcesOf(itinerary, [...granted.values()])
}

/** An overloaded tree may go without slack, but not one whose nodes would have large tables. */
function requireEnoughSlack(graph: Graph, itinerary: Itinerary, overloaded: Overloaded, params: SlackParams): void {
  const large = overloaded.filter(({ stop, load }) => load > smallLimit(graph, itinerary.point[stop]))
  const needed = count(sourcesOf(itinerary, large))
  const allowed = allowance(params.delta, graph.nodeCount)
  if (needed <= allowed) return
  const problem = `${needed} sources lie between dense areas and need slack, and it allows ${allowed}`
  throw unmetDelta(params, problem, [`delta=${roundedUp(needed / graph.nodeCount)}`])
}
