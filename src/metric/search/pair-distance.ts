/**
 * The exact distance of one pair after another: a search from each end, until they meet.
 *
 * At first that is all. Once the searches have cost a good part of what an elimination does, it makes one, and from
 * then on each end climbs to the core and searches only there, as in a contraction hierarchy.
 */
import { Growable } from "../../base/arrays.js"
import { componentOf, type Graph } from "../../graph/graph.js"
import { allCore, eliminate, type Ranking } from "./elimination.js"
import { MinHeap } from "./heap.js"

/** In nodes settled, as a multiple of all nodes. */
const PATIENCE = 1.5

class End {
  readonly distance: Float64Array
  readonly heap = new MinHeap()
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
    return length
  }

  reach(rank: number, distance: number): void {
    if (this.distance[rank] === Infinity) this.reached.push(rank)
    this.distance[rank] = distance
    this.heap.push(distance, rank)
  }
}

export class PairDistance {
  private ranking: Ranking
  /** How many more nodes it will settle before it eliminates; Infinity once it has. */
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
    if (this.patience < 0) {
      this.ranking = eliminate(this.graph).ranking ?? this.ranking
      this.patience = Infinity
    }
    const [forth, back] = this.ends
    this.best = Infinity
    forth.reach(this.ranking.rankOf[source], 0)
    back.reach(this.ranking.rankOf[target], 0)
    this.climb(0)
    this.climb(1)
    while (forth.heap.size > 0 && back.heap.size > 0 && forth.heap.minKey + back.heap.minKey < this.best) {
      const side = forth.heap.size <= back.heap.size ? 0 : 1
      this.scan(side, this.ends[side].heap.minKey, this.ends[side].heap.pop())
    }
    this.patience -= forth.clear() + back.clear()
    return this.best
  }

  /** Scans all that an end reaches outside the core, and leaves the core nodes in its heap. */
  private climb(side: number): void {
    const { heap, distance } = this.ends[side]
    const entries: number[] = []
    while (heap.size > 0) {
      const key = heap.minKey
      const rank = heap.pop()
      if (rank >= this.ranking.coreSize) this.scan(side, key, rank)
      else if (key === distance[rank]) entries.push(rank)
    }
    for (const rank of entries) heap.push(distance[rank], rank)
  }

  private scan(side: number, here: number, rank: number): void {
    const end = this.ends[side]
    const { distance } = end
    if (here > distance[rank]) return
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
