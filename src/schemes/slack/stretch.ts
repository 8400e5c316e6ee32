/**
 * Name-independent routing with small tables everywhere and slack on stretch: Konjevod, Richa, Xia and Yu, "Compact
 * routing with slack in low doubling dimension" (2007), §6 and Algorithms 2 and 3.
 *
 * A packet climbs its source's zooming sequence. At each level it consults a search tree on a small ball, which holds
 * the names of a much larger one. A station with too few neighbours for that borrows a packing ball's tree, or leaves
 * a dense area's names to that area and makes a detour there. If it is still overloaded, its sources get 9 + ε and not
 * 1 + ε, up to δn of them. Every tree's load is measured before it is filled. Crowds, loads, names, the net tree's ports and the tables are found in parallel.
 */
import { NONE } from "../../base/arrays.js"
import type { Graph } from "../../graph/graph.js"
import { job, type Plan } from "../../pipeline/stage.js"
import { hashedNames } from "../parts/names/hash-stage.js"
import { dimensionStage, isHigh, netsStage } from "../parts/nets/stages.js"
import { netTreeStages } from "../parts/nets/tree-stages.js"
import type { Itinerary } from "./itinerary.js"
import { ALWAYS_SMALL, allowance, componentSize, roundedUp, smallLimit, unmetDelta } from "./limits.js"
import { balancedStations, type Overload } from "./loads.js"
import { budgetFor, NeededNames, type Needs, needsOf } from "./needs.js"
import type { SlackParams } from "./params.js"
import { heldNames, type Lookups, lookupsOf, memberships } from "./stages.js"
import type { Fit } from "./stations.js"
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
  const { stations, overloads } = balancedStations(nets, fit, gain)
  const lookups = job({
    name: "sources with slack",
    version: 2,
    inputs: { stations, overloads, dimension },
    run({ graph, inputs, note, warn }) {
      const { itinerary } = inputs.stations
      const overloaded = [...inputs.overloads].flat().sort((a, b) => b.load - a.load)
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
      // Slack only takes names out of trees, so no other can be overloaded now.
      const load = isHigh(inputs.dimension) ? 0 : heaviestLoad(graph, itinerary, needs, overloaded)
      if (load > fit.mostLoad) {
        const needed = count(sourcesOf(itinerary, overloaded))
        const cure =
          needed > count(hasSlack) ? `--param delta=${roundedUp(needed / graph.nodeCount)}` : "--scheme arias-a"
        warn(
          `A search tree holds ${Math.ceil(load)} names a node, where epsilon=${epsilon} allows ` +
            `${Math.floor(fit.mostLoad)}. The stretch promise holds, but some tables are large. Try ${cure}.`,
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

/** The most names a node in any of these stops' trees, or 0. */
function heaviestLoad(graph: Graph, itinerary: Itinerary, needs: Needs, stops: Overloaded): number {
  const needed = new NeededNames(graph, itinerary, needs)
  const trees = [...new Set(stops.map(({ stop }) => itinerary.tree[stop]))]
  return trees.reduce((most, tree) => Math.max(most, needed.of(tree).length / itinerary.size[tree]), 0)
}

type Overloaded = ReadonlyArray<Overload>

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
