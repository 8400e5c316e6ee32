/**
 * Bounded shortest paths (Lenzen and Patt-Shamir, Algorithm 1): Bellman–Ford in lockstep, in which a node passes on
 * only its `width` nearest sources. After t iterations its list is exact for paths of t hops.
 *
 * A node sends only the entries that changed, and also ends its list at the first marked source, since no caller
 * looks further. Between iterations the nodes poll for the longest queue, which shortens the next iteration and ends
 * the search once nothing changes. Where a poll takes longer than an iteration it is held less often, so the whole
 * takes O(hops × width + HD) rounds, as in the source.
 */
import { NONE } from "../../base/arrays.js"
import { type Inbox, kind, type Node, type Steps } from "../simulator/model.js"
import type { BfsTree } from "./bfs-tree.js"
import { largest } from "./broadcast.js"
import { type Work, workFor } from "./work.js"

const ENTRY = kind("entry: source, marked, distance", "count", "flag", "length")

export interface Source {
  /** Several nodes may act as one source. They must agree on whether it is marked. */
  readonly source: number
  readonly marked: boolean
  readonly distance: number
}

export interface Found extends Source {
  /** NONE where the path ends. Of equally good ports, the lowest. */
  readonly port: number
}

interface Bounds {
  /** What this node starts with, if it is a source. */
  readonly own: Source | undefined
  /** h, which may be Infinity, and Δ. */
  readonly hops: number
  readonly width: number
}

interface Paths {
  /** Nearest first; among equals the marked, then the lowest. */
  readonly list: ReadonlyArray<Found>
  /** The best way ever heard of to each source. Following these ports is no longer than it says (Corollary 4.5). */
  readonly ways: ReadonlyMap<number, Found>
  /** The lists had stopped changing everywhere, so they are exact for any number of hops. */
  readonly settled: boolean
}

/** All nodes return in the same round. */
export function* boundedPaths(node: Node, tree: BfsTree, { own, hops, width }: Bounds): Steps<Paths> {
  const lists = new Lists(node, width, own)
  const betweenPolls = Math.ceil((2 * tree.height + 1) / width)
  for (let iteration = 0; ; ) {
    let rounds = yield* largest(node, tree, lists.queue.length)
    if (rounds === 0 || iteration >= hops) return { list: lists.list, ways: lists.ways, settled: rounds === 0 }
    for (const end = Math.min(hops, iteration + betweenPolls); iteration < end; iteration++) {
      yield* workFor(node, lists, rounds)
      lists.endIteration()
      rounds = width
    }
  }
}

interface Entry {
  readonly source: number
  readonly marked: boolean
  distance: number
  port: number
  listed: boolean
  changed: boolean
}

const compare = (a: Source, b: Source): number =>
  a.distance - b.distance || Number(b.marked) - Number(a.marked) || a.source - b.source

class Lists implements Work {
  readonly list: Entry[] = []
  readonly ways = new Map<number, Entry>()
  /** What changed in the last iteration, as it stood at its end. */
  readonly queue: Found[] = []
  /** Once the list is full or has a marked source, nothing farther than this can enter it. */
  private horizon = Infinity
  private changed = false

  constructor(
    private readonly node: Node,
    private readonly width: number,
    own: Source | undefined,
  ) {
    if (own) this.offer(own.source, own.marked, own.distance, NONE)
    this.endIteration()
  }

  busy(): boolean {
    return this.queue.length > 0
  }

  send(): void {
    const { source, marked, distance, port } = this.queue.pop() as Found
    this.node.sendExcept(port, ENTRY, source, Number(marked), distance)
  }

  receive({ a: source, b: marked, c: distance, port }: Inbox): void {
    this.offer(source, marked === 1, distance + this.node.weight(port), port)
  }

  private offer(source: number, marked: boolean, distance: number, port: number): void {
    if (distance > this.horizon) return
    let entry = this.ways.get(source)
    if (!entry) {
      entry = { source, marked, distance, port, listed: false, changed: true }
      this.ways.set(source, entry)
    } else if (distance >= entry.distance) {
      if (distance === entry.distance && port < entry.port) entry.port = port
      return
    }
    entry.distance = distance
    entry.port = port
    if (!entry.listed) this.list.push(entry)
    entry.listed = entry.changed = this.changed = true
  }

  endIteration(): void {
    if (!this.changed) return
    this.changed = false
    const list = this.list.sort(compare)
    const last = list.findIndex(({ marked }, at) => marked || at + 1 === this.width)
    if (last >= 0) {
      this.horizon = list[last].distance
      for (const dropped of list.splice(last + 1)) dropped.listed = false
    }
    for (const entry of list) {
      const { source, marked, distance, port } = entry
      if (entry.changed) this.queue.push({ source, marked, distance, port })
      entry.changed = false
    }
  }
}
