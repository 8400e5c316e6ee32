/**
 * The short-range lists hold ids, since they are older than the labels. So each member of a list announces its range,
 * and all who list it pass that on. It reaches them all: the next node on the way to a member lists it too.
 */
import { MinHeap } from "../../../metric/search/heap.js"
import type { LabelRange } from "../../../schemes/lenzen-patt-shamir/tight/router.js"
import type { BfsTree } from "../../primitives/bfs-tree.js"
import type { Found } from "../../primitives/bounded-paths.js"
import { untilQuiet, type Work } from "../../primitives/work.js"
import { type Inbox, kind, type Node, type Steps } from "../../simulator/model.js"

const RANGE = kind("range: owner, first label, size", "count", "count", "count")

type Owned = Omit<LabelRange, "port">

/** The ranges of the others in one list. A node sends each member once, so this takes no longer than the search did. */
export function* nearRanges(node: Node, tree: BfsTree, list: ReadonlyArray<Found>, own: Owned): Steps<LabelRange[]> {
  const relay = new Relay(node, list)
  relay.learn(node.id, own)
  yield* untilQuiet(node, tree, relay)
  return relay.ranges.filter((_, at) => list[at].source !== node.id)
}

class Relay implements Work {
  /** In the order of the list. */
  readonly ranges: LabelRange[] = []
  /** The place in the list of each member whose range has yet to come. */
  private readonly awaited: Map<number, number>
  /** Places. The nearest member goes first. */
  private readonly unsent = new MinHeap()

  constructor(
    private readonly node: Node,
    private readonly list: ReadonlyArray<Found>,
  ) {
    this.awaited = new Map(list.map(({ source }, at) => [source, at]))
  }

  learn(owner: number, { first, size }: Owned): void {
    const at = this.awaited.get(owner)
    if (at === undefined) return
    this.awaited.delete(owner)
    this.ranges[at] = { first, size, port: this.list[at].port }
    this.unsent.push(at, at)
  }

  busy(): boolean {
    return this.unsent.size > 0
  }

  send(): void {
    const at = this.unsent.pop()
    const { first, size, port } = this.ranges[at]
    this.node.sendExcept(port, RANGE, this.list[at].source, first, size)
  }

  receive({ a: owner, b: first, c: size }: Inbox): void {
    this.learn(owner, { first, size })
  }
}
