/**
 * Where packets look for a label. Both schemes with slack give each source a chain of *stops*. A stop is kept at a
 * node, its *point*, and names a search tree to consult and the stop to try next. Chains merge, and each ends at a stop
 * whose tree holds the whole component. A source's first stop is at the source, in a tree of that node alone.
 */
import { accumulate, Growable, NONE } from "../../base/arrays.js"

export type Itinerary = {
  /** By tree: it spans the `size` nodes within `height` of `root`. */
  readonly root: Uint32Array
  readonly height: Float64Array
  readonly size: Uint32Array
  /** By stop. `offset` is at least the distance from its point to its tree's root. */
  readonly point: Uint32Array
  readonly tree: Uint32Array
  readonly offset: Float64Array
  /** A stop with a lower number, or NONE; and at least the distance to that stop's point. */
  readonly next: Uint32Array
  readonly step: Float64Array
  /** By node: its first stop. */
  readonly first: Uint32Array
}

export type Ball = { readonly root: number; readonly height: number; readonly size: number }

/** The way on from a stop. */
export type Onward = { readonly next: number; readonly step: number }
export const LAST: Onward = { next: NONE, step: 0 }

export class ItineraryBuilder {
  private readonly root = new Growable(Uint32Array)
  private readonly height = new Growable(Float64Array)
  private readonly size = new Growable(Uint32Array)
  private readonly point = new Growable(Uint32Array)
  private readonly tree = new Growable(Uint32Array)
  private readonly offset = new Growable(Float64Array)
  private readonly next = new Growable(Uint32Array)
  private readonly step = new Growable(Float64Array)
  private readonly first: Uint32Array

  constructor(nodeCount: number) {
    this.first = new Uint32Array(nodeCount)
  }

  addTree({ root, height, size }: Ball): number {
    this.root.push(root)
    this.height.push(height)
    this.size.push(size)
    return this.root.length - 1
  }

  addStop(point: number, tree: number, offset: number, { next, step }: Onward): number {
    this.point.push(point)
    this.tree.push(tree)
    this.offset.push(offset)
    this.next.push(next)
    this.step.push(step)
    return this.point.length - 1
  }

  addSource(node: number, onward: Onward): number {
    this.first[node] = this.addStop(node, this.addTree({ root: node, height: 0, size: 1 }), 0, onward)
    return this.first[node]
  }

  finish(): Itinerary {
    return {
      root: this.root.view(),
      height: this.height.view(),
      size: this.size.view(),
      point: this.point.view(),
      tree: this.tree.view(),
      offset: this.offset.view(),
      next: this.next.view(),
      step: this.step.view(),
      first: this.first,
    }
  }
}

/** The stops at node u are `stop[start[u]]` up to `stop[start[u + 1]]`, its first stop first; `slot` counts within them. */
export type Slots = { readonly start: Uint32Array; readonly stop: Uint32Array; readonly slot: Uint32Array }

export function slotsOf({ point, first }: Itinerary): Slots {
  const start = new Uint32Array(first.length + 1)
  const slot = point.map((node, stop) => (stop === first[node] ? 0 : ++start[node + 1]))
  for (let node = 1; node <= first.length; node++) start[node]++
  accumulate(start)
  const stop = new Uint32Array(point.length)
  for (let each = 0; each < point.length; each++) stop[start[point[each]] + slot[each]] = each
  return { start, stop, slot }
}
