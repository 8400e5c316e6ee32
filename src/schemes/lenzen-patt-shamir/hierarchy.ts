/** The nested sets S_0 ⊇ S_1 ⊇ …, each node's nearest member of each, and the searches that they confine. */
import type { Range } from "../../base/arrays.js"
import type { Graph } from "../../graph/graph.js"
import { Search } from "../../metric/search/dijkstra.js"
import { type Landmarks, landmarksOf } from "../../metric/search/landmarks.js"
import { clustersAfter, coinsOf, drawLevel, drawPriority, type Shape } from "./sampling.js"

/** The Voronoi cells of one level. */
export type Cells = {
  /** Y_v(i). */
  readonly center: Uint32Array
  readonly distance: Float64Array
  /** Toward the centre; NONE at the centre itself. */
  readonly port: Uint32Array
}

export type Hierarchy = {
  /** A node is in S_i if its level is at least i. Above the skeleton's level it leads a marked cluster. */
  readonly level: Uint8Array
  /** Those of level i are at i − 1. */
  readonly cells: ReadonlyArray<Cells>
  readonly skeleton: Landmarks
}

export interface Draw {
  readonly shape: Shape
  readonly key: number
}

/** Fills in a component's levels from the first draw, counting from `first`, that has a skeleton. Returns its number. */
export function drawComponent({ shape, key }: Draw, nodes: Range, first: number, level: Uint8Array): number {
  const size = nodes.end - nodes.start
  for (let draw = first; ; draw++) {
    const skeleton: Array<{ node: number; priority: number }> = []
    for (let node = nodes.start; node < nodes.end; node++) {
      const coins = coinsOf(key, node)
      level[node] = drawLevel(shape, size, coins, draw)
      if (level[node] === shape.levels) skeleton.push({ node, priority: drawPriority(size, coins, 0) })
    }
    if (skeleton.length === 0) continue
    skeleton.sort((a, b) => a.priority - b.priority || a.node - b.node)
    const ranked = skeleton.map(({ node }) => node)
    raiseLeaders(level, ranked, ranked.length, shape.k)
    return draw
  }
}

/** Adds a level for each phase in which a node's cluster is marked. `ranked` begins with those of the first phase. */
export function raiseLeaders(level: Uint8Array, ranked: ReadonlyArray<number>, skeletonSize: number, k: number): void {
  for (let phase = 1; phase < k; phase++) {
    for (const node of ranked.slice(0, clustersAfter(skeletonSize, k, phase))) level[node]++
  }
}

function nodesFromLevel(level: Uint8Array, lowest: number): number[] {
  const nodes: number[] = []
  for (let node = 0; node < level.length; node++) if (level[node] >= lowest) nodes.push(node)
  return nodes
}

/** One search a level. */
export function hierarchyOf(graph: Graph, shape: Shape, level: Uint8Array): Hierarchy {
  const search = new Search(graph)
  const cells = Array.from({ length: shape.levels + shape.k - 1 }, (_, below): Cells => {
    const { origin, distance, portToOrigin } = search.run(nodesFromLevel(level, below + 1))
    return { center: origin.slice(), distance: distance.slice(), port: portToOrigin.slice() }
  })
  return { level, cells, skeleton: landmarksOf(graph, nodesFromLevel(level, shape.levels)) }
}

/** Reaches the nodes that are strictly nearer to `source` than to any node of a higher level: those that list it. */
export function searchListeners(search: Search, { level, cells }: Hierarchy, source: number): Search {
  const above = cells.at(level[source])
  return search.run(source, above ? { limit: above.distance } : {})
}
