/** Talking to everybody over the BFS tree (Lemma 2.1). All nodes must call these together, with the edges idle. */
import { NONE } from "../../base/arrays.js"
import { type Inbox, type Kind, kind, MESSAGE, type Node, type Steps } from "../simulator/model.js"
import type { BfsTree } from "./bfs-tree.js"

const VALUE = kind("value", "length")
const END = kind("end")

/** The fields of one message. */
export type Item = ReadonlyArray<number>

/** Tells every node the largest of all nodes' values. All return together, twice the tree's height later. */
export function* largest(node: Node, { parent, children, height }: BfsTree, own: number): Steps<number> {
  const { inbox } = node
  const end = node.round + 2 * height
  let value = own
  for (let waiting = children.length; waiting > 0; ) {
    yield MESSAGE
    for (; inbox.next(); waiting--) value = Math.max(value, inbox.a)
  }
  if (parent !== NONE) {
    node.send(parent, VALUE, value)
    yield MESSAGE
    inbox.next()
    value = inbox.a
  }
  for (const child of children) node.send(child, VALUE, value)
  if (node.round < end) yield end
  return value
}

export function* anywhere(node: Node, tree: BfsTree, holds: boolean): Steps<boolean> {
  return (yield* largest(node, tree, Number(holds))) === 1
}

/**
 * Pipelines all nodes' items to the root, in O(items + height) rounds. It returns them there, and nothing elsewhere.
 * Nodes finish at different times, so `spread` must follow.
 */
export function* gather(
  node: Node,
  { parent, children }: BfsTree,
  kind: Kind,
  own: ReadonlyArray<Item>,
): Steps<Item[]> {
  const { inbox } = node
  const items = [...own]
  for (let waiting = children.length; waiting > 0 || (parent !== NONE && items.length > 0); ) {
    const item = parent === NONE ? undefined : items.pop()
    if (item) node.send(parent, kind, item[0], item[1], item[2], item[3])
    yield item ? node.round + 1 : MESSAGE
    while (inbox.next()) {
      if (inbox.kind === END) waiting--
      else items.push([inbox.a, inbox.b, inbox.c, inbox.d])
    }
  }
  if (parent !== NONE) node.send(parent, END)
  return items
}

/** Pipelines the root's items to every node, itself included, in order. All return together. */
export function* spread(
  node: Node,
  { parent, children, depth, height }: BfsTree,
  kind: Kind,
  items: ReadonlyArray<Item> = [],
  hear: (a: number, b: number, c: number, d: number) => void = () => {},
): Steps {
  const pass = ({ a, b, c, d }: Pick<Inbox, "a" | "b" | "c" | "d">): void => {
    for (const child of children) node.send(child, kind, a, b, c, d)
    hear(a, b, c, d)
  }
  if (parent === NONE) {
    for (const [a = 0, b = 0, c = 0, d = 0] of items) {
      pass({ a, b, c, d })
      if (height > 0) yield node.round + 1
    }
  } else {
    for (yield MESSAGE; node.inbox.next() && node.inbox.kind !== END; yield MESSAGE) pass(node.inbox)
  }
  for (const child of children) node.send(child, END)
  if (depth < height) yield node.round + height - depth
}
