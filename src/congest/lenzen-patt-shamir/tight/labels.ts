/** The labels 1…n (§5.4, steps 1 to 5): counts go up through the levels' cells, then labels come down. */
import { NONE } from "../../../base/arrays.js"
import type { LabelRange } from "../../../schemes/lenzen-patt-shamir/tight/router.js"
import { skeletonRanges } from "../../../schemes/lenzen-patt-shamir/tight/write-table.js"
import type { BfsTree } from "../../primitives/bfs-tree.js"
import { gather, spread } from "../../primitives/broadcast.js"
import { type Sums, subtreeSums } from "../../primitives/forest.js"
import { Outbox, untilQuiet } from "../../primitives/work.js"
import { kind, type Node, type Steps } from "../../simulator/model.js"

const COUNT = kind("skeleton node: id, labels", "count", "count")
const FIRST = kind("subtree: first label", "count")

interface Labelled {
  readonly label: number
  /** At i, from 0: the size of the node's range of level i, or 0 if it has none. */
  readonly owned: ReadonlyArray<number>
  /** At i: the ranges below its children in the tree of level i + 1. */
  readonly subtrees: ReadonlyArray<ReadonlyArray<LabelRange>>
  /** The skeleton's ranges, as tables store them. */
  readonly skeleton: Uint8Array
}

/** `parents` has the port toward Y_v(i) at i − 1. O(the cells' depths + the skeleton's size + L·HD) rounds. */
export function* tightLabels(node: Node, tree: BfsTree, parents: ReadonlyArray<number>): Steps<Labelled> {
  node.phase("label counts")
  const owned = [1]
  const sums: Sums[] = []
  for (const [below, parent] of parents.entries()) {
    sums.push(yield* subtreeSums(node, tree, parent, owned[below]))
    owned.push(parent === NONE ? sums[below].total : 0)
  }

  node.phase("labels")
  const top = yield* labelSkeleton(node, tree, owned[parents.length])
  let { label } = top
  const subtrees: LabelRange[][] = []
  for (let below = parents.length - 1; below >= 0; below--) {
    const share = yield* shareOut(node, tree, parents[below] === NONE ? label : NONE, owned[below], sums[below])
    if (owned[below] > 0) label = share.first
    subtrees.unshift(share.ranges)
  }
  return { label, owned, subtrees, skeleton: top.skeleton }
}

/** Every node hears each skeleton node's count, in order of id. Only skeleton nodes get a label from that. */
function* labelSkeleton(node: Node, tree: BfsTree, count: number): Steps<Pick<Labelled, "label" | "skeleton">> {
  const all = yield* gather(node, tree, COUNT, count > 0 ? [[node.id, count]] : [])
  all.sort((a, b) => a[0] - b[0])
  const labels: number[] = []
  let label = NONE
  let free = tree.nodes.start + 1
  yield* spread(node, tree, COUNT, all, (id, size) => {
    if (id === node.id) label = free
    labels.push(free)
    free += size
  })
  return { label, skeleton: skeletonRanges(labels) }
}

/** Of its subtree's labels a node keeps the first `own`, and deals the rest to its children. Only roots know `first`. */
function* shareOut(
  node: Node,
  tree: BfsTree,
  first: number,
  own: number,
  { children }: Sums,
): Steps<{ first: number; ranges: LabelRange[] }> {
  const share = { first, ranges: [] as LabelRange[] }
  const deal = (from: number): void => {
    share.first = from
    let free = from + own
    for (const { port, total: size } of children) {
      if (size === 0) continue
      share.ranges.push({ first: free, size, port })
      outbox.add(port, FIRST, free)
      free += size
    }
  }
  const outbox = new Outbox(node, ({ a }) => deal(a))
  if (first !== NONE) deal(first)
  yield* untilQuiet(node, tree, outbox)
  return share
}
