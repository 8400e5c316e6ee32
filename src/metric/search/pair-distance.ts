/**
 * The exact distance of one pair after another: a search from each end, until they meet.
 *
 * Once those searches have cost a good part of what an elimination does, it makes one. From then on each end climbs to
 * the core, as in a contraction hierarchy, and lower bounds steer one search across it.
 */
import { Growable } from "../../base/arrays.js"
import { componentOf, type Graph } from "../../graph/graph.js"
import { allCore, eliminate, type Ranking } from "./elimination.js"
import { MinHeap } from "./heap.js"
import { type LowerBound, lowerBounds } from "./lower-bounds.js"

/** In nodes reached, as a multiple of all nodes. */
const PATIENCE = 1

class End {
  readonly distance: Float64Array
  readonly heap = new MinHeap()
  /** What its distance is raised by, to give a node's key in the heap. */
  ahead: (rank: number) => number = nothing
  private readonly reached = new Growable(Uint32Array)

  constructor(nodeCount: number) {
    this.distance = new Float64Array(nodeCount).fill(Infinity)
  }

  /** Returns how many nodes it had reached. */
  clear(): number {
    const { values, length } = this.reached
    for (let at = 0; at < length; at++) this.distance[values[at]] = Infinity
    this.reached.length = 0
    this.heap.clear()
    this.ahead = nothing
    return length
  }

  reach(rank: number, distance: number): void {
    if (this.distance[rank] === Infinity) this.reached.push(rank)
    this.distance[rank] = distance
    this.heap.push(distance + this.ahead(rank), rank)
  }
}

const nothing = (): number => 0

export class PairDistance {
  private ranking: Ranking
  private bound: LowerBound | undefined
  /** How many more nodes it will reach before it eliminates; Infinity once it has. */
  private patience: number
  private readonly ends: readonly [End, End]
  private best = Infinity

  constructor(private readonly graph: Graph) {
    this.ranking = allCore(graph)
    this.patience = PATIENCE * graph.nodeCount
    this.ends = [new End(graph.nodeCount), new End(graph.nodeCount)]
  }

  /** Infinity between components. */
  between(source: number, target: number): number {
    if (source === target) return 0
    if (componentOf(this.graph, source) !== componentOf(this.graph, target)) return Infinity
    if (this.patience < 0) this.prepare()
    const [forth, back] = this.ends
    const [start, goal] = [this.ranking.rankOf[source], this.ranking.rankOf[target]]
    this.best = Infinity
    forth.reach(start, 0)
    back.reach(goal, 0)
    const { bound } = this
    if (bound) {
      this.climb(1)
      const entries = this.climb(0)
      forth.ahead = (rank) => bound(rank, goal)
      for (const rank of entries) forth.reach(rank, forth.distance[rank])
      while (forth.heap.size > 0 && forth.heap.minKey < this.best) this.scan(0, forth.heap.minKey, forth.heap.pop())
    } else {
      while (forth.heap.size > 0 && back.heap.size > 0 && forth.heap.minKey + back.heap.minKey < this.best) {
        const side = forth.heap.size <= back.heap.size ? 0 : 1
        this.scan(side, this.ends[side].heap.minKey, this.ends[side].heap.pop())
      }
    }
    this.patience -= forth.clear() + back.clear()
    return this.best
  }

  /** A small world is left whole, and there the two searches meet at once. */
  private prepare(): void {
    this.patience = Infinity
    const elimination = eliminate(this.graph)
    if (!elimination.ranking) return
    this.ranking = elimination.ranking
    this.bound = lowerBounds(this.graph, elimination)
  }

  /** Scans all that an end reaches outside the core, and returns the core nodes that it reached. */
  private climb(side: number): number[] {
    const { heap, distance } = this.ends[side]
    const entries: number[] = []
    while (heap.size > 0) {
      const key = heap.minKey
      const rank = heap.pop()
      if (rank >= this.ranking.coreSize) this.scan(side, key, rank)
      else if (key === distance[rank]) entries.push(rank)
    }
    return entries
  }

  private scan(side: number, key: number, rank: number): void {
    const end = this.ends[side]
    const { distance } = end
    const here = distance[rank]
    if (key > here + end.ahead(rank)) return
    const { firstArc, head, weights } = this.ranking
    const weight = weights[side] ?? weights[0]
    const rest = this.ends[1 - side].distance
    for (let arc = firstArc[rank], last = firstArc[rank + 1]; arc < last; arc++) {
      const next = head[arc]
      const there = here + weight[arc]
      if (there >= distance[next] || there >= this.best) continue
      end.reach(next, there)
      if (there + rest[next] < this.best) this.best = there + rest[next]
    }
  }
}
