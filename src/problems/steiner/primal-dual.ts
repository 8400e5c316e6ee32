/**
 * The primal-dual 2-approximation for Steiner forests (Agrawal, Klein and Ravi; Goemans and Williamson).
 *
 * Every tree that separates a group grows a moat around itself, all at one speed. When the moats from its two ends
 * have covered an edge, it joins the forest. Last, the edges that no group needs are dropped.
 *
 * What is left of an edge is shared out between its two arcs, and looked at again when either has covered its share
 * (Cole, Hariharan, Lewenstein and Porat). A tree queues its arcs by the width of its own moat, so it stops and starts
 * at no cost. Nodes that no moat reaches are never looked at, and the rest cost about as much as in a search.
 */
import { indexOfSorted, NONE } from "../../base/arrays.js"
import type { Graph } from "../../graph/graph.js"
import { MinHeap } from "../../metric/search/heap.js"
import { type SpannerEdge as Edge, skeletonGraph } from "../../schemes/lenzen-patt-shamir/skeleton-graph.js"
import { Demands, type TerminalCounts, type TerminalGroups } from "./demands.js"
import { neededEdges } from "./prune.js"

/** Times are halved again and again, so they can be rounded. An edge with this share of the time left is covered. */
const ROUNDING = 2 ** -48

interface Tree {
  readonly id: number
  readonly members: number[]
  /** The arcs that leave it, by the width at which each has covered its share. */
  readonly arcs: MinHeap
  tally: TerminalCounts
  /** The width of its moat at time `since`. It grows while the tally is not empty. */
  width: number
  since: number
  /** When its first arc is due; Infinity for never. */
  due: number
}

const isGrowing = ({ tally }: Tree): boolean => tally.size > 0

export class Moats {
  private now = 0
  private readonly demands: Demands
  /** One for each terminal at the start. A tree that has joined a larger one is empty. */
  private readonly trees: Tree[] = []
  private readonly events = new MinHeap()
  /** By node: its tree, or NONE; and how much wider than that tree's moat are the moats around the node. */
  private readonly treeOf: Uint32Array
  private readonly offset: Float64Array
  /** By node: its arc toward the node from which a moat reached it; NONE at a terminal. */
  private readonly arcBack: Uint32Array
  /** By arc: its current key in its tree's queue. Other keys are out of date. */
  private readonly key: Float64Array
  /** The arcs that joined two trees. */
  private readonly bridges: number[] = []

  constructor(
    private readonly graph: Graph,
    private readonly groups: TerminalGroups,
  ) {
    this.demands = new Demands(groups)
    this.treeOf = new Uint32Array(graph.nodeCount).fill(NONE)
    this.offset = new Float64Array(graph.nodeCount)
    this.arcBack = new Uint32Array(graph.nodeCount).fill(NONE)
    this.key = new Float64Array(graph.head.length)
    for (const node of groups.keys()) {
      const [id, tally] = [this.trees.length, this.demands.tallyOf(node)]
      this.trees.push({ id, members: [], arcs: new MinHeap(), tally, width: 0, since: 0, due: Infinity })
      this.enter(this.trees[id], node)
      this.schedule(this.trees[id])
    }
  }

  /** Handles at most so many events. Returns whether any are left. */
  grow(steps: number): boolean {
    const { events } = this
    for (let step = 0; step < steps && events.size > 0; step++) {
      const time = events.minKey
      const tree = this.trees[events.pop()]
      if (time !== tree.due) continue
      this.now = time
      tree.due = Infinity
      const key = tree.arcs.minKey
      const arc = tree.arcs.pop()
      if (key === this.key[arc]) this.inspect(tree, arc)
      this.schedule(tree)
    }
    return events.size > 0
  }

  /** Once nothing grows: a forest of at most twice the least weight. A group that the graph doesn't connect stays apart. */
  forest(): Edge[] {
    const { graph, arcBack } = this
    const edges: Edge[] = []
    const take = (arc: number): void => {
      edges.push({ from: graph.head[this.opposite(arc)], to: graph.head[arc], weight: graph.weight[arc] })
    }
    const taken = new Uint8Array(graph.nodeCount)
    for (const bridge of this.bridges) {
      take(bridge)
      for (const end of [graph.head[bridge], graph.head[this.opposite(bridge)]]) {
        for (let node = end; arcBack[node] !== NONE && !taken[node]; node = graph.head[arcBack[node]]) {
          taken[node] = 1
          take(arcBack[node])
        }
      }
    }
    return neededEdges(edges, this.groups)
  }

  private opposite(arc: number): number {
    const { firstArc, head, reversePort } = this.graph
    return firstArc[head[arc]] + reversePort[arc]
  }

  private widthNow(tree: Tree): number {
    return tree.width + (isGrowing(tree) ? this.now - tree.since : 0)
  }

  private uncovered(arc: number): number {
    const { head, weight } = this.graph
    return weight[arc] - this.around(head[arc]) - this.around(head[this.opposite(arc)])
  }

  private around(node: number): number {
    return this.treeOf[node] === NONE ? 0 : this.offset[node] + this.widthNow(this.trees[this.treeOf[node]])
  }

  /** An arc of this tree has covered its share. */
  private inspect(tree: Tree, arc: number): void {
    const node = this.graph.head[arc]
    const other = this.treeOf[node]
    if (other === tree.id) return
    if (this.uncovered(arc) > this.now * ROUNDING) this.shareOut(tree, arc)
    else if (other === NONE) {
      this.arcBack[node] = this.opposite(arc)
      this.enter(tree, node)
    } else {
      this.bridges.push(arc)
      this.merge(tree, this.trees[other])
    }
  }

  private enter(tree: Tree, node: number): void {
    const { firstArc, head } = this.graph
    tree.members.push(node)
    this.treeOf[node] = tree.id
    this.offset[node] = -this.widthNow(tree)
    for (let arc = firstArc[node]; arc < firstArc[node + 1]; arc++) {
      if (this.treeOf[head[arc]] !== tree.id) this.shareOut(tree, arc)
    }
  }

  /** The arc leaves a growing tree. Its opposite gets half of what is left if that grows too, and otherwise nothing. */
  private shareOut(tree: Tree, arc: number): void {
    const left = Math.max(0, this.uncovered(arc))
    const id = this.treeOf[this.graph.head[arc]]
    const theirs = id !== NONE && isGrowing(this.trees[id]) ? left / 2 : 0
    this.queue(tree, arc, this.widthNow(tree) + left - theirs)
    if (id === NONE) return
    this.queue(this.trees[id], this.opposite(arc), this.widthNow(this.trees[id]) + theirs)
    this.schedule(this.trees[id])
  }

  private queue(tree: Tree, arc: number, key: number): void {
    this.key[arc] = key
    tree.arcs.push(key, arc)
  }

  private schedule(tree: Tree): void {
    const isDue = isGrowing(tree) && tree.arcs.size > 0
    const due = isDue ? Math.max(this.now, tree.since + (tree.arcs.minKey - tree.width)) : Infinity
    if (isDue && due !== tree.due) this.events.push(due, tree.id)
    tree.due = due
  }

  private merge(one: Tree, other: Tree): void {
    const [small, large] = one.members.length < other.members.length ? [one, other] : [other, one]
    const width = this.widthNow(large)
    const shift = this.widthNow(small) - width
    for (const node of small.members.splice(0)) {
      this.treeOf[node] = large.id
      this.offset[node] += shift
      large.members.push(node)
    }
    while (small.arcs.size > 0) {
      const key = small.arcs.minKey
      const arc = small.arcs.pop()
      if (key === this.key[arc] && this.treeOf[this.graph.head[arc]] !== large.id) this.queue(large, arc, key - shift)
    }
    large.width = width
    large.since = this.now
    large.tally = this.demands.merge(small.tally, large.tally)
    this.schedule(small)
    this.schedule(large)
  }
}

/** The same in one go, for a few edges that are no graph yet, such as a spanner's. */
export function primalDual(edges: ReadonlyArray<Edge>, groups: TerminalGroups): Edge[] {
  const nodes = Uint32Array.from(new Set([...groups.keys(), ...edges.flatMap(({ from, to }) => [from, to])])).sort()
  const renumbered = new Map(Array.from(groups, ([node, group]) => [indexOfSorted(nodes, node), group]))
  const moats = new Moats(skeletonGraph(nodes, edges), renumbered)
  moats.grow(Infinity)
  return moats.forest().map(({ from, to, weight }) => ({ from: nodes[from], to: nodes[to], weight }))
}
