/**
 * Hands out the blocks of a distributed dictionary so that every vicinity holds every block (Arias, Cowen, Laing,
 * Rajaraman and Taka, Lemma 2.5).
 *
 * The source draws O(log n) blocks for each node. Here the nodes are dealt one each, in turn: close nodes have close
 * numbers, so few vicinities lack any. A block that one lacks goes to its member with the fewest. A leaf sends all
 * packets to its neighbour, so its own vicinity needs no blocks, and it is dealt none. Cost: one search a vicinity.
 */
import { accumulate, Growable, NONE, type Range } from "../../base/arrays.js"
import { components, degree, type Graph } from "../../graph/graph.js"
import { Vicinity } from "../search/vicinity.js"

/** Node u holds the blocks `block[first[u]..first[u + 1])`, which are numbered from 0 in each component. */
export type BlockAssignment = { readonly first: Uint32Array; readonly block: Uint32Array }

/** For a component of so many nodes. With three members to a block, few vicinities need a repair. */
export const vicinitySize = (size: number): number => Math.ceil(1.5 * Math.sqrt(size))
export const blockCount = (size: number): number => Math.ceil(Math.sqrt(size) / 2)

/** Each node's blocks as a linked list, while they grow. */
class Holdings {
  readonly load: Uint32Array
  private readonly latest: Uint32Array
  private readonly earlier = new Growable(Uint32Array)
  private readonly block = new Growable(Uint32Array)

  constructor(nodeCount: number) {
    this.load = new Uint32Array(nodeCount)
    this.latest = new Uint32Array(nodeCount).fill(NONE)
  }

  add(node: number, block: number): void {
    this.earlier.push(this.latest[node])
    this.latest[node] = this.block.length
    this.block.push(block)
    this.load[node]++
  }

  mark(node: number, isHeld: Uint8Array): void {
    for (let at = this.latest[node]; at !== NONE; at = this.earlier.values[at]) isHeld[this.block.values[at]] = 1
  }

  finish(): BlockAssignment {
    const first = new Uint32Array(this.load.length + 1)
    first.set(this.load, 1)
    accumulate(first)
    const block = new Uint32Array(this.block.length)
    this.latest.forEach((latest, node) => {
      let slot = first[node + 1]
      for (let at = latest; at !== NONE; at = this.earlier.values[at]) block[--slot] = this.block.values[at]
    })
    return { first, block }
  }
}

export function assignBlocks(graph: Graph): BlockAssignment {
  const holdings = new Holdings(graph.nodeCount)
  const vicinity = new Vicinity(graph)
  for (const nodes of components(graph)) {
    const size = nodes.end - nodes.start
    const isHeld = new Uint8Array(blockCount(size))
    const inner = innerNodes(graph, nodes)
    for (let at = 0; at < inner.length; at++) holdings.add(inner[at], at % isHeld.length)
    for (const node of inner) fillGaps(holdings, vicinity.run(node, vicinitySize(size)).nodes(), isHeld)
  }
  return holdings.finish()
}

/** All but the leaves. Of two nodes alone, neither can rely on the other. */
function innerNodes(graph: Graph, { start, end }: Range): number[] {
  const inner: number[] = []
  for (let node = start; node < end; node++) if (degree(graph, node) > 1 || end - start <= 2) inner.push(node)
  return inner
}

function fillGaps(holdings: Holdings, members: Uint32Array, isHeld: Uint8Array): void {
  const { load } = holdings
  isHeld.fill(0)
  for (let at = 0; at < members.length; at++) holdings.mark(members[at], isHeld)
  for (let block = isHeld.indexOf(0); block >= 0; block = isHeld.indexOf(0, block + 1)) {
    let lightest = members[0]
    for (let at = 1; at < members.length && load[lightest] > 0; at++) {
      if (load[members[at]] < load[lightest]) lightest = members[at]
    }
    holdings.add(lightest, block)
  }
}

/** Each block's first holder among the members of a whole vicinity, nearest first, in a component of `size` nodes. */
export function nearestHolders({ first, block }: BlockAssignment, members: Uint32Array, size: number): Uint32Array {
  const holder = new Uint32Array(blockCount(size)).fill(NONE)
  for (let at = 0, missing = holder.length; missing > 0 && at < members.length; at++) {
    for (let slot = first[members[at]]; slot < first[members[at] + 1]; slot++) {
      if (holder[block[slot]] !== NONE) continue
      holder[block[slot]] = members[at]
      missing--
    }
  }
  return holder
}
