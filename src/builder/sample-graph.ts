/** A small graph that resembles a large one: a ball from each large component, and a share of the small ones whole. */
import { Growable, NONE, type Range } from "../base/arrays.js"
import { reversePorts } from "../graph/adjacency.js"
import { components, degree, type Graph } from "../graph/graph.js"
import { reorderNames } from "../graph/name-sort.js"

const SMALLEST_BALL = 64

/** About `size` nodes. The ball in the component of `center` grows from it; the others grow from a hub. */
export function sampleGraph(graph: Graph, size: number, center = -1): Graph {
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
    growBall(graph, centered ? center : hubOf(graph, nodes), ball, position, chosen)
    componentStart.push(chosen.length)
  }
  // Keeping the nodes in their order keeps close nodes' numbers close, and each node's arcs sorted.
  const order = chosen.view().sort()
  order.forEach((node, at) => {
    position[node] = at
  })
  return { ...induced(graph, order, position), componentStart: Uint32Array.from(componentStart) }
}

function hubOf(graph: Graph, { start, end }: Range): number {
  let hub = start
  for (let node = start; node < end; node++) if (degree(graph, node) > degree(graph, hub)) hub = node
  return hub
}

/** Appends the `size` nodes fewest hops from `center` to `chosen`, and marks them in `position`. */
function growBall(
  { firstArc, head }: Graph,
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

function induced(graph: Graph, order: Uint32Array, position: Uint32Array): Graph {
  const firstArc = new Uint32Array(order.length + 1)
  const head = new Growable(Uint32Array)
  const weight = new Growable(Float64Array)
  order.forEach((node, at) => {
    for (let arc = graph.firstArc[node]; arc < graph.firstArc[node + 1]; arc++) {
      if (position[graph.head[arc]] === NONE) continue
      head.push(position[graph.head[arc]])
      weight.push(graph.weight[arc])
    }
    firstArc[at + 1] = head.length
  })
  const adjacency = { firstArc, head: head.view(), weight: weight.view() }
  const { bytes, start } = reorderNames(graph.names, order)
  const sorted = graph.names.sorted.map((node) => position[node]).filter((at) => at !== NONE)
  return {
    ...graph,
    ...adjacency,
    nodeCount: order.length,
    edgeCount: head.length / 2,
    reversePort: reversePorts(adjacency),
    names: { bytes: bytes.slice(0, start[order.length]), start, sorted },
    coordinates: new Float64Array(0),
  }
}
