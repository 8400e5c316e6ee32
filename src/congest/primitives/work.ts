/** Message-driven work whose end no node can foresee, and how the nodes find out that it has come. */

import type { Inbox, Kind, Node, Steps } from "../simulator/model.js"
import type { BfsTree } from "./bfs-tree.js"
import { anywhere, type Item } from "./broadcast.js"

export interface Work {
  /** Whether the node has something to send. */
  busy(): boolean
  /** Sends one round's messages. */
  send(): void
  receive(message: Inbox): void
}

/** Works for exactly so many rounds, and leaves no message on its way. */
export function* workFor(node: Node, work: Work, rounds: number): Steps {
  const { inbox } = node
  for (const end = node.round + rounds; node.round < end; ) {
    if (work.busy()) work.send()
    yield work.busy() ? node.round + 1 : end
    while (inbox.next()) work.receive(inbox)
  }
}

/**
 * Works until no node is busy; all return together. Now and then the work stops for a poll over the tree. Spells of
 * work are longer than a poll and grow with the time spent, so polls and the idle end of the last spell cost little.
 */
export function* untilQuiet(node: Node, tree: BfsTree, work: Work): Steps {
  const start = node.round
  do yield* workFor(node, work, Math.max(4 * tree.height + 1, Math.ceil((node.round - start) / 16)))
  while (yield* anywhere(node, tree, work.busy()))
}

/** Work that queues its messages at each port, first in, first out. */
export class Outbox implements Work {
  private readonly queues = new Map<number, { messages: Array<[Kind, Item]>; next: number }>()

  constructor(
    private readonly node: Node,
    readonly receive: (message: Inbox) => void,
  ) {}

  add(port: number, kind: Kind, ...fields: number[]): void {
    const queue = this.queues.get(port)
    if (queue) queue.messages.push([kind, fields])
    else this.queues.set(port, { messages: [[kind, fields]], next: 0 })
  }

  busy(): boolean {
    return this.queues.size > 0
  }

  send(): void {
    for (const [port, queue] of this.queues) {
      const [kind, [a, b, c, d]] = queue.messages[queue.next++]
      this.node.send(port, kind, a, b, c, d)
      if (queue.next === queue.messages.length) this.queues.delete(port)
    }
  }
}
