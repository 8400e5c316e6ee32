import type { Adjacency } from "./graph.js"
import { PREFETCHED, prefetchArcs } from "./prefetch.js"

interface Locality {
  /** The given node that becomes node u is `order[u]`. */
  readonly order: Uint32Array
  readonly componentStart: Uint32Array
}

/** Each patch is cut into patches of the next size. */
const PATCH_SIZES = [2048, 64, 8]

/**
 * Numbers nodes so that close ones get close numbers, the largest component first. A component is cut into round
 * patches by breadth-first growth, and those into smaller ones, so that a run of numbers of any length is a compact
 * area. That keeps searches in the cache, and makes a ball a few runs. Linear time.
 *
 * The given graph is numbered by name and its neighbours ascend, so the result depends on the graph alone. It
 * pauses between passes, so that a caller can stay responsive.
 */
export function* localityOrder(adjacency: Adjacency): Generator<void, Locality> {
  const nodeCount = adjacency.firstArc.length - 1
  const patches = new Patches(adjacency)
  const starts = patches.cut([0, nodeCount], nodeCount)
  let bounds = starts
  for (const size of PATCH_SIZES) {
    yield
    bounds = patches.cut(bounds, size)
    // An expander crumbles at the first cut: it has no areas, and more passes would only cost time.
    if (size === PATCH_SIZES[0] && bounds.length - starts.length > nodeCount / 8) break
  }
  return largestFirst(patches.order, starts)
}

class Patches {
  order: Uint32Array
  private spare: Uint32Array
  /** 1 while a node of the area being cut waits for its place. */
  private readonly waiting: Uint8Array
  /** Nodes on the rim of finished patches; the latest is the next seed, so that patches follow each other closely. */
  private readonly rim: Uint32Array
  private readonly onRim: Uint8Array
  private rimSize = 0

  constructor(private readonly adjacency: Adjacency) {
    const nodeCount = adjacency.firstArc.length - 1
    this.order = new Uint32Array(nodeCount).map((_, node) => node)
    this.spare = new Uint32Array(nodeCount)
    this.waiting = new Uint8Array(nodeCount)
    this.rim = new Uint32Array(nodeCount)
    this.onRim = new Uint8Array(nodeCount)
  }

  /** Cuts each area `order[bounds[i]..bounds[i + 1])` into connected patches of at most `size`, and returns their bounds. */
  cut(bounds: readonly number[], size: number): number[] {
    const { order, waiting, rim } = this
    const cuts = [0]
    this.onRim.fill(0)
    for (let area = 1; area < bounds.length; area++) {
      const end = bounds[area]
      let placed = bounds[area - 1]
      for (let at = placed; at < end; at++) waiting[order[at]] = 1
      for (let untried = placed; placed < end; ) {
        const seed = this.rimSize > 0 ? rim[--this.rimSize] : order[untried++]
        if (waiting[seed] === 0) continue
        placed = this.grow(seed, placed, Math.min(end, placed + size), end)
        cuts.push(placed)
      }
      this.rimSize = 0
    }
    ;[this.order, this.spare] = [this.spare, order]
    return cuts
  }

  /** Places a patch from `start` on, up to `limit` at most, and returns where it ends. */
  private grow(seed: number, start: number, limit: number, areaEnd: number): number {
    const { spare: placed, waiting, rim, onRim } = this
    const { firstArc, head } = this.adjacency
    let end = start
    placed[end++] = seed
    waiting[seed] = 0
    for (let at = start, fetched = start; at < end && end < areaEnd; at++) {
      if (at === fetched) {
        fetched = Math.min(end, at + PREFETCHED)
        prefetchArcs(firstArc, head, placed, at, fetched)
      }
      for (let arc = firstArc[placed[at]], last = firstArc[placed[at] + 1]; arc < last; arc++) {
        const next = head[arc]
        if (waiting[next] === 0) continue
        if (end < limit) {
          waiting[next] = 0
          placed[end++] = next
        } else if (onRim[next] === 0) {
          onRim[next] = 1
          rim[this.rimSize++] = next
        }
      }
    }
    return end
  }
}

function largestFirst(visits: Uint32Array, starts: readonly number[]): Locality {
  const size = (component: number): number => starts[component + 1] - starts[component]
  const bySize = Array.from({ length: starts.length - 1 }, (_, component) => component)
  bySize.sort((first, second) => size(second) - size(first))
  const order = new Uint32Array(visits.length)
  const componentStart = new Uint32Array(starts.length)
  bySize.forEach((component, place) => {
    order.set(visits.subarray(starts[component], starts[component + 1]), componentStart[place])
    componentStart[place + 1] = componentStart[place] + size(component)
  })
  return { order, componentStart }
}
