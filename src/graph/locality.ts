import type { Adjacency } from "./adjacency.js"

export interface Locality {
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
 * The given graph is numbered by name and its neighbours ascend, so the result depends on the graph alone.
 */
export function localityOrder(adjacency: Adjacency): Locality {
  const nodeCount = adjacency.firstArc.length - 1
  const patches = new Patches(adjacency)
  const starts = patches.cut([0, nodeCount], nodeCount)
  PATCH_SIZES.reduce((bounds, size) => patches.cut(bounds, size), starts)
  return largestFirst(patches.order, starts)
}

class Patches {
  order: Uint32Array
  private spare: Uint32Array
  /** The mark of the area that a node waits in, or 0 once it has its place. */
  private readonly area: Uint32Array
  /** Nodes on the rim of finished patches; the latest is the next seed, so that patches follow each other closely. */
  private readonly rim: Uint32Array
  private readonly onRim: Uint8Array
  private rimSize = 0

  constructor(private readonly adjacency: Adjacency) {
    const nodeCount = adjacency.firstArc.length - 1
    this.order = new Uint32Array(nodeCount).map((_, node) => node)
    this.spare = new Uint32Array(nodeCount)
    this.area = new Uint32Array(nodeCount)
    this.rim = new Uint32Array(nodeCount)
    this.onRim = new Uint8Array(nodeCount)
  }

  /** Cuts each area `order[bounds[i]..bounds[i + 1])` into connected patches of at most `size`, and returns their bounds. */
  cut(bounds: readonly number[], size: number): number[] {
    const { order, area, rim } = this
    const cuts = [0]
    this.onRim.fill(0)
    for (let mark = 1; mark < bounds.length; mark++) {
      const end = bounds[mark]
      let placed = bounds[mark - 1]
      for (let at = placed; at < end; at++) area[order[at]] = mark
      for (let untried = placed; placed < end; ) {
        const seed = this.rimSize > 0 ? rim[--this.rimSize] : order[untried++]
        if (area[seed] !== mark) continue
        placed = this.grow(seed, placed, Math.min(end, placed + size))
        cuts.push(placed)
      }
      this.rimSize = 0
    }
    ;[this.order, this.spare] = [this.spare, order]
    return cuts
  }

  /** Places a patch from `start` on, up to `limit` at most, and returns where it ends. */
  private grow(seed: number, start: number, limit: number): number {
    const { spare: placed, area, rim, onRim } = this
    const { firstArc, head } = this.adjacency
    const mark = area[seed]
    let end = start
    placed[end++] = seed
    area[seed] = 0
    for (let at = start; at < end; at++) {
      for (let arc = firstArc[placed[at]], last = firstArc[placed[at] + 1]; arc < last; arc++) {
        const next = head[arc]
        if (area[next] !== mark) continue
        if (end < limit) {
          area[next] = 0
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
