/** Near sets: that of u is every other node v with d(u, v) < max(limit[u], limit[v]), its cluster and its bunch. */
import type { Graph } from "../graph/graph.js"
import type { ClusterFinder, ClusterVisitor } from "./clusters.js"

/** `limit` is as for clusters, so a near set holds the shortest paths to its members. Ports lie on such paths. */
export function nearSetFinder(graph: Graph, limit: Float64Array): ClusterFinder {
  const search = new NearSearch(graph, limit)
  return (centers, visit) => {
    for (const center of centers) search.list(center, search.spread(center), visit)
  }
}

/**
 * The sets are many and small, so a plain queue that sometimes corrects a distance beats a heap (Bellman–Ford), and a
 * bitmap beats sorting: close nodes have close numbers, so a set touches few words.
 */
class NearSearch {
  private readonly distance: Float64Array
  private readonly port: Uint32Array
  private readonly isQueued: Uint8Array
  /** A ring. */
  private readonly queue: Uint32Array
  private readonly bitmap: Int32Array
  private readonly touchedWords: Uint32Array
  private readonly members: Uint32Array
  private readonly ports: Uint32Array

  constructor(
    private readonly graph: Graph,
    private readonly limit: Float64Array,
  ) {
    const { nodeCount } = graph
    this.distance = new Float64Array(nodeCount).fill(Infinity)
    this.port = new Uint32Array(nodeCount)
    this.isQueued = new Uint8Array(nodeCount)
    this.queue = new Uint32Array(nodeCount + 1)
    this.bitmap = new Int32Array(Math.ceil(nodeCount / 32))
    this.touchedWords = new Uint32Array(this.bitmap.length)
    this.members = new Uint32Array(nodeCount)
    this.ports = new Uint32Array(nodeCount)
  }

  /** Marks the members in the bitmap, and returns how many words that touched. */
  spread(center: number): number {
    const { firstArc, head, weight } = this.graph
    const { limit, distance, port, isQueued, queue, bitmap, touchedWords } = this
    const reach = limit[center]
    let words = 0
    distance[center] = 0
    queue[0] = center
    // A landmark has no near set, so its edges, which may be very many, need no look.
    for (let front = 0, back = reach > 0 ? 1 : 0; front !== back; front = front + 1 < queue.length ? front + 1 : 0) {
      const node = queue[front]
      const here = distance[node]
      const first = firstArc[node]
      isQueued[node] = 0
      for (let arc = first, end = firstArc[node + 1]; arc < end; arc++) {
        const next = head[arc]
        const there = here + weight[arc]
        if (there >= distance[next] || (there >= reach && there >= limit[next])) continue
        distance[next] = there
        port[next] = node === center ? arc - first : port[node]
        if (isQueued[next]) continue
        if (bitmap[next >>> 5] === 0) touchedWords[words++] = next >>> 5
        bitmap[next >>> 5] |= 1 << next
        isQueued[next] = 1
        queue[back] = next
        back = back + 1 < queue.length ? back + 1 : 0
      }
    }
    distance[center] = Infinity
    return words
  }

  /** Shows the marked nodes in ascending order, and clears them. */
  list(center: number, words: number, visit: ClusterVisitor): void {
    const { distance, port, bitmap, touchedWords, members, ports } = this
    touchedWords.subarray(0, words).sort()
    let count = 0
    for (let at = 0; at < words; at++) {
      const word = touchedWords[at]
      for (let bits = bitmap[word]; bits !== 0; bits &= bits - 1) {
        const node = 32 * word + 31 - Math.clz32(bits & -bits)
        members[count] = node
        ports[count++] = port[node]
        distance[node] = Infinity
      }
      bitmap[word] = 0
    }
    visit(center, members, ports, count)
  }
}
