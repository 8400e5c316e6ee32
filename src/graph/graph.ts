import { indexOfSorted, lowerBound, type Range } from "../base/arrays.js"
import type { Names } from "./names.js"

/**
 * A graph with positive integer weights, in adjacency arrays.
 *
 * A *node* is a number from 0 to `nodeCount - 1`. The numbering depends on the names, edges and weights alone, never
 * on the order of a file's lines; it keeps each component in one range and gives close nodes close numbers.
 * An undirected graph's edge is two *arcs*. A node's *ports* number the arcs that leave it from 0, in ascending order
 * of the neighbour. A *component* is nodes that all reach each other, so a directed graph may have arcs between two.
 */
export type Graph = {
  readonly nodeCount: number
  /** In a directed graph, the arcs. */
  readonly edgeCount: number
  /** Absent if the graph is undirected. Searches take a directed graph's arcs from directions.ts. */
  readonly directed?: true | undefined
  /** The arcs of node u are `firstArc[u]` up to `firstArc[u + 1]`. */
  readonly firstArc: Uint32Array
  /** The node that each arc leads to. */
  readonly head: Uint32Array
  /** Each arc's weight: a positive integer, small enough that any 8 path lengths add up exactly. */
  readonly weight: Float64Array
  /** For each arc, the port of the same edge at its head. Empty in a directed graph. */
  readonly reversePort: Uint32Array
  /** A weight is the user's number times 10^decimals. */
  readonly decimals: number
  /**
   * Only if some of the user's weights are 0. Each of those is 1 here, and every other a multiple of the grain. A path's
   * zero links add up to less than a grain, so they break ties and no more.
   */
  readonly grain?: number | undefined
  /** All weights are equal, so breadth-first search finds shortest paths. */
  readonly uniform: boolean
  /** Component c is the nodes `componentStart[c]` up to `componentStart[c + 1]`; the largest comes first. */
  readonly componentStart: Uint32Array
  readonly names: Names
  /** x and y of each node (NaN where unknown), or empty when the input has none. For pictures only. */
  readonly coordinates: Float64Array
  /** Only in a rebuild. Searches ignore it; what is stored or shown goes by it, through lasting.ts. */
  readonly lasting?: Identities | undefined
}

/** The numbers and ports that a graph has inherited from earlier versions of its network. */
export type Identities = {
  /** Each node's lasting number, and the nodes in order of it. */
  readonly number: Uint32Array
  readonly byNumber: Uint32Array
  /** The lowest number that no node ever had. */
  readonly nextNumber: number
  /** Lasting port p of node u is the arc `arc[firstPort[u] + p]`; NONE if it is vacant. */
  readonly firstPort: Uint32Array
  readonly arc: Uint32Array
}

/** The arcs alone, listed by tail. */
export type Adjacency = Pick<Graph, "firstArc" | "head" | "weight">

export const degree = (graph: Pick<Graph, "firstArc">, node: number): number =>
  graph.firstArc[node + 1] - graph.firstArc[node]

export function largestDegree(graph: Graph): number {
  let largest = 0
  for (let node = 0; node < graph.nodeCount; node++) largest = Math.max(largest, degree(graph, node))
  return largest
}

/** The neighbour behind a port. */
export const neighbor = (graph: Graph, node: number, port: number): number => graph.head[graph.firstArc[node] + port]

/** The port of `node` that leads to `other`, or -1 if they are not adjacent. */
export function portTo(graph: Graph, node: number, other: number): number {
  const arc = indexOfSorted(graph.head, other, graph.firstArc[node], graph.firstArc[node + 1])
  return arc < 0 ? -1 : arc - graph.firstArc[node]
}

/** Whether the arc from `tail` to `head` has no opposite. */
export const isOneWay = (graph: Graph, tail: number, head: number): boolean => portTo(graph, head, tail) < 0

export const componentCount = (graph: Graph): number => graph.componentStart.length - 1

export const componentOf = (graph: Graph, node: number): number => lowerBound(graph.componentStart, node + 1) - 1

export const componentNodes = (graph: Graph, component: number): Range => ({
  start: graph.componentStart[component],
  end: graph.componentStart[component + 1],
})

/** The nodes of every component, in order. */
export function* components(graph: Graph): Generator<Range> {
  for (let component = 0; component < componentCount(graph); component++) yield componentNodes(graph, component)
}

/** The length of a link, or of a few paths, without the units that stand for zero weights. */
export const ownLength = ({ grain }: Graph, length: number): number => (grain ? length - (length % grain) : length)

/** The same in the units of the user's weights. */
export function toUserUnits(graph: Graph, length: number): number {
  const { decimals } = graph
  const own = ownLength(graph, length)
  if (Math.abs(decimals) > 22) return Number(`${own}e${-decimals}`)
  return decimals >= 0 ? own / 10 ** decimals : own * 10 ** -decimals
}

/** A route's own length over the shortest. Between nodes at distance 0, a unit stands for that. */
export const stretchOf = (graph: Graph, own: number, shortest: number): number =>
  own === 0 ? 1 : own / (ownLength(graph, shortest) || shortest)

/** The nodes of the component of `node`. */
export const reachableFrom = (graph: Graph, node: number): Range => componentNodes(graph, componentOf(graph, node))
