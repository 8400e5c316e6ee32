/**
 * Path reversal (Lemma 4.16). A bounded search leaves ports that lead toward each cluster, but none that lead back. So
 * a token walks each chosen path and leaves pointers behind it. The path is cut at every skeleton node on it: each
 * piece is an edge of the spanner, and a second token walks it the other way.
 */
import { NONE } from "../../base/arrays.js"
import type { SpannerEdge } from "../../schemes/lenzen-patt-shamir/skeleton-graph.js"
import type { Way } from "../../schemes/lenzen-patt-shamir/write-table.js"
import type { BfsTree } from "../primitives/bfs-tree.js"
import type { Found } from "../primitives/bounded-paths.js"
import { Outbox, untilQuiet } from "../primitives/work.js"
import { type Inbox, kind, type Node, type Steps } from "../simulator/model.js"

const OUT = kind("out: cluster, last skeleton node, distance", "count", "count", "length")
const BACK = kind("back: target, origin, distance", "count", "count", "length")

export class PathReversal {
  /** The best way to each skeleton node whose paths pass here. */
  readonly pointers = new Map<number, Way>()
  /** The skeleton nodes whose tokens ended a piece here. */
  private readonly partners = new Set<number>()

  constructor(
    private readonly node: Node,
    private readonly tree: BfsTree,
    private readonly inSkeleton: boolean,
  ) {}

  /** Walks from each skeleton node to the clusters that it has chosen. */
  *walkOut(ways: ReadonlyMap<number, Found>, chosen: Iterable<number>): Steps {
    const { node } = this
    const portTo = (cluster: number): number => (ways.get(cluster) as Found).port
    const walked = new Set<number>()
    const begin = (cluster: number): void => {
      if (!walked.has(cluster) && portTo(cluster) !== NONE) outbox.add(portTo(cluster), OUT, cluster, node.id, 0)
      walked.add(cluster)
    }
    const outbox = new Outbox(node, (token) => {
      const { a: cluster, b: last } = token
      const distance = this.pointBack(token)
      if (!this.inSkeleton) return outbox.add(portTo(cluster), OUT, cluster, last, distance)
      this.partners.add(last)
      begin(cluster)
    })
    for (const cluster of chosen) begin(cluster)
    yield* untilQuiet(node, this.tree, outbox)
  }

  /** Walks every piece back. Returns the edges that begin here: both ends now have a pointer that is no longer. */
  *walkBack(): Steps<SpannerEdge[]> {
    const { node } = this
    const wayTo = (target: number): Way => this.pointers.get(target) as Way
    const edges = Array.from(this.partners, (to) => ({ from: node.id, to, weight: wayTo(to).distance }))
    const outbox = new Outbox(node, (token) => {
      const { a: target, b: origin } = token
      const distance = this.pointBack(token)
      if (target !== node.id) outbox.add(wayTo(target).port, BACK, target, origin, distance)
    })
    for (const { to } of edges) outbox.add(wayTo(to).port, BACK, to, node.id, 0)
    yield* untilQuiet(node, this.tree, outbox)
    return edges
  }

  /** Notes the way to where a token began, and returns how far it has come. */
  private pointBack({ b: target, c: before, port }: Inbox): number {
    const distance = before + this.node.weight(port)
    if (distance < (this.pointers.get(target)?.distance ?? Infinity))
      this.pointers.set(target, { target, distance, port })
    return distance
  }
}
