import type { Adjacency } from "./graph.js"

/** Fewer arcs than this stay in the processor's caches. */
const CACHED_ARCS = 2 ** 21
/** About this many places can be written in turn at the speed of one. */
const BLOCK_BITS = 8

/**
 * Puts arcs, given in any order of their tails, into adjacency arrays; those of one tail keep their order.
 * Writing each straight to its place would miss the caches every time, which is ten times slower. So the arcs of a
 * large graph go first to the block of tails that they belong to, and each block is then sorted within the caches.
 */
export class ArcSorter {
  private firstArc: Uint32Array = new Uint32Array(1)
  private head: Uint32Array = new Uint32Array(0)
  private weight: Float64Array = new Float64Array(0)
  private next: Uint32Array = new Uint32Array(0)
  /** A block has 2^shift tails. */
  private readonly shift: number
  /** The low bits of each arc's tail. */
  private readonly tails: Uint16Array

  constructor(nodeCount: number, mostArcs: number) {
    const shift = Math.ceil(Math.log2(nodeCount)) - BLOCK_BITS
    this.shift = mostArcs < CACHED_ARCS ? 0 : Math.max(0, Math.min(16, shift))
    this.tails = new Uint16Array(this.shift > 0 ? mostArcs : 0)
  }

  /** `into.firstArc` is final; the other two arrays are filled. */
  start(into: Adjacency): void {
    this.firstArc = into.firstArc
    this.head = into.head
    this.weight = into.weight
    // The system hands out fresh pages twice as fast when they are first touched in order.
    for (const array of [this.head, this.weight, this.tails]) array.fill(0, 0, this.firstArc.at(-1))
    this.next = this.shift === 0 ? into.firstArc.slice() : this.blockStarts()
  }

  add(tail: number, head: number, weight: number): void {
    const arc = this.next[tail >> this.shift]++
    this.head[arc] = head
    this.weight[arc] = weight
    if (this.shift > 0) this.tails[arc] = tail
  }

  finish(): Adjacency {
    const { firstArc, head, weight } = this
    if (this.shift > 0) this.sortBlocks()
    const arcs = firstArc[firstArc.length - 1]
    return { firstArc, head: head.subarray(0, arcs), weight: weight.subarray(0, arcs) }
  }

  private blockStarts(): Uint32Array {
    const nodeCount = this.firstArc.length - 1
    const length = (nodeCount >> this.shift) + 2
    return Uint32Array.from({ length }, (_, block) => this.firstArc[Math.min(block << this.shift, nodeCount)])
  }

  private sortBlocks(): void {
    const starts = this.blockStarts()
    const largest = starts.reduce((most, start, block) => Math.max(most, start - (starts[block - 1] ?? 0)), 0)
    const head = new Uint32Array(largest)
    const weight = new Float64Array(largest)
    for (let block = 0; block < starts.length - 1; block++) {
      const [from, to] = starts.subarray(block)
      head.set(this.head.subarray(from, to))
      weight.set(this.weight.subarray(from, to))
      const next = this.firstArc.slice(block << this.shift, (block + 1) << this.shift)
      this.distribute(this.tails.subarray(from, to), head, weight, next)
    }
  }

  private distribute(tails: Uint16Array, head: Uint32Array, weight: Float64Array, next: Uint32Array): void {
    const mask = (1 << this.shift) - 1
    for (let at = 0; at < tails.length; at++) {
      const arc = next[tails[at] & mask]++
      this.head[arc] = head[at]
      this.weight[arc] = weight[at]
    }
  }
}
