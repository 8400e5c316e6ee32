/** A node's number and ports as the outside knows them: the inherited ones in a rebuild, and else the graph's own. */
import { NONE } from "../base/arrays.js"
import { components, degree, type Graph, portTo } from "./graph.js"
import { nameOf } from "./names.js"

export const numberOf = ({ lasting }: Graph, node: number): number => (lasting ? lasting.number[node] : node)

/** The node that has this number, or NONE. */
export function nodeNumbered({ lasting, nodeCount }: Graph, wanted: number): number {
  if (!lasting) return wanted < nodeCount ? wanted : NONE
  const { number, byNumber, nextNumber } = lasting
  // Only the numbers of nodes that have left are missing, so the place is close.
  let low = Math.max(0, wanted - (nextNumber - nodeCount))
  for (let high = Math.min(wanted, nodeCount - 1); low < high; ) {
    const middle = (low + high) >>> 1
    if (number[byNumber[middle]] < wanted) low = middle + 1
    else high = middle
  }
  return low < nodeCount && number[byNumber[low]] === wanted ? byNumber[low] : NONE
}

/** Vacant ones included. */
export const portCount = (graph: Graph, node: number): number =>
  graph.lasting ? graph.lasting.firstPort[node + 1] - graph.lasting.firstPort[node] : degree(graph, node)

/** NONE if the port is vacant. */
export const arcBehind = ({ lasting, firstArc }: Graph, node: number, port: number): number =>
  lasting ? lasting.arc[lasting.firstPort[node] + port] : firstArc[node] + port

/** The name behind each port, and "" behind a vacant one. */
export const neighborNames = (graph: Graph, node: number): string[] =>
  Array.from({ length: portCount(graph, node) }, (_, port) => {
    const arc = arcBehind(graph, node, port)
    return arc === NONE ? "" : nameOf(graph.names, graph.head[arc])
  })

const known = new WeakMap<Graph, Uint32Array>()

/** The port of each arc. */
export function portsOfArcs(graph: Graph): Uint32Array {
  const found = known.get(graph)
  if (found) return found
  const ports = new Uint32Array(graph.head.length)
  for (let node = 0; node < graph.nodeCount; node++) {
    for (let port = portCount(graph, node) - 1; port >= 0; port--) {
      const arc = arcBehind(graph, node, port)
      if (arc !== NONE) ports[arc] = port
    }
  }
  known.set(graph, ports)
  return ports
}

/** The arc from `tail` to `head`; NONE if there is none, or if `head` is NONE. */
export function arcTo(graph: Graph, tail: number, head: number): number {
  const port = portTo(graph, tail, head)
  return port < 0 ? NONE : graph.firstArc[tail] + port
}

/**
 * A node's *exits* are the ports that a route can take: neither vacant, nor leading out of its component. They count
 * from 0 in order of port. Exit e of node u is the arc `arc[first[u] + e]`, and `exitOf` is NONE for any other arc.
 */
export type Exits = { readonly first: Uint32Array; readonly arc: Uint32Array; readonly exitOf: Uint32Array }

export function exitsOf(graph: Graph): Exits {
  const { head } = graph
  const first = new Uint32Array(graph.nodeCount + 1)
  const arcs = new Uint32Array(head.length)
  const exitOf = new Uint32Array(head.length).fill(NONE)
  let count = 0
  for (const { start, end } of components(graph)) {
    for (let node = start; node < end; first[++node] = count) {
      for (let port = 0, ports = portCount(graph, node); port < ports; port++) {
        const arc = arcBehind(graph, node, port)
        if (arc === NONE || head[arc] < start || head[arc] >= end) continue
        exitOf[arc] = count - first[node]
        arcs[count++] = arc
      }
    }
  }
  return { first, arc: arcs, exitOf }
}
