/**
 * The ports of a net tree: each node's, toward the lowest ancestor of each label that reaches the node.
 *
 * The balls around a range of labels are searched side by side, those of like radius together. A walk of the tree, depth first,
 * then lays each ball over those of its ancestors. From afar a point is behind the same port as the one before it, so
 * reporting only the changes leaves out most of what the searches find.
 */
import { Growable, NONE, type Range } from "../../base/arrays.js"
import type { Graph } from "../../graph/graph.js"
import type { BallFinder } from "../search/balls.js"
import type { NetTree } from "./net-tree.js"

/** At `node`, the labels from this one on lie behind `port`. Toward its own label a node takes any. */
export type Turn = (node: number, label: number, port: number) => void

interface Point {
  readonly label: number
  readonly center: number
  readonly radius: number
  /** Where its ball is in `members` and `ports`. */
  start: number
  end: number
}

export class TurnFinder {
  private readonly members = new Growable(Uint32Array)
  /** While a point is open, the ports that its ball has replaced. */
  private readonly ports = new Growable(Uint32Array)
  /** Each node's port toward the lowest open point that reaches it, and the last that was reported. */
  private readonly port: Uint32Array
  private readonly reported: Uint32Array

  constructor(
    graph: Graph,
    private readonly tree: NetTree,
    private readonly findBalls: BallFinder,
  ) {
    this.port = new Uint32Array(graph.nodeCount).fill(NONE)
    this.reported = new Uint32Array(graph.nodeCount)
  }

  /** Reports the turns for a range of labels, in their order. */
  run({ start, end }: Range, turn: Turn): void {
    const open: Point[] = []
    for (const point of this.search(start, end)) {
      if (point.label === start) this.reported.set(this.port)
      const left = []
      while (open.length > 0 && this.tree.end[open[open.length - 1].label] <= point.label) left.push(this.leave(open))
      open.push(this.enter(point))
      if (point.label < start) continue
      for (const changed of [...left, point]) this.report(changed, point.label, turn)
    }
    while (open.length > 0) this.leave(open)
  }

  /** The points of the range with their balls, after those that are open at the label before it. */
  private search(start: number, end: number): Point[] {
    const { tree, members, ports } = this
    const labels: number[] = []
    for (let label = start - 1; label >= 0 && label !== NONE; label = tree.parent[label]) labels.unshift(label)
    for (let label = start; label < end; label++) labels.push(label)
    const points = labels.map((label) => ({
      label,
      center: tree.node[label],
      radius: tree.reach[label],
      start: 0,
      end: 0,
    }))
    const scale = ({ radius }: Point): number => Math.floor(Math.log2(Math.min(radius, Number.MAX_VALUE)))
    members.length = ports.length = 0
    this.findBalls(
      points.toSorted((a, b) => scale(b) - scale(a)),
      (point, found, toward) => {
        point.start = members.length
        members.append(found)
        ports.append(toward)
        point.end = members.length
      },
    )
    return points
  }

  /** Lays a point's ball over the nodes' ports, and keeps of it only the members whose port that changes. */
  private enter(point: Point): Point {
    const { port } = this
    const [members, ports] = [this.members.values, this.ports.values]
    let kept = point.start
    for (let at = kept, { end } = point; at < end; at++) {
      const node = members[at]
      const before = port[node]
      if (ports[at] === before) continue
      port[node] = ports[at]
      members[kept] = node
      ports[kept++] = before
    }
    point.end = kept
    return point
  }

  private leave(open: Point[]): Point {
    const point = open.pop() as Point
    const { port } = this
    const [members, ports] = [this.members.values, this.ports.values]
    for (let at = point.start; at < point.end; at++) port[members[at]] = ports[at]
    return point
  }

  private report({ start, end }: Point, label: number, turn: Turn): void {
    const { port, reported } = this
    const members = this.members.values
    for (let at = start; at < end; at++) {
      const node = members[at]
      if (port[node] === reported[node] || port[node] === NONE) continue
      reported[node] = port[node]
      turn(node, label, port[node])
    }
  }
}
