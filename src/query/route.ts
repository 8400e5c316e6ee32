/** One packet's route, told in names and the user's units. */
import { UsageError } from "../base/errors.js"
import { stretchOf, toUserUnits } from "../graph/graph.js"
import { nameOf } from "../graph/names.js"
import { findScheme } from "../schemes/registry.js"
import { layoutOf } from "../schemes/routers.js"
import type { Store } from "../tables/store.js"
import { checkArrival, type HopListener, type Network, type Trip } from "./network.js"
import { waypoints } from "./overlay.js"

interface Phase {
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

/** One packet's route. `RouteResult` is the same, told apart by its `outcome`. */
export interface Route extends Journey {
  readonly from: string
  readonly to: string
  readonly outcome: "Deliver" | "Unreachable"
  /** The length of a shortest path; null if the two are in different components. */
  readonly shortest: number | null
  /** Only in a directed graph, whose promise rests on it: the same for the way back. */
  readonly shortestBack?: number | null
  /** The promise for packets from this source; null if there is none. */
  readonly stretchBound: number | null
  /** If asked for: the route of later packets, and the promise for them. Null when the destination is unreachable. */
  readonly handshake?: (Journey & { readonly stretchBound: number | null }) | null
  /** If asked for: the nodes that an overlay would send the packet through, the source first. Null if unreachable. */
  readonly waypoints?: ReadonlyArray<string> | null
}

type Ending<Outcome, Length> = Route & {
  readonly outcome: Outcome
  readonly length: Length
  readonly stretch: Length
  readonly shortest: Length
}

/** A `Route` whose `outcome` tells the compiler whether `length`, `stretch` and `shortest` are numbers or null. */
export type RouteResult = Ending<"Deliver", number> | Ending<"Unreachable", null>

/** What else to find out about a route. */
export interface RouteOptions {
  /** Also send a second packet, with the header that the two ends agree on. */
  readonly handshake?: boolean | undefined
  /** Also give the waypoints of the scheme's overlay variant. */
  readonly overlay?: boolean | undefined
}

const finiteOrNull = (value: number): number | null => (Number.isFinite(value) ? value : null)

export function route(network: Network, from: string, to: string, options: RouteOptions = {}): RouteResult {
  const { store } = network
  const source = store.node(from)
  const target = store.node(to)
  const inUserUnits = (length: number): number | null => (length < Infinity ? toUserUnits(store.graph, length) : null)
  const shortest = network.shortest(source, target)
  const pair = { source, target, shortest }
  const { journey, trip } = follow(network, pair, (onHop) => network.send(source, store.address(target), onHop))
  const found: Route = {
    from: nameOf(store.graph.names, source),
    to: nameOf(store.graph.names, target),
    outcome: shortest < Infinity ? "Deliver" : "Unreachable",
    ...journey,
    shortest: inUserUnits(shortest),
    ...(store.graph.directed && { shortestBack: inUserUnits(network.shortest(target, source)) }),
    stretchBound: finiteOrNull(store.stretchBound(source)),
    ...(options.handshake && { handshake: laterJourney(network, pair, trip) }),
    ...(options.overlay && { waypoints: waypoints(network, source, target) }),
  }
  return found as RouteResult
}

/** The header for later packets from one node to another; null if the first does not arrive. */
export function handshake(network: Network, from: string, to: string): Uint8Array | null {
  const { store } = network
  const [source, target] = [store.node(from), store.node(to)]
  return agreedHeader(store, source, target, network.send(source, store.address(target)))
}

function agreedHeader(store: Store, source: number, target: number, first: Trip): Uint8Array | null {
  const [sender, receiver] = [source, target].map((node) => ({
    table: store.table(node),
    address: store.address(node),
  }))
  const layout = layoutOf(sender.table)
  if (!layout.handshake) {
    throw new UsageError({
      message: `The scheme ${store.manifest.scheme} has no handshake.`,
      remedy: "Route without one, or build with --scheme thorup-zwick.",
    })
  }
  return first.outcome === "Deliver" ? layout.handshake(sender, receiver, first.header) : null
}

function laterJourney(network: Network, pair: Pair, first: Trip): NonNullable<Route["handshake"]> | null {
  const { store } = network
  const header = agreedHeader(store, pair.source, pair.target, first)
  if (!header) return null
  const { journey } = follow(network, pair, (onHop) => network.sendWithHeader(pair.source, header, onHop))
  const { scheme, params } = store.manifest
  const bound = findScheme(scheme).handshakeStretch?.(params) ?? store.stretchBound(pair.source)
  return { ...journey, stretchBound: finiteOrNull(bound) }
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
  checkArrival(store.graph, source, target, trip)
  const length = reachable ? toUserUnits(store.graph, trip.ownLength) : null
  const stretch = reachable ? stretchOf(store.graph, trip.ownLength, shortest) : null
  return { trip, journey: { path, length, stretch, maxHeaderBytes: trip.maxHeaderBytes, phases } }
}
