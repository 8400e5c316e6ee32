/**
 * Sparse covers (Awerbuch and Peleg, "Sparse partitions", 1990): clusters such that the ball of radius r around each
 * of m centres lies in one. A cluster is within (2k−1)·r of its root by paths inside it, and no node lies in more than
 * 2k·m^(1/k) clusters.
 *
 * A *kernel* is a set of centres, and its cluster the union of their balls. It takes in all centres within 2r for as
 * long as that multiplies its size by more than m^(1/k), so k−1 times at most. The centres that it then leaves out wait
 * for the next phase, which keeps the clusters of one phase apart. No ball is stored: each step is one search.
 */
import type { Search } from "../search/dijkstra.js"

export interface Cluster {
  readonly root: number
  readonly members: Uint32Array
  /** The centres whose *home* this is: it holds their balls. */
  readonly kernel: Uint32Array
}

const [COVERED, WAITING, FREE] = [0, 1, 2]

/** Make one and use it many times: a cover costs time only for the nodes near its centres. */
export class SparseCovers {
  private readonly state: Uint8Array

  /** The caller may use the search between clusters. */
  constructor(
    private readonly search: Search,
    private readonly k: number,
  ) {
    this.state = new Uint8Array(search.graph.nodeCount)
  }

  /** Earlier centres are the first to become roots. */
  *cover(centers: Uint32Array, radius: number): Generator<Cluster> {
    const { state } = this
    for (let left = centers; left.length > 0; left = left.filter((center) => state[center] === WAITING)) {
      for (const center of left) state[center] = FREE
      const growth = left.length ** (1 / this.k)
      for (const root of left) if (state[root] === FREE) yield this.grow(root, radius, growth)
    }
  }

  private grow(root: number, radius: number, growth: number): Cluster {
    const { search, state } = this
    let kernel = Uint32Array.of(root)
    for (let steps = 0; ; steps++) {
      const reached = search.run(kernel, { radius: 2 * radius }).nodes()
      const near = reached.filter((node) => state[node] === FREE)
      // The count of steps matters only if `growth` was rounded down.
      if (near.length > growth * kernel.length && steps < this.k - 1) {
        kernel = near
        continue
      }
      for (const center of near) state[center] = WAITING
      for (const center of kernel) state[center] = COVERED
      return { root, kernel, members: reached.filter((node) => search.distance[node] <= radius) }
    }
  }
}
