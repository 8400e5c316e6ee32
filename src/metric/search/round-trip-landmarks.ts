/**
 * Each node's first landmark in a directed graph, as round-trips.ts orders them. No one search finds that, since the
 * way there and the way back must be of the same landmark. So every landmark gets a tree in each direction.
 */

import { bitsFor } from "../../base/bits.js"
import { componentOf, degree, type Graph, largestDegree, reachableFrom } from "../../graph/graph.js"
import { Search } from "./dijkstra.js"
import type { Elimination } from "./elimination.js"
import type { Landmarks, NearestLandmarks } from "./landmarks.js"
import type { Lanes } from "./port-planes.js"
import { Sweep } from "./sweep.js"

/** `distance` is that from the landmark to the node. */
export type RoundTripLandmarks = NearestLandmarks & { readonly roundTrip: Float64Array }

/** Keeps the best landmark so far of each node. Ties go to the highest degree, and then to the lowest number. */
export class LandmarkContest {
  readonly best: RoundTripLandmarks

  constructor(
    private readonly graph: Graph,
    private readonly landmarks: Landmarks,
  ) {
    const { nodeCount } = graph
    this.best = {
      roundTrip: new Float64Array(nodeCount).fill(Infinity),
      distance: new Float64Array(nodeCount),
      index: new Uint32Array(nodeCount),
      port: new Uint32Array(nodeCount),
    }
  }

  offer(node: number, index: number, roundTrip: number, distance: number, port: number): void {
    const { best } = this
    const margin = best.roundTrip[node] - roundTrip || best.distance[node] - distance || this.precedence(node, index)
    if (!(margin > 0)) return
    best.roundTrip[node] = roundTrip
    best.distance[node] = distance
    best.index[node] = index
    best.port[node] = port
  }

  /** Offers the winners of another contest. */
  merge({ index, roundTrip, distance, port }: RoundTripLandmarks): void {
    for (let node = 0; node < index.length; node++) {
      if (roundTrip[node] < Infinity) this.offer(node, index[node], roundTrip[node], distance[node], port[node])
    }
  }

  private precedence(node: number, index: number): number {
    const { graph, landmarks } = this
    const first = landmarks.first[componentOf(graph, node)]
    const holder = this.best.index[node]
    return (
      degree(graph, landmarks.node[first + index]) - degree(graph, landmarks.node[first + holder]) || holder - index
    )
  }
}

/** Offers the landmarks of lane i, whose number is `firstIndex + i`, to all nodes of their components. */
export type RoundTripFinder = (lanes: Lanes, firstIndex: number, contest: LandmarkContest) => void

/** Two plain searches a lane. */
export function roundTripsBySearch(graph: Graph): RoundTripFinder {
  const [outward, inward] = [new Search(graph), new Search(graph, "inward")]
  return (lanes, firstIndex, contest) =>
    lanes.forEach((landmarks, lane) => {
      inward.run(landmarks)
      for (const node of outward.run(landmarks).nodes()) {
        const distance = outward.distance[node]
        const port = distance === 0 ? 0 : outward.portFromOrigin[node]
        contest.offer(node, firstIndex + lane, distance + inward.distance[node], distance, port)
      }
    })
}

/** The same by sweeps. Distances are scaled to leave room for the first port, which the outward sweep carries along. */
export function roundTripsBySweep(graph: Graph, elimination: Elimination): RoundTripFinder {
  const portSpace = 2 ** bitsFor(largestDegree(graph))
  const outward = Sweep.open(graph, elimination, "outward", { scale: portSpace })
  const inward = Sweep.open(graph, elimination, "inward", { scale: portSpace })
  if (!outward || !inward) return roundTripsBySearch(graph)
  const { firstArc, head, weight } = graph
  const width = outward.lanes

  const leave = (landmark: number, lane: number): void => {
    const { start, end } = reachableFrom(graph, landmark)
    for (let port = 0, arc = firstArc[landmark]; arc < firstArc[landmark + 1]; port++, arc++) {
      if (head[arc] >= start && head[arc] < end) outward.addSource(head[arc], lane, portSpace * weight[arc] + port)
    }
  }
  return (lanes, firstIndex, contest) => {
    for (let first = 0; first < lanes.length; first += width) {
      const some = lanes.slice(first, first + width)
      outward.run(some, leave)
      inward.run(some)
      some.forEach((landmarks, lane) => {
        for (let at = 0; at < landmarks.length; at++) contest.offer(landmarks[at], firstIndex + first + lane, 0, 0, 0)
      })
      offerRows(outward, inward, portSpace, firstIndex + first, contest)
    }
  }
}

function offerRows(
  outward: Sweep,
  inward: Sweep,
  portSpace: number,
  firstIndex: number,
  contest: LandmarkContest,
): void {
  const { rankOf, lanes, far, rows: there } = outward
  const back = inward.rows
  const { roundTrip } = contest.best
  for (let node = 0; node < rankOf.length; node++) {
    const row = lanes * rankOf[node]
    let least = there[row] + back[row]
    for (let at = row + 1; at < row + lanes; at++) least = Math.min(least, there[at] + back[at])
    if (least >= portSpace * (roundTrip[node] + 1)) continue
    const shortest = Math.floor(least / portSpace)
    for (let at = row; at < row + lanes; at++) {
      if (there[at] + back[at] >= portSpace * (shortest + 1) || there[at] >= far) continue
      const distance = shortest - back[at] / portSpace
      contest.offer(node, firstIndex + at - row, shortest, distance, there[at] - portSpace * distance)
    }
  }
}
