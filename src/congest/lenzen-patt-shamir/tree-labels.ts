/** Heavy-path records and labels for a forest whose nodes know only their parents: sizes go up, then numbers down. */
import { NONE } from "../../base/arrays.js"
import type { Cell } from "../../schemes/lenzen-patt-shamir/write-table.js"
import type { BfsTree } from "../primitives/bfs-tree.js"
import { countChildren } from "../primitives/forest.js"
import { Outbox, untilQuiet } from "../primitives/work.js"
import { type Inbox, kind, type Node, type Steps } from "../simulator/model.js"

const SIZE = kind("subtree: size", "count")
const NUMBER = kind("number: number, light edges", "count", "count")
const LIGHT_PORT = kind("light edge: port", "count")

/** O(the forest's depth + log n + HD) rounds. All nodes return together. */
export function* treeLabels(node: Node, tree: BfsTree, parent: number): Steps<Cell["tree"]> {
  const labeller = new Labeller(node, parent, yield* countChildren(node, parent))
  yield* untilQuiet(node, tree, labeller.outbox)
  return labeller.result()
}

class Labeller {
  readonly outbox: Outbox
  /** Once all are known, the heavy child is first. */
  private readonly children: Array<{ port: number; size: number }> = []
  private size = 1
  private number = 0
  private lightDepth = 0
  private readonly lightPorts: number[] = []

  constructor(
    node: Node,
    private readonly parent: number,
    private readonly childCount: number,
  ) {
    this.outbox = new Outbox(node, (message) => this.hear(message))
    this.reportSize()
  }

  private hear({ kind, port, a, b }: Inbox): void {
    if (kind === NUMBER) this.numberChildren(a, b)
    else if (kind === LIGHT_PORT) {
      this.lightPorts.push(a)
      for (const child of this.children) this.outbox.add(child.port, LIGHT_PORT, a)
      this.endLabels()
    } else {
      this.children.push({ port, size: a })
      this.size += a
      this.reportSize()
    }
  }

  private reportSize(): void {
    if (this.children.length < this.childCount) return
    this.children.sort((a, b) => b.size - a.size || a.port - b.port)
    if (this.parent === NONE) this.numberChildren(0, 0)
    else this.outbox.add(this.parent, SIZE, this.size)
  }

  private numberChildren(number: number, lightDepth: number): void {
    this.number = number
    this.lightDepth = lightDepth
    let next = number + 1
    this.children.forEach(({ port, size }, at) => {
      this.outbox.add(port, NUMBER, next, at === 0 ? lightDepth : lightDepth + 1)
      next += size
    })
    this.endLabels()
  }

  /** A light child's label is this node's, and then the port to it. */
  private endLabels(): void {
    if (this.lightPorts.length < this.lightDepth) return
    for (const { port } of this.children.slice(1)) this.outbox.add(port, LIGHT_PORT, port)
  }

  result(): Cell["tree"] {
    const { number, size, lightDepth, lightPorts, parent } = this
    const { port: heavyPort, size: heavySize } = this.children[0] ?? { port: 0, size: 0 }
    return {
      record: { number, size, portUp: parent === NONE ? 0 : parent, heavyPort, heavySize, lightDepth },
      label: { number, lightPorts },
    }
  }
}
