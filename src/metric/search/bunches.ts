/**
 * Bunches in a directed graph: that of v is the nodes that come before its landmark, as round-trips.ts orders them.
 * A bunch holds its members' shortest paths to v. A cluster does not hold its centre's paths, so it can't be searched
 * for as in an undirected graph, and is put together from the bunches.
 */
import { Growable, type Range } from "../../base/arrays.js"
import { arcsOf } from "../../graph/directions.js"
import type { Graph } from "../../graph/graph.js"
import { Kernel, kernelLimits, type Shape } from "./kernel.js"
import type { WhichPorts } from "./port-planes.js"
import type { RoundTripLandmarks } from "./round-trip-landmarks.js"
import { RoundTripSearch } from "./round-trips.js"

type Limits = Pick<RoundTripLandmarks, "roundTrip" | "distance">

export interface BunchFinder {
  /**
   * Visits each member's ports on a shortest path, with the destinations that each leads to: node `first + i`
   * for each bit i of `lanes`, of which there are 16. `first` never falls from call to call.
   */
  ports(
    destinations: Range,
    visit: (member: number, first: number, lanes: number, port: number) => void,
    which?: WhichPorts,
  ): void
  /** Visits each destination in order, with its members ascending and their distances to it. Valid during the call. */
  distances(destinations: Range, visit: (members: Uint32Array, distances: Float64Array) => void): void
}

/** Three plain searches a destination. */
export function bunchesBySearch(graph: Graph, { roundTrip, distance }: Limits): BunchFinder {
  const search = new RoundTripSearch(graph)
  const membersOf = (node: number): Uint32Array => search.before(node, roundTrip[node], distance[node])
  return {
    ports({ start, end }, visit, which) {
      for (let node = start; node < end; node++) {
        for (const member of membersOf(node)) {
          if (which === "all") search.inward.eachTiedPort(member, (port) => visit(member, node, 1, port))
          else visit(member, node, 1, search.inward.portToOrigin[member])
        }
      }
    },
    distances({ start, end }, visit) {
      for (let node = start; node < end; node++) {
        const members = membersOf(node).sort()
        visit(
          members,
          Float64Array.from(members, (member) => search.inward.distance[member]),
        )
      }
    },
  }
}

interface Functions {
  prepareBunches(nodes: number, outArcs: number, inArcs: number, mostSlots: number): void
  search(first: number, count: number): number
  listPorts(all: boolean): number
}

type Arrays =
  | `first${"Out" | "In"}`
  | `${"out" | "in"}${"Head" | "Weight"}`
  | "roundTrip"
  | "fromLandmark"
  | "reached"
  | "slotOf"
  | "held"
  | "inward"
  | "portArcs"
  | "portLanes"

/** The arrays of simd/bunches.ts, its queue and its slots. */
export const bunchShape = (nodes: number, arcs: number, slots: number): Shape => ({
  words: [...Array(4).fill(nodes), ...Array(4).fill(arcs), ...Array(5).fill(slots)],
  distances: [nodes, nodes, arcs, arcs, slots],
  rows: [slots, slots],
})

/** The same bunches, 16 at a time. Neighbouring destinations have nearly the same bunch, and mostly the same ports. */
export function bunchFinder(graph: Graph, limits: Limits): BunchFinder {
  const { nodeCount } = graph
  const [out, into] = [arcsOf(graph, "outward"), arcsOf(graph, "inward")]
  const capacity = Math.min(nodeCount, kernelLimits.slots)
  const largest = 1 + limits.roundTrip.reduce((a, b) => Math.max(a, b))
  const kernel = Kernel.open<Functions, Arrays>("bunches", largest, bunchShape(nodeCount, out.head.length, capacity))
  if (!kernel) return bunchesBySearch(graph, limits)
  const { lanes } = kernel
  kernel.call.prepareBunches(nodeCount, out.head.length, into.head.length, capacity)
  kernel.setArcs(out, "firstOut", "outHead", "outWeight")
  kernel.setArcs(into, "firstIn", "inHead", "inWeight")
  kernel.setDistances("roundTrip", limits.roundTrip)
  kernel.setDistances("fromLandmark", limits.distance)
  const [reached, held] = [kernel.words("reached", capacity), kernel.words("held", capacity)]
  const slotOf = kernel.words("slotOf", nodeCount)
  const [portArcs, portLanes] = [
    kernel.words("portArcs", into.head.length),
    kernel.words("portLanes", into.head.length),
  ]
  const inward = kernel.distances("inward", lanes * capacity)
  const [members, distances] = [new Growable(Uint32Array), new Growable(Float64Array)]
  let plain: BunchFinder | undefined
  const singly = (): BunchFinder => (plain ??= bunchesBySearch(graph, limits))

  return {
    ports({ start, end }, visit, which) {
      for (let first = start; first < end; first += lanes) {
        const batch = { start: first, end: Math.min(first + lanes, end) }
        if (kernel.call.search(first, batch.end - first) < 0) {
          singly().ports(batch, visit, which)
          continue
        }
        for (let at = 0, count = kernel.call.listPorts(which === "all"); at < count; at++) {
          visit(into.head[portArcs[at]], first, portLanes[at], into.reversePort[portArcs[at]])
        }
      }
    },
    distances({ start, end }, visit) {
      for (let first = start; first < end; first += lanes) {
        const count = Math.min(lanes, end - first)
        const slots = kernel.call.search(first, count)
        if (slots < 0) {
          singly().distances({ start: first, end: first + count }, visit)
          continue
        }
        for (let lane = 0; lane < count; lane++) {
          members.length = distances.length = 0
          for (let at = 0; at < slots; at++) {
            const slot = slotOf[reached[at]] - 1
            if (((held[slot] >>> lane) & 1) === 0 || reached[at] === first + lane) continue
            members.push(reached[at])
            distances.push(inward[lanes * slot + lane])
          }
          visit(members.view(), distances.view())
        }
      }
    },
  }
}
