/**
 * Nested nets and zooming sequences (Konjevod, Richa and Xia, §3.2).
 *
 * The net of level i has the radius r = 2^i lightest edges: its points are at least r apart, and every node is less
 * than r from one. Level 0 is all nodes, each level is part of the one below, and the top has one point a component.
 * Cost: about one search of the whole graph for each level, times the few visits that a node gets in a level.
 */
import { NONE, sequence } from "../../base/arrays.js"
import { type Random, shuffle } from "../../base/random.js"
import { components, degree, type Graph } from "../../graph/graph.js"
import { Search } from "../search/dijkstra.js"

export type Nets = {
  /** The radius of level 0: the lightest edge. */
  readonly unit: number
  /** The highest level. Its points are the roots, one for each component. */
  readonly top: number
  /** The highest level that each node is a point of. */
  readonly level: Uint8Array
  /** The nearest point of the level above the node's highest; NONE at a root. */
  readonly parent: Uint32Array
  readonly parentDistance: Float64Array
}

export const netRadius = ({ unit }: Pick<Nets, "unit">, level: number): number => unit * 2 ** level

/** The points of one level, ascending. */
export const netPoints = (nets: Nets, level: number): Uint32Array =>
  sequence(0, nets.level.length).filter((node) => nets.level[node] >= level)

/** Step `level` of a node's zooming sequence, u(i): less than twice that level's radius away, along the sequence. */
export function zoom(nets: Nets, node: number, level: number): number {
  let point = node
  while (nets.level[point] < level && nets.parent[point] !== NONE) point = nets.parent[point]
  return point
}

/**
 * Builds the nets greedily from the top. Candidates come in random order, so that few of them in turn are the nearest
 * point to any one node: in a fixed order, each neighbour of a hub could scan the hub's edges again.
 */
export function nestedNets(graph: Graph, random: Random): Nets {
  const search = new Search(graph)
  const roots = hubs(graph)
  const gap = search.run(roots).distance.slice()
  const nearest = search.origin.slice()
  const unit = graph.edgeCount === 0 ? 1 : graph.weight.reduce((a, b) => Math.min(a, b))
  let top = 0
  while (netRadius({ unit }, top) <= gap[search.settled[search.count - 1]]) top++

  const level = new Uint8Array(graph.nodeCount).fill(top)
  const parent = new Uint32Array(graph.nodeCount).fill(NONE)
  const parentDistance = new Float64Array(graph.nodeCount)
  const order = shuffle(sequence(0, graph.nodeCount), random)
  const bounds = { limit: gap }
  for (let current = top - 1; current >= 0; current--) {
    const radius = netRadius({ unit }, current)
    for (let node = 0; node < graph.nodeCount; node++) {
      if (gap[node] < radius) continue
      parent[node] = nearest[node]
      parentDistance[node] = gap[node]
    }
    for (let next = 0; next < order.length; next++) {
      const point = order[next]
      if (gap[point] < radius) continue
      level[point] = current
      const { settled, count, distance } = search.run(point, bounds)
      for (let at = 0; at < count; at++) {
        gap[settled[at]] = distance[settled[at]]
        nearest[settled[at]] = point
      }
    }
  }
  return { unit, top, level, parent, parentDistance }
}

/** A node of the highest degree in each component. */
const hubs = (graph: Graph): number[] =>
  Array.from(components(graph), ({ start, end }) => {
    let hub = start
    for (let node = start; node < end; node++) if (degree(graph, node) > degree(graph, hub)) hub = node
    return hub
  })
