/** From a file's records, grouped by their lower ends, to a graph's arcs and its numbering. Both pause between passes. */
import {
  filterArcs,
  mergeParallel,
  mirror,
  openArcs,
  type Room,
  renumber,
  reversePorts,
  type Tallies,
} from "./adjacency.js"
import type { ArcSorter } from "./arc-sorter.js"
import { type Arcs, directedBy } from "./directions.js"
import type { Adjacency, Graph } from "./graph.js"
import { localityOrder } from "./locality.js"
import { invert } from "./name-sort.js"
import { strongComponents } from "./strong-components.js"
import { type Scale, scaleWeights } from "./weights.js"

/** The graph's arcs, and the numbering: the node of rank `order[u]` by name is u, and `position` is the inverse. */
type Arranged = Pick<Graph, "directed" | "edgeCount" | "componentStart"> &
  Arcs & { readonly order: Uint32Array; readonly position: Uint32Array; readonly scale: Scale }

export function* arrangeEdges(
  listed: Adjacency,
  room: Room,
  sorter: ArcSorter,
  tallies: Tallies,
  nameOfRank: (rank: number) => string,
): Generator<void, Arranged> {
  yield
  const higher = mergeParallel(listed, tallies)
  const scale = scaleWeights(higher, (low, high) => `the link ${nameOfRank(low)}–${nameOfRank(high)}`)
  yield
  const byName = mirror(higher, room, sorter)
  yield
  const { order, componentStart } = yield* localityOrder(byName)
  const position = invert(order)
  yield
  const arcs = renumber(byName, order, position, sorter)
  yield
  const reversePort = reversePorts(arcs, byName.head)
  return { ...arcs, reversePort, edgeCount: arcs.head.length / 2, componentStart, order, position, scale }
}

/** Until the end each link has both its arcs, a closed one at an infinite weight, so the steps for edges serve. */
export function* arrangeArcs(
  listed: Adjacency,
  room: Room,
  sorter: ArcSorter,
  tallies: Tallies,
  nameOfRank: (rank: number) => string,
): Generator<void, Arranged> {
  yield
  const upWeight = new Float64Array(listed.head.length)
  // The weights are those of the reversed graph, which has the same components. Renumbering turns them round.
  const byName = mirror(mergeParallel(listed, tallies, upWeight), room, sorter, upWeight)
  yield
  const component = strongComponents(byName)
  const within = filterArcs(byName, (arc, tail) => component[tail] === component[byName.head[arc]])
  yield
  const { order, componentStart } = yield* localityOrder(within)
  const position = invert(order)
  yield
  const arcs = openArcs(renumber(byName, order, position, sorter))
  const scale = scaleWeights(arcs, (tail, head) => `the arc ${nameOfRank(order[tail])}→${nameOfRank(order[head])}`)
  return { ...directedBy(arcs), componentStart, order, position, scale }
}
