/** A small graph that resembles a large one: a ball from each large component, and a share of the small ones whole. */

import { Growable, NONE, type Range } from "../base/arrays.js"
import { openArcs, reversePorts } from "../graph/adjacency.js"
import { directedBy, type Links, linksOf } from "../graph/directions.js"
import { type Adjacency, components, degree, type Graph } from "../graph/graph.js"
import { reorderNames } from "../graph/name-sort.js"
import { strongComponents } from "../graph/strong-components.js"

const SMALLEST_BALL = 64

/** About `size` nodes. The ball in the component of `center` grows from it; the others grow from a hub. */
export function sampleGraph(graph: Graph, size: number, center = -1): Graph {
  const links = linksOf(graph)
  const share = size / graph.nodeCount
  const position = new Uint32Array(graph.nodeCount).fill(NONE)
  const chosen = new Growable(Uint32Array, size)
  const componentStart = [0]
  let owed = 0
  for (const nodes of components(graph)) {
    const whole = nodes.end - nodes.start
    const ball = Math.max(Math.round(whole * share), Math.min(whole, SMALLEST_BALL))
    const centered = center >= nodes.start && center < nodes.end
    owed += whole * share
    if (owed < ball / 2 && chosen.length > 0 && !centered) continue
    owed -= ball
    growBall(links, centered ? center : hubOf(graph, nodes), ball, position, chosen)
    componentStart.push(chosen.length)
  }
  // Keeping the nodes in their order keeps close nodes' numbers close, and each node's arcs sorted.
  const order = chosen.view().sort()
  order.forEach((node, at) => {
    position[node] = at
  })
  return { ...induced(graph, links, order, position), componentStart: Uint32Array.from(componentStart) }
}

function hubOf(graph: Graph, { start, end }: Range): number {
  let hub = start
  for (let node = start; node < end; node++) if (degree(graph, node) > degree(graph, hub)) hub = node
  return hub
}

/** Appends the `size` nodes fewest hops from `center` to `chosen`, and marks them in `position`. */
function growBall(
  { firstArc, head }: Links,
  center: number,
  size: number,
  position: Uint32Array,
  chosen: Growable<Uint32Array>,
): void {
  const end = chosen.length + size
  position[center] = 0
  chosen.push(center)
  for (let next = chosen.length - 1; chosen.length < end; next++) {
    const node = chosen.values[next]
    for (let arc = firstArc[node]; arc < firstArc[node + 1] && chosen.length < end; arc++) {
      if (position[head[arc]] !== NONE) continue
      position[head[arc]] = 0
      chosen.push(head[arc])
    }
  }
}

function induced(graph: Graph, links: Links, order: Uint32Array, position: Uint32Array): Graph {
  const firstArc = new Uint32Array(order.length + 1)
  const kept = new Growable(Uint32Array)
  order.forEach((node, at) => {
    for (let arc = links.firstArc[node]; arc < links.firstArc[node + 1]; arc++) {
      if (position[links.head[arc]] !== NONE) kept.push(arc)
    }
    firstArc[at + 1] = kept.length
  })
  const head = kept.view().map((arc) => position[links.head[arc]])
  const [weight, backWeight] = [links.weight, links.backWeight].map((all) =>
    Float64Array.from(kept.view(), (arc) => all[arc]),
  )
  const adjacency = { firstArc, head, weight }
  const arcs = graph.directed
    ? directedBy(rejoined({ ...adjacency, backWeight }))
    : { ...adjacency, edgeCount: head.length / 2, reversePort: reversePorts(adjacency) }
  const { bytes, start } = reorderNames(graph.names, order)
  const sorted = graph.names.sorted.map((node) => position[node]).filter((at) => at !== NONE)
  return {
    ...graph,
    ...arcs,
    nodeCount: order.length,
    names: { bytes: bytes.slice(0, start[order.length]), start, sorted },
    coordinates: new Float64Array(0),
  }
}

/** The rim of a ball cuts round trips. Making the links between its pieces two-way leaves it one component again. */
function rejoined({ firstArc, head, weight, backWeight }: Links): Adjacency {
  const piece = strongComponents({ firstArc, head, weight })
  for (let node = 0; node < piece.length; node++) {
    for (let arc = firstArc[node]; arc < firstArc[node + 1]; arc++) {
      if (weight[arc] === Infinity && piece[node] !== piece[head[arc]]) weight[arc] = backWeight[arc]
    }
  }
  return openArcs({ firstArc, head, weight })
}
