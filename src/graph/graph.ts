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

/** A length in the units of the user's weights. */
export const toUserUnits = (graph: Graph, length: number): number =>
  Math.abs(graph.decimals) > 22
    ? Number(`${length}e${-graph.decimals}`)
    : graph.decimals >= 0
      ? length / 10 ** graph.decimals
      : length * 10 ** -graph.decimals

/** The nodes of the component of `node`. */
export const reachableFrom = (graph: Graph, node: number): Range => componentNodes(graph, componentOf(graph, node))
