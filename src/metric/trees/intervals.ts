/**
 * Two kinds of tree routing in which a node keeps the interval of numbers below each child. Their codecs and
 * forwarding steps are in schemes/parts/trees/intervals.ts.
 *
 * - **Intervals** (Santoro and Khatib, 1985): every child is listed, and a label is `tree.number[at]`.
 * - **Short labels** (Cowen, 2001): a *hub*, a node with more than √n children, lists only the children that have a hub
 *   in their subtree. There are under √n hubs, so no record lists more than √n. A label adds the last hub's port.
 */
import { NONE } from "../../base/arrays.js"
import type { Tree } from "./tree.js"

/** A subtree is the `size` numbers from `number`. */
export type ChildInterval = { readonly number: number; readonly size: number; readonly port: number }

/** What a node keeps for one tree. Count it as one entry, and one more for each child. */
export type IntervalRecord = {
  /** The root is number 0. */
  readonly number: number
  readonly size: number
  /** 0 at the root. */
  readonly portUp: number
  /** In ascending order of number. */
  readonly children: ReadonlyArray<ChildInterval>
}

export type ShortLabel = {
  readonly number: number
  /** The port toward the node at the last hub above it; 0 if there is none. */
  readonly hubPort: number
}

/** Make one for a Tree. After each load of the tree, call `listAll` or `spareHubs`, then read records and labels. */
export class TreeIntervals {
  private readonly firstChild: Uint32Array
  private readonly nextSibling: Uint32Array
  private readonly hubPort: Uint32Array
  private readonly flags: Uint8Array

  constructor(readonly tree: Tree) {
    const { nodeCount } = tree.graph
    this.firstChild = new Uint32Array(nodeCount)
    this.nextSibling = new Uint32Array(nodeCount)
    this.hubPort = new Uint32Array(nodeCount)
    this.flags = new Uint8Array(nodeCount)
  }

  /** Prepares plain intervals. */
  listAll(): this {
    return this.spareHubs(Infinity)
  }

  /** Prepares short labels. A hub has more than `mostChildren`: by default, the root of its own tree's size. */
  spareHubs(mostChildren?: number): this {
    const { count, parent, heavy, portDown } = this.tree
    const { firstChild, nextSibling, hubPort, flags } = this
    this.markHubs(mostChildren)
    firstChild.fill(NONE, 0, count)
    const list = (child: number): void => {
      const above = parent[child]
      if (flags[above] & HUB && !(flags[child] & HOLDS_HUB)) return
      nextSibling[child] = firstChild[above]
      firstChild[above] = child
    }
    // Light children are numbered in order of index, after the heavy one.
    for (let at = count - 1; at >= 0; at--) {
      if (heavy[at] !== NONE) list(heavy[at])
      if (parent[at] !== NONE && heavy[parent[at]] !== at) list(at)
    }
    for (let at = 0; at < count; at++) {
      const above = parent[at]
      hubPort[at] = above === NONE ? 0 : flags[above] & HUB ? portDown[at] : hubPort[above]
    }
    return this
  }

  record(at: number): IntervalRecord {
    const { number, size, portUp, portDown } = this.tree
    const children: ChildInterval[] = []
    for (let child = this.firstChild[at]; child !== NONE; child = this.nextSibling[child]) {
      children.push({ number: number[child], size: size[child], port: portDown[child] })
    }
    return { number: number[at], size: size[at], portUp: portUp[at], children }
  }

  shortLabel(at: number): ShortLabel {
    return { number: this.tree.number[at], hubPort: this.hubPort[at] }
  }

  private markHubs(mostChildren: number | undefined): void {
    const { count, parent, size } = this.tree
    const { flags, firstChild: children, nextSibling: treeSize } = this
    for (let at = 0; at < count; at++) treeSize[at] = parent[at] === NONE ? size[at] : treeSize[parent[at]]
    flags.fill(0, 0, count)
    children.fill(0, 0, count)
    for (let at = count - 1; at >= 0; at--) {
      if (children[at] > (mostChildren ?? Math.sqrt(treeSize[at]))) flags[at] = HUB | HOLDS_HUB
      if (parent[at] === NONE) continue
      children[parent[at]]++
      flags[parent[at]] |= flags[at] & HOLDS_HUB
    }
  }
}

const HUB = 1
const HOLDS_HUB = 2
