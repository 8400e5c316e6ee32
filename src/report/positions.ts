/**
 * Where to draw each node: at the graph's own coordinates, or else by pivot MDS (Brandes and Pich, 2006), which finds
 * the plane that best keeps the distances to a few far-apart nodes. The page's forces then settle the detail.
 */

import type { Range } from "../base/arrays.js"
import { type Random, randomStream } from "../base/random.js"
import { GraphBuilder } from "../graph/builder.js"
import { components, type Graph } from "../graph/graph.js"
import { doublingDimension } from "../metric/dimension.js"
import { Search } from "../metric/search/dijkstra.js"
import type { Drawing } from "./data.js"

const PIVOTS = 40
const ITERATIONS = 40
const TURNS = 36
/** Up to this doubling dimension, a graph's distances nearly fit in a plane. */
const FLAT = 5.5
/** A component of n nodes gets a square whose side is √n times this. */
const SPACING = 40

export function drawingOf(graph: Graph): Drawing {
  if (!graph.directed) return drawEdges(graph)
  // Arcs between components must stay short too, so the drawing is that of the same links, two-way and numbered anew.
  const builder = new GraphBuilder()
  for (let node = 0; node < graph.nodeCount; node++) {
    builder.place(builder.names.addNumber(node), graph.coordinates[2 * node], graph.coordinates[2 * node + 1])
    for (let arc = graph.firstArc[node]; arc < graph.firstArc[node + 1]; arc++) {
      builder.addEdge(builder.names.addNumber(node), builder.names.addNumber(graph.head[arc]), graph.weight[arc])
    }
  }
  const twoWay = builder.finish({ format: "links", compression: null, encoding: null, weight: null }).graph
  const { positions, forces } = drawEdges(twoWay)
  // Its names are this graph's numbers, and sort as numbers do.
  return { graph, forces, positions: positions.map((_, at) => positions[2 * twoWay.names.sorted[at >> 1] + (at & 1)]) }
}

function drawEdges(graph: Graph): Drawing {
  const { coordinates } = graph
  const positions = new Float64Array(2 * graph.nodeCount)
  const everyNode = { start: 0, end: graph.nodeCount }
  if (coordinates.length > 0 && coordinates.every(Number.isFinite) && new Set(coordinates).size > 2) {
    // Maps have y upward, and canvases downward.
    const axes = [0, 1].map((axis) => coordinates.filter((_, at) => at % 2 === axis).map((at) => (axis ? -at : at)))
    place(positions, everyNode, axes, 0, 0)
    return { graph, positions, forces: "none" }
  }
  const search = new Search(graph)
  const random = randomStream("drawing")
  const rowWidth = 2 * side(everyNode)
  let [left, top, bottom] = [0, 0, 0]
  for (const nodes of components(graph)) {
    if (left + side(nodes) > rowWidth) [left, top] = [0, bottom]
    place(positions, nodes, flattest(mainAxes(pivotColumns(search, nodes), random)), left, top)
    left += side(nodes) + SPACING
    bottom = Math.max(bottom, top + side(nodes) + SPACING)
  }
  return { graph, positions, forces: doublingDimension(graph) <= FLAT ? "lengths" : "repulsion" }
}

const side = ({ start, end }: Range): number => SPACING * Math.sqrt(end - start)
const dot = (a: Float64Array, b: Float64Array): number => a.reduce((sum, value, at) => sum + value * b[at], 0)

/** Scales both axes alike to fit the nodes' square. */
function place(positions: Float64Array, nodes: Range, axes: Float64Array[], left: number, top: number): void {
  const least = axes.map((axis) => Math.min(...axis))
  const scale = side(nodes) / (Math.max(...axes.map((axis, at) => Math.max(...axis) - least[at])) || 1)
  for (let at = 0; at < nodes.end - nodes.start; at++) {
    positions[2 * (nodes.start + at)] = left + scale * (axes[0][at] - least[0])
    positions[2 * (nodes.start + at) + 1] = top + scale * (axes[1][at] - least[1])
  }
}

/** Turned so that it is least high, which fills a wide frame best. */
function flattest([x, y]: Float64Array[]): Float64Array[] {
  const along = (angle: number): Float64Array => x.map((_, at) => x[at] * Math.cos(angle) + y[at] * Math.sin(angle))
  const heights = Array.from({ length: TURNS }, (_, turn) => along((Math.PI * turn) / TURNS)).map(
    (axis) => Math.max(...axis) - Math.min(...axis),
  )
  const up = (Math.PI * heights.indexOf(Math.min(...heights))) / TURNS
  return [along(up - Math.PI / 2), along(up)]
}

/** For each pivot the squared distances to all nodes, centred by pivot and by node. Each is the farthest from the last. */
function pivotColumns(search: Search, { start, end }: Range): Float64Array[] {
  const gap = new Float64Array(end - start).fill(Infinity)
  const columns = Array.from({ length: Math.min(PIVOTS, end - start) }, () => {
    const squares = search
      .run(start + gap.indexOf(Math.max(...gap)))
      .distance.subarray(start, end)
      .map((d) => d * d)
    for (let at = 0; at < gap.length; at++) gap[at] = Math.min(gap[at], squares[at])
    const mean = squares.reduce((a, b) => a + b) / squares.length
    return squares.map((square) => square - mean)
  })
  const means = gap.map((_, at) => columns.reduce((sum, column) => sum + column[at], 0) / columns.length)
  return columns.map((column) => column.map((value, at) => value - means[at]))
}

/** The two leading singular vectors, by power iteration, each scaled by the root of its value. */
function mainAxes(columns: Float64Array[], random: Random): Float64Array[] {
  const products = columns.map((a) => Float64Array.from(columns, (b) => dot(a, b)))
  let first: Float64Array | undefined
  return [0, 1].map(() => {
    let weights = Float64Array.from(columns, random)
    for (let step = 0; step < ITERATIONS; step++) {
      const next = Float64Array.from(products, (row) => dot(row, weights))
      const along = first ? dot(next, first) : 0
      const across = next.map((value, at) => value - along * (first?.[at] ?? 0))
      const length = Math.sqrt(dot(across, across)) || 1
      weights = across.map((value) => value / length)
    }
    first ??= weights
    const axis = columns[0].map((_, at) => columns.reduce((sum, column, pivot) => sum + weights[pivot] * column[at], 0))
    const scale = dot(axis, axis) ** 0.25 || 1
    return axis.map((value) => value / scale)
  })
}
