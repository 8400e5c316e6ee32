/** One packet's route, told in names and the user's units. */
import { DamagedError, quote } from "../base/errors.js"
import { toUserUnits } from "../graph/graph.js"
import { nameOf } from "../graph/names.js"
import { Search } from "../metric/search.js"
import { layoutOf } from "../schemes/routers.js"
import type { HopListener, Network, Trip } from "./network.js"

export interface Phase {
  /** What the packet was doing: "to the dictionary". */
  readonly phase: string
  readonly from: string
  readonly to: string
  readonly hops: number
}

export interface Journey {
  /** The nodes that the packet visited, the source first. */
  readonly path: ReadonlyArray<string>
  /** Null, like `stretch`, when the destination is unreachable. */
  readonly length: number | null
  readonly stretch: number | null
  readonly maxHeaderBytes: number
  /** Empty for schemes whose trips have one phase. */
  readonly phases: ReadonlyArray<Phase>
}

export interface Route extends Journey {
  readonly from: string
  readonly to: string
  readonly outcome: "Deliver" | "Unreachable"
  /** The length of a shortest path; null if there is none. */
  readonly shortest: number | null
  /** The promise for packets from this source; null if there is none. */
  readonly stretchBound: number | null
}

const finiteOrNull = (value: number): number | null => (Number.isFinite(value) ? value : null)

export function route(network: Network, from: string, to: string): Route {
  const { store } = network
  const source = store.node(from)
  const target = store.node(to)
  const shortest = new Search(store.graph).run(source, { stop: (node) => node === target }).distance[target]
  const { journey } = follow(network, { source, target, shortest }, (onHop) =>
    network.send(source, store.address(target), onHop),
  )
  return {
    from: nameOf(store.graph.names, source),
    to: nameOf(store.graph.names, target),
    outcome: shortest < Infinity ? "Deliver" : "Unreachable",
    ...journey,
    shortest: shortest < Infinity ? toUserUnits(store.graph, shortest) : null,
    stretchBound: finiteOrNull(store.stretchBound(source)),
  }
}

interface Pair {
  readonly source: number
  readonly target: number
  readonly shortest: number
}

/** Records the trip that `send` starts, and refuses one that ends in the wrong place. */
function follow(
  { store }: Network,
  { source, target, shortest }: Pair,
  send: (onHop: HopListener) => Trip,
): { journey: Journey; trip: Trip } {
  const name = (node: number): string => nameOf(store.graph.names, node)
  const layout = layoutOf(store.table(source))
  const path = [name(source)]
  const phases: Phase[] = []
  const trip = send((node, header) => {
    path.push(name(node))
    const phase = layout.phase?.(header)
    if (phase === undefined) return
    const begun = phases.at(-1)?.phase === phase ? phases.pop() : undefined
    phases.push({ phase, from: begun?.from ?? path[path.length - 2], to: name(node), hops: (begun?.hops ?? 0) + 1 })
  })
  const reachable = shortest < Infinity
  if (reachable ? trip.outcome !== "Deliver" || trip.node !== target : trip.outcome !== "Unreachable") {
    throw new DamagedError({
      message: `The packet from ${quote(name(source))} to ${quote(name(target))} went astray at ${quote(name(trip.node))}.`,
      remedy: "Run `hopwise verify` on the directory.",
    })
  }
  const length = reachable ? toUserUnits(store.graph, trip.length) : null
  const stretch = reachable ? (shortest === 0 ? 1 : trip.length / shortest) : null
  return { trip, journey: { path, length, stretch, maxHeaderBytes: trip.maxHeaderBytes, phases } }
}
