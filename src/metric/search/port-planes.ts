/**
 * Every node's port toward many targets, 32 targets at a time.
 *
 * A node whose ports need w bits gets w words, its *planes*: bit `lane` of plane j is bit j of its port toward the
 * target in that lane. A leaf thus takes no space, and a road junction two bits a target.
 */
import { accumulate, NONE } from "../../base/arrays.js"
import { bitsFor } from "../../base/bits.js"
import { degree, type Graph } from "../../graph/graph.js"
import { Search } from "./dijkstra.js"

export const LANES = 32

/** The targets of each lane: at most one in a component, so that one search serves all components. */
export type Lanes = ReadonlyArray<ArrayLike<number>>

/** Computes the planes of all nodes for up to 32 lanes. A target's own port, and any port toward no target, is 0. */
export type PlaneFinder = (lanes: Lanes) => Uint32Array

/** Of the ports that begin a shortest path. With all, a node's planes are a word for each of its arcs. */
export type WhichPorts = "lowest" | "all"

/** The planes of node u are the words from `firstPlane[u]` up to `firstPlane[u + 1]`. */
export function firstPlanes(graph: Graph, ports: WhichPorts = "lowest"): Uint32Array {
  if (ports === "all") return graph.firstArc
  const first = new Uint32Array(graph.nodeCount + 1)
  for (let node = 0; node < graph.nodeCount; node++) first[node + 1] = bitsFor(degree(graph, node))
  return accumulate(first)
}

/** One plain search a lane. */
export function planesBySearch(graph: Graph): PlaneFinder {
  const firstPlane = firstPlanes(graph)
  const search = new Search(graph, "inward")
  return (lanes) => {
    const planes = new Uint32Array(firstPlane[graph.nodeCount])
    lanes.forEach((targets, lane) => {
      const { settled, count, portToOrigin } = search.run(targets)
      for (let at = 0; at < count; at++) {
        const node = settled[at]
        if (portToOrigin[node] === NONE) continue
        for (let port = portToOrigin[node], plane = firstPlane[node]; port > 0; port >>>= 1) {
          planes[plane++] |= (port & 1) << lane
        }
      }
    })
    return planes
  }
}

/** For each arc, the lanes in which it begins a shortest path. The bits of lanes with no target mean nothing. */
export function tiesBySearch(graph: Graph): PlaneFinder {
  const search = new Search(graph, "inward")
  return (lanes) => {
    const ties = new Uint32Array(graph.head.length)
    lanes.forEach((targets, lane) => {
      for (const node of search.run(targets).nodes()) {
        search.eachTiedPort(node, (port) => {
          ties[graph.firstArc[node] + port] |= 1 << lane
        })
      }
    })
    return ties
  }
}
