/**
 * The primal-dual 2-approximation for Steiner forests (Agrawal, Klein and Ravi; Goemans and Williamson).
 *
 * Every tree that separates a group grows a moat around itself, all at one speed. When the moats from its two ends
 * have covered an edge, it joins the forest. Last, the edges that no group needs are dropped.
 */
import { MinHeap } from "../../metric/search/heap.js"
import type { SpannerEdge as Edge } from "../../schemes/lenzen-patt-shamir/skeleton-graph.js"
import { Demands, type TerminalCounts, type TerminalGroups } from "./demands.js"
import { neededEdges } from "./prune.js"

/** Times are halved again and again, so they can be rounded. An edge due this soon after its event is taken. */
const SLACK = 1 + 1e-12

interface Tree {
  readonly members: Member[]
  tally: TerminalCounts
  /** How far its moat had grown at time `since`. It grows while the tally is not empty. */
  grown: number
  since: number
}

interface Member {
  tree: Tree
  /** The moats around this node are this much wider than its tree's `grown`. */
  offset: number
  readonly edges: number[]
}

/** A forest of at most twice the least weight. A group that the edges don't connect stays apart. */
export function primalDual(edges: ReadonlyArray<Edge>, groups: TerminalGroups): Edge[] {
  return neededEdges(new Moats(edges, groups).grow(), groups)
}

const isGrowing = ({ tally }: Tree): boolean => tally.size > 0

class Moats {
  private now = 0
  private readonly demands: Demands
  private readonly ends: Array<readonly [Member, Member]>
  /** Edges by the earliest time at which they may be covered. An edge whose moats have stopped comes up too soon. */
  private readonly events = new MinHeap()

  constructor(
    private readonly edges: ReadonlyArray<Edge>,
    groups: TerminalGroups,
  ) {
    this.demands = new Demands(groups)
    const members = new Map<number, Member>()
    const endAt = (node: number, edge: number): Member => {
      const member = members.get(node) ?? this.alone(node)
      members.set(node, member)
      member.edges.push(edge)
      return member
    }
    this.ends = edges.map(({ from, to }, edge) => [endAt(from, edge), endAt(to, edge)])
  }

  grow(): Edge[] {
    const { events } = this
    const forest: Edge[] = []
    for (let edge = 0; edge < this.edges.length; edge++) this.schedule(edge)
    while (events.size > 0) {
      this.now = events.minKey
      const edge = events.pop()
      if (this.dueTime(edge) > this.now * SLACK) this.schedule(edge)
      else {
        forest.push(this.edges[edge])
        this.merge(this.ends[edge][0].tree, this.ends[edge][1].tree)
      }
    }
    return forest
  }

  private alone(node: number): Member {
    const tree: Tree = { members: [], tally: this.demands.tallyOf(node), grown: 0, since: 0 }
    tree.members.push({ tree, offset: 0, edges: [] })
    return tree.members[0]
  }

  private grownNow(tree: Tree): number {
    return tree.grown + (isGrowing(tree) ? this.now - tree.since : 0)
  }

  /** When the edge will be covered if no tree starts or stops growing; Infinity for never. */
  private dueTime(edge: number): number {
    const [one, other] = this.ends[edge]
    const speed = Number(isGrowing(one.tree)) + Number(isGrowing(other.tree))
    if (one.tree === other.tree || speed === 0) return Infinity
    const covered = one.offset + this.grownNow(one.tree) + other.offset + this.grownNow(other.tree)
    return this.now + Math.max(0, this.edges[edge].weight - covered) / speed
  }

  private schedule(edge: number): void {
    const due = this.dueTime(edge)
    if (due < Infinity) this.events.push(due, edge)
  }

  private merge(one: Tree, other: Tree): void {
    const [small, large] = one.members.length < other.members.length ? [one, other] : [other, one]
    const woken = [small, large].filter((tree) => !isGrowing(tree)).flatMap((tree) => tree.members)
    const grown = this.grownNow(large)
    const shift = this.grownNow(small) - grown
    for (const member of small.members) {
      member.tree = large
      member.offset += shift
      large.members.push(member)
    }
    large.grown = grown
    large.since = this.now
    large.tally = this.demands.merge(small.tally, large.tally)
    for (const member of woken) for (const edge of member.edges) this.schedule(edge)
  }
}
