/**
 * Holds the search trees of `slack-stretch` to their load. A tree is chosen by a crowd, which only guesses how far it
 * must know names: that depends on the stops before and after it. So each round lays out the stations, counts what
 * needs.ts asks of every tree, and raises the crowds that were too low. Crowds never fall, so the rounds end.
 */
import { NONE, sequence } from "../../base/arrays.js"
import type { Graph } from "../../graph/graph.js"
import type { Nets } from "../../metric/decompositions/nets.js"
import { shardCount, shardRange } from "../../pipeline/blocks.js"
import { fanOut, job, repeat, type Shards, type Stage } from "../../pipeline/stage.js"
import { componentSize } from "./limits.js"
import { NeededNames, type Needs, needsOf, radiiAsked } from "./needs.js"
import { type Fit, layOutStations, type Stations, underrated } from "./stations.js"
import { Survey, surveyStage } from "./survey.js"

/** A stop that asks too many names of its tree if no source has slack. `load` is their number for each node. */
export type Overload = { readonly stop: number; readonly names: number; readonly load: number }

/** Stations, with what they need if no source has slack. */
type Trial = Stations & {
  readonly needs: Needs
  readonly asked: Float64Array
  /** The stops whose trees could not hold their whole component, in the order that is quickest to measure. */
  readonly doubtful: Uint32Array
}

type Round = {
  readonly stations: Stage<Trial>
  readonly overloads: Stage<Shards<Overload[]>>
  /** The crowds for the next round, or none if no crowd was at fault. */
  readonly crowds: Stage<Uint32Array[]>
  readonly done: Stage<boolean>
}

/** The overloads that remain are those that no crowd explains: before a detour, or below the lowest level. */
export function balancedStations(nets: Stage<Nets>, fit: Fit, gain: number): Pick<Round, "stations" | "overloads"> {
  function round(before: Stage<Iterable<Uint32Array>>, index: number): Round {
    const named = (name: string): string => (index === 0 ? name : `${name}, round ${index + 1}`)
    const stations = job({
      name: named("stations"),
      version: 2,
      inputs: { nets, before },
      run: ({ graph, inputs }) =>
        trialOf(graph, layOutStations(graph, inputs.nets, new Survey(inputs.nets, inputs.before), fit), fit, gain),
    })
    const overloads = overloadsStage(named("loads"), stations, fit)
    const crowds = job({
      name: named("measured crowds"),
      version: 1,
      inputs: { nets, before, stations, overloads },
      run({ inputs }) {
        const survey = new Survey(inputs.nets, inputs.before)
        const raises = [...inputs.overloads]
          .flat()
          .map(({ stop, names }) => ({ station: underrated(inputs.stations, survey, stop, names), names }))
          .filter(({ station, names }) => station !== NONE && names > survey.crowd[station])
        for (const { station, names } of raises) survey.raise(station, names)
        return raises.length > 0 ? [survey.crowd] : []
      },
    })
    const done = job({
      name: named("load check"),
      version: 1,
      inputs: { crowds },
      run: ({ inputs }) => inputs.crowds.length === 0,
    })
    return { stations, overloads, crowds, done }
  }
  return repeat(round(surveyStage(nets, fit.spread), 0), ({ crowds }, index) => round(crowds, index))
}

function trialOf(graph: Graph, stations: Stations, { mostLoad }: Fit, gain: number): Trial {
  const { itinerary } = stations
  const { point, tree, size } = itinerary
  const everyone = { gain, has: () => true }
  const needs = needsOf(itinerary, [everyone])
  const asked = radiiAsked(itinerary, everyone)
  const center = tree.map((each) => (needs.rival[each] === NONE ? itinerary.root[each] : needs.rival[each]))
  const doubtful = sequence(0, point.length)
    .filter((stop) => mostLoad * size[tree[stop]] < componentSize(graph, point[stop]))
    .sort((a, b) => center[a] - center[b] || asked[b] - asked[a] || a - b)
  return { ...stations, needs, asked, doubtful }
}

/** About how many nodes it takes to measure a stop. Most share one search with many others. */
const VISITS_PER_STOP = 64

const overloadsStage = (name: string, stations: Stage<Trial>, { mostLoad }: Fit): Stage<Shards<Overload[]>> =>
  fanOut({
    name,
    version: 2,
    inputs: { stations },
    shards: ({ inputs: { stations } }) =>
      shardCount(stations.doubtful.length, stations.doubtful.length * VISITS_PER_STOP),
    run({ graph, inputs }, shards) {
      const { itinerary, needs, asked, doubtful } = inputs.stations
      const needed = new NeededNames(graph, itinerary, needs)
      /** Exact if it is above `most`. The ball around the rival holds all of a tree's names, and clears most trees. */
      const namesOf = (stop: number, tree: number, most: number): number => {
        if (needs.rival[tree] === NONE) return needed.countWithin(itinerary.root[tree], asked[stop])
        const around = needed.countWithin(needs.rival[tree], asked[stop] + needs.gap[tree])
        return around > most ? needed.of(tree).length : around
      }
      return (shard) => {
        const { start, end } = shardRange(doubtful.length, shards, shard)
        return [...doubtful.subarray(start, end)].flatMap((stop) => {
          const tree = itinerary.tree[stop]
          const size = itinerary.size[tree]
          const names = namesOf(stop, tree, mostLoad * size)
          return names > mostLoad * size ? [{ stop, names, load: names / size }] : []
        })
      }
    },
  })
