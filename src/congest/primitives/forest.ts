/** Work in a forest whose nodes know only the ports to their parents. All nodes call these, and return, together. */
import { NONE } from "../../base/arrays.js"
import { kind, type Node, type Steps } from "../simulator/model.js"
import type { BfsTree } from "./bfs-tree.js"
import { Outbox, untilQuiet } from "./work.js"

const CHILD = kind("child")
const SUM = kind("subtree: sum", "count")

/** One round. A root's parent is NONE. */
export function* countChildren(node: Node, parent: number): Steps<number> {
  if (parent !== NONE) node.send(parent, CHILD)
  yield node.round + 1
  let count = 0
  while (node.inbox.next()) count++
  return count
}

export interface Sums {
  /** Of the node's whole subtree. */
  readonly total: number
  /** In order of port. */
  readonly children: ReadonlyArray<{ readonly port: number; readonly total: number }>
}

/** Adds up counts toward the roots, in O(the forest's depth + HD) rounds. No sum may exceed n. */
export function* subtreeSums(node: Node, tree: BfsTree, parent: number, own: number): Steps<Sums> {
  const childCount = yield* countChildren(node, parent)
  const children: Array<Sums["children"][number]> = []
  let total = own
  const report = (): void => {
    if (children.length === childCount && parent !== NONE) outbox.add(parent, SUM, total)
  }
  const outbox = new Outbox(node, ({ port, a: below }) => {
    children.push({ port, total: below })
    total += below
    report()
  })
  report()
  yield* untilQuiet(node, tree, outbox)
  return { total, children: children.sort((a, b) => a.port - b.port) }
}
