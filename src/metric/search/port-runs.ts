/**
 * For every node at once, the runs of consecutive targets that lie behind one port.
 *
 * A run goes on while some port begins a shortest path to each of its targets, which gives the fewest runs. Only the
 * ends of runs are kept, so memory does not grow with the targets.
 */
import { type Groups, Growable, groupBy, type Range, sequence } from "../../base/arrays.js"
import { lowestBit } from "../../base/bits.js"
import { components, type Graph } from "../../graph/graph.js"
import type { Elimination } from "./elimination.js"
import { LANES, type PlaneFinder } from "./port-planes.js"
import { planesBySweep } from "./sweep.js"

/** The first and the last run of a range may join a neighbour's, so they list up to this many of their ports. */
const MOST_CHOICES = 8

/** Records grouped by node, in order of `start`. Records with one start are the ports that a run could take. */
export type Runs = Groups & { readonly start: Uint32Array; readonly port: Uint32Array }

export class RunFinder {
  private readonly findTies: PlaneFinder
  /** By arc: 1 while it serves all of its node's open run. */
  private readonly serves: Uint8Array
  private readonly openedAt: Uint32Array
  private readonly node = new Growable(Uint32Array)
  private readonly start = new Growable(Uint32Array)
  private readonly port = new Growable(Uint32Array)
  private from = 0

  /** Target t of a component is the node at place t of its range in `order`. */
  constructor(
    private readonly graph: Graph,
    elimination: Elimination,
    private readonly order: Uint32Array,
  ) {
    this.findTies = planesBySweep(graph, elimination, "all")
    this.serves = new Uint8Array(graph.head.length)
    this.openedAt = new Uint32Array(graph.nodeCount)
  }

  /** The runs among these targets of every component. A node with one port has none. Valid until the next call. */
  run({ start, end }: Range): Runs {
    const { graph, order } = this
    this.node.length = this.start.length = this.port.length = 0
    this.from = start
    this.serves.fill(1)
    this.openedAt.fill(start)
    for (let first = start; first < end; first += LANES) {
      const lanes = Array.from({ length: Math.min(LANES, end - first) }, (): number[] => [])
      for (const nodes of this.largerThan(first)) {
        order
          .subarray(nodes.start + first, Math.min(nodes.end, nodes.start + first + lanes.length))
          .forEach((target, lane) => {
            lanes[lane].push(target)
          })
      }
      this.advance(this.findTies(lanes), first)
    }
    for (let node = 0, active = this.activeAt(start); node < active; node++) {
      if (graph.firstArc[node + 1] - graph.firstArc[node] > 1) this.close(node, MOST_CHOICES)
    }
    const nodes = this.node.view()
    const groups = groupBy(sequence(0, nodes.length), graph.nodeCount, (record) => nodes[record])
    return { ...groups, start: this.start.view(), port: this.port.view() }
  }

  /** Components come largest first. */
  private largerThan(size: number): Range[] {
    const found: Range[] = []
    for (const nodes of components(this.graph)) {
      if (nodes.end - nodes.start <= size) break
      found.push(nodes)
    }
    return found
  }

  /** The nodes below this one have a target with that number. */
  private activeAt(target: number): number {
    return this.largerThan(target).at(-1)?.end ?? 0
  }

  private advance(ties: Uint32Array, first: number): void {
    const { serves } = this
    const { firstArc } = this.graph
    for (let node = 0, active = this.activeAt(first); node < active; node++) {
      const [from, to] = [firstArc[node], firstArc[node + 1]]
      if (to - from < 2) continue
      let lasting = 0
      for (let arc = from; arc < to; arc++) lasting |= serves[arc] & +((ties[arc] | 0) === -1)
      if (lasting === 0) this.cut(node, ties, first)
      else for (let arc = from; arc < to; arc++) serves[arc] &= +((ties[arc] | 0) === -1)
    }
  }

  /** Goes through the lanes of a node at which no port serves them all. */
  private cut(node: number, ties: Uint32Array, first: number): void {
    const { serves } = this
    const [from, to] = [this.graph.firstArc[node], this.graph.firstArc[node + 1]]
    // Any port will do for the node itself, and for a lane without a target.
    let free = -1
    for (let arc = from; arc < to; arc++) free &= ~ties[arc]
    const reach = (arc: number): number => (~(ties[arc] | free) === 0 ? LANES : lowestBit(~(ties[arc] | free)))
    for (;;) {
      let furthest = 0
      for (let arc = from; arc < to; arc++) if (serves[arc]) furthest = Math.max(furthest, reach(arc))
      for (let arc = from; arc < to; arc++) if (reach(arc) < furthest) serves[arc] = 0
      if (furthest === LANES) return
      this.close(node, this.openedAt[node] === this.from ? MOST_CHOICES : 1)
      this.openedAt[node] = first + furthest
      serves.fill(1, from, to)
      free |= 2 ** furthest - 1
    }
  }

  private close(node: number, choices: number): void {
    const { firstArc } = this.graph
    for (let arc = firstArc[node], left = choices; arc < firstArc[node + 1] && left > 0; arc++) {
      if (this.serves[arc] === 0) continue
      this.node.push(node)
      this.start.push(this.openedAt[node])
      this.port.push(arc - firstArc[node])
      left--
    }
  }
}
