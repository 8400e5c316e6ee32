/**
 * Partitions in which few pairs of clusters are near each other: Peleg and Upfal's Lemmas 4.3 to 4.5, which are one
 * algorithm. A cluster starts as one cell and takes in all free cells within `reach` hops, for as long as that
 * multiplies its cells by at least j = ⌈cells^(1/layers)⌉. So it grows at most `layers` times, and when it stops, it is
 * near fewer than j later cells for each of its own.
 *
 * Lemma 4.5 has one node a cell, and Lemma 4.3 also a reach of 1. The graph of near cells is searched, never built.
 */
import { Growable, NONE, type Range, sequence } from "../../base/arrays.js"
import { degree, type Graph } from "../../graph/graph.js"
import { Search } from "../search/dijkstra.js"
import { type Cells, cellsWithin, membersOf } from "./cells.js"

export interface PartitionShape {
  /** The paper's m: clusters are neighbours if two of their residents are at most so many hops apart. */
  readonly reach: number
  /** The paper's r. */
  readonly layers: number
  /** The paper's h; 0 makes each node a cell. */
  readonly cellRadius: number
}

/** Every member of a cluster is within so many hops of the leader, by a path inside the cluster. */
export const radiusBound = ({ reach, layers, cellRadius }: PartitionShape): number =>
  (2 * layers + 1) * cellRadius + layers * reach

/**
 * Sees a finished cluster. `members` is its residents and the nodes that connect them, which reside elsewhere or have
 * no home yet. It is valid during the call.
 */
export type ClusterListener = (leader: number, members: Uint32Array) => void

/** Partitions one component at a time. The weights must be uniform. */
export class SparsePartitioner {
  /** The leader of each node's home cluster; NONE in a component that has not been partitioned. */
  readonly home: Uint32Array

  private readonly cells: Cells
  private readonly search: Search
  private readonly members = new Growable(Uint32Array)
  /** The leader of the last cluster that each node was a member of. */
  private readonly memberOf: Uint32Array
  /** For the leader of each cell, the last search that touched the cell. */
  private readonly touchedIn: Uint32Array
  private searches = 0

  constructor(
    private readonly graph: Graph,
    private readonly shape: PartitionShape,
  ) {
    this.cells = cellsWithin(graph, shape.cellRadius)
    this.search = new Search(graph)
    this.home = new Uint32Array(graph.nodeCount).fill(NONE)
    this.memberOf = new Uint32Array(graph.nodeCount).fill(NONE)
    this.touchedIn = new Uint32Array(graph.nodeCount)
  }

  /** Any order of leaders would do. Hubs go first, so that a cluster forms around a hub and not beside it. */
  partition({ start, end }: Range, onCluster: ClusterListener): void {
    const { graph, cells, home, members } = this
    const leaders = sequence(start, end)
      .filter((node) => cells.leader[node] === node)
      .sort((a, b) => degree(graph, b) - degree(graph, a) || a - b)
    const growth = growthFactor(leaders.length, this.shape.layers)
    for (const leader of leaders) {
      if (home[leader] !== NONE) continue
      this.grow(leader, growth)
      onCluster(leader, members.view())
    }
  }

  private grow(leader: number, growth: number): void {
    this.members.length = 0
    let layer = this.settle(leader, [leader])
    for (let size = 1; ; ) {
      const entrances = this.freeCellsNear(layer)
      if (entrances.length < (growth - 1) * size) return
      size += entrances.length
      layer = this.settle(leader, entrances)
      this.connect(leader, entrances)
    }
  }

  /** The nearest node of each free cell within reach. Cells near earlier layers are no longer free. */
  private freeCellsNear(layer: number[]): number[] {
    const { search, cells, home, touchedIn } = this
    const stamp = ++this.searches
    const { settled, count } = search.run(layer, { radius: this.shape.reach * this.graph.weight[0] })
    const entrances: number[] = []
    for (let at = 0; at < count; at++) {
      const node = settled[at]
      if (home[node] !== NONE || touchedIn[cells.leader[node]] === stamp) continue
      touchedIn[cells.leader[node]] = stamp
      entrances.push(node)
    }
    return entrances
  }

  /** Makes residents of the cells that hold these nodes, and returns them. */
  private settle(leader: number, entrances: number[]): number[] {
    const residents: number[] = []
    for (const entrance of entrances) {
      for (const node of membersOf(this.cells, this.cells.leader[entrance])) {
        this.home[node] = leader
        this.admit(leader, node)
        residents.push(node)
      }
    }
    return residents
  }

  /** Adds the whole way by which each cell was found: to be connected some other way would not bound the radius. */
  private connect(leader: number, entrances: number[]): void {
    const { search } = this
    const joined = new Set<number>()
    for (const entrance of entrances) {
      for (let node = entrance; node !== NONE && !joined.has(node); node = search.parent(node)) {
        joined.add(node)
        this.admit(leader, node)
      }
    }
  }

  private admit(leader: number, node: number): void {
    if (this.memberOf[node] !== leader) this.members.push(node)
    this.memberOf[node] = leader
  }
}

/** The paper's j: the least whole number from 2 whose power `layers` is at least `cells`. */
export function growthFactor(cells: number, layers: number): number {
  let growth = Math.max(2, Math.floor(cells ** (1 / layers)) - 1)
  while (growth ** layers < cells) growth++
  return growth
}
