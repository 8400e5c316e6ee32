/**
 * Ports toward 32 targets by one breadth-first search with a bit for each, for graphs whose weights are all equal.
 * Each level passes over all nodes that some target has yet to reach, so it
 * suits shallow graphs, such as the Internet's.
 */
import { arcsOf } from "../../graph/directions.js"
import type { Graph } from "../../graph/graph.js"
import { firstPlanes, type PlaneFinder, type WhichPorts } from "./port-planes.js"

/** Gives what `planesBySearch` gives, or `tiesBySearch`. */
export function planesByLevels(graph: Graph, ports: WhichPorts): PlaneFinder {
  const { nodeCount } = graph
  const { firstArc, head } = arcsOf(graph, "outward")
  const firstPlane = firstPlanes(graph, ports)
  /** By node: the lanes that have not reached it, those that did in the last level, and those that do in this one. */
  let [open, last, next] = [0, 1, 2].map(() => new Int32Array(nodeCount))

  /** Takes a node into the level, in each lane by its first arc to the last level. Returns those lanes. */
  function takeLowest(node: number, planes: Uint32Array): number {
    const first = firstArc[node]
    let rest = open[node]
    for (let arc = first, end = firstArc[node + 1]; arc < end && rest !== 0; arc++) {
      const found = rest & last[head[arc]]
      if (found === 0) continue
      rest ^= found
      for (let port = arc - first, plane = firstPlane[node]; port > 0; port >>= 1)
        planes[plane++] |= found & -(port & 1)
    }
    return open[node] ^ rest
  }

  function takeAll(node: number, ties: Uint32Array): number {
    let taken = 0
    for (let arc = firstArc[node], end = firstArc[node + 1]; arc < end; arc++) {
      const found = open[node] & last[head[arc]]
      ties[arc] |= found
      taken |= found
    }
    return taken
  }

  const take = ports === "all" ? takeAll : takeLowest

  /** Returns whether the level has any node. */
  function addLevel(planes: Uint32Array): boolean {
    let any = 0
    for (let node = 0; node < nodeCount; node++) {
      const taken = open[node] === 0 ? 0 : take(node, planes)
      open[node] ^= taken
      next[node] = taken
      any |= taken
    }
    return any !== 0
  }

  return (lanes) => {
    const planes = new Uint32Array(firstPlane[nodeCount])
    open.fill(2 ** lanes.length - 1)
    last.fill(0)
    lanes.forEach((targets, lane) => {
      for (let at = 0; at < targets.length; at++) {
        open[targets[at]] &= ~(1 << lane)
        last[targets[at]] |= 1 << lane
      }
    })
    while (addLevel(planes)) [last, next] = [next, last]
    return planes
  }
}
