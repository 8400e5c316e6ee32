/**
 * A graph's arcs as searches take them: outward, inward, or paired into links. No route leaves its component, so none
 * of these has an arc that does. An undirected graph is all three as it stands, and nothing is copied.
 */
import { accumulate, Growable } from "../base/arrays.js"
import { reversePorts } from "./adjacency.js"
import { type Adjacency, components, type Graph } from "./graph.js"

/** Outward is from a search's sources, along the arcs. Inward is toward them, against the arcs. */
export type Direction = "outward" | "inward"

export const opposite = (direction: Direction): Direction => (direction === "outward" ? "inward" : "outward")

/** Each node's arcs, with neighbours ascending. `reversePort` is an arc's place in the list of the opposite direction. */
export type Arcs = Pick<Graph, "firstArc" | "head" | "weight" | "reversePort">

const known = new WeakMap<Graph, Record<Direction, Arcs>>()

/** An outward arc's place in its list is its port, so one that leaves the component stays there, as a loop. */
export function arcsOf(graph: Graph, direction: Direction): Arcs {
  if (!graph.directed) return graph
  const both = known.get(graph) ?? bothDirections(graph)
  known.set(graph, both)
  return both[direction]
}

function bothDirections(graph: Graph): Record<Direction, Arcs> {
  const { nodeCount, firstArc, weight } = graph
  const outward = { firstArc, head: graph.head.slice(), weight, reversePort: new Uint32Array(weight.length) }
  const { head } = outward
  const first = new Uint32Array(nodeCount + 1)
  for (const { start, end } of components(graph)) {
    for (let node = start; node < end; node++) {
      for (let arc = firstArc[node]; arc < firstArc[node + 1]; arc++) {
        if (head[arc] < start || head[arc] >= end) head[arc] = node
        else outward.reversePort[arc] = first[head[arc] + 1]++
      }
    }
  }
  const count = accumulate(first)[nodeCount]
  const [tail, reversePort] = [new Uint32Array(count), new Uint32Array(count)]
  const inward = { firstArc: first, head: tail, weight: new Float64Array(count), reversePort }
  for (let node = 0; node < nodeCount; node++) {
    for (let arc = firstArc[node]; arc < firstArc[node + 1]; arc++) {
      if (head[arc] === node) continue
      const at = first[head[arc]] + outward.reversePort[arc]
      tail[at] = node
      reversePort[at] = arc - firstArc[node]
      inward.weight[at] = weight[arc]
    }
  }
  return { outward, inward }
}

/** How many arcs lead from one component to another. */
export const crossingArcs = (graph: Graph): number => graph.head.length - arcsOf(graph, "inward").head.length

/** The graph for searches that do follow the arcs between components. It is the same one if there are none. */
export const asOneComponent = (graph: Graph): Graph =>
  crossingArcs(graph) === 0 ? graph : { ...graph, componentStart: Uint32Array.of(0, graph.nodeCount) }

/**
 * Every pair of neighbours, listed at both ends. `weight` is the cost of going to the head and `backWeight` that of
 * coming from it; Infinity where that way is closed. In an undirected graph they are one array.
 */
export type Links = Adjacency & { readonly backWeight: Float64Array }

export function linksOf(graph: Graph): Links {
  const [out, into] = [arcsOf(graph, "outward"), arcsOf(graph, "inward")]
  if (!graph.directed) return { firstArc: out.firstArc, head: out.head, weight: out.weight, backWeight: out.weight }
  const firstArc = new Uint32Array(graph.nodeCount + 1)
  const head = new Growable(Uint32Array, graph.head.length)
  const [weight, backWeight] = [0, 1].map(() => new Growable(Float64Array, graph.head.length))
  for (let node = 0, leaving = 0, coming = 0; node < graph.nodeCount; firstArc[++node] = head.length) {
    while (leaving < out.firstArc[node + 1] || coming < into.firstArc[node + 1]) {
      const to = leaving < out.firstArc[node + 1] ? out.head[leaving] : Infinity
      const from = coming < into.firstArc[node + 1] ? into.head[coming] : Infinity
      if (to === node) leaving++
      else {
        head.push(Math.min(to, from))
        weight.push(to <= from ? out.weight[leaving++] : Infinity)
        backWeight.push(from <= to ? into.weight[coming++] : Infinity)
      }
    }
  }
  return { firstArc, head: head.view(), weight: weight.view(), backWeight: backWeight.view() }
}

/** The same nodes and components, with each link two-way at its lighter weight: the graph's shape. */
export function asUndirected(graph: Graph): Graph {
  if (!graph.directed) return graph
  const { backWeight, ...links } = linksOf(graph)
  const weight = links.weight.map((forth, arc) => Math.min(forth, backWeight[arc]))
  const { directed: _, ...rest } = graph
  return { ...rest, ...links, weight, edgeCount: weight.length / 2, reversePort: reversePorts(links) }
}

/** The fields that make a graph with these arcs a directed one. */
export const directedBy = (arcs: Adjacency): Arcs & Pick<Graph, "directed" | "edgeCount"> => ({
  firstArc: arcs.firstArc,
  head: arcs.head,
  weight: arcs.weight,
  reversePort: new Uint32Array(0),
  edgeCount: arcs.head.length,
  directed: true,
})
