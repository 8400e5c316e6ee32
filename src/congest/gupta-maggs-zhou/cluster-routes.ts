/**
 * The table construction of Gupta, Maggs and Zhou, §5.1 (Figure 5.4): Bellman–Ford toward clusters, one hierarchy after
 * another. A cluster's nodes announce it at distance 0, and a node passes on only what its own table has a line for.
 *
 * A message holds one entry, the nearest changed one first. It also names the entry point, so that equally near ones
 * are chosen between as in a batch build, and the tables come out the same.
 */
import { Growable, NONE } from "../../base/arrays.js"
import { MinHeap } from "../../metric/search/heap.js"
import { hopOf } from "../../schemes/gupta-maggs-zhou/stages.js"
import { bfsTree } from "../primitives/bfs-tree.js"
import { untilQuiet, type Work } from "../primitives/work.js"
import { type Inbox, kind, type Node, type Steps } from "../simulator/model.js"

/** A hierarchy has fewer than 2n clusters, so a count and a flag name one. */
const UPDATE = kind("update: cluster, its last bit, entry point, distance", "count", "flag", "count", "length")

/** What a node is told of one hierarchy beforehand: its address there, and its table with no paths filled in. */
export interface BlankTable {
  /** The clusters that the node announces. */
  readonly own: ReadonlyArray<number>
  keyOf(cluster: number): number
  holds(cluster: number, distance: number): boolean
  valid(cluster: number, distance: number): boolean
}

/** In ascending order of key. */
type LearnedEntries = { readonly key: Uint32Array; readonly hop: Uint32Array }

export function* clusterRoutes(node: Node, blanks: ReadonlyArray<BlankTable>): Steps<LearnedEntries> {
  const tree = yield* bfsTree(node)
  node.phase("Bellman–Ford toward clusters")
  const key = new Growable(Uint32Array)
  const hop = new Growable(Uint32Array)
  for (const blank of blanks) {
    const vector = new ClusterVector(node, blank)
    yield* untilQuiet(node, tree, vector)
    vector.appendTo(key, hop)
  }
  return { key: key.view().slice(), hop: hop.view().slice() }
}

class ClusterVector implements Work {
  private readonly lineOf = new Map<number, number>()
  /** By line. The paper's HF is `distance`. */
  private readonly cluster = new Growable(Uint32Array)
  private readonly distance = new Growable(Float64Array)
  private readonly entryPoint = new Growable(Uint32Array)
  private readonly port = new Growable(Uint32Array)
  private readonly unsent = new Growable(Uint8Array)
  private readonly changed = new MinHeap()

  constructor(
    private readonly node: Node,
    private readonly blank: BlankTable,
  ) {
    for (const cluster of blank.own) this.offer(cluster, 0, node.id, NONE)
  }

  busy(): boolean {
    return this.changed.size > 0
  }

  send(): void {
    while (this.changed.size > 0) {
      const line = this.changed.pop()
      if (!this.unsent.values[line]) continue
      this.unsent.values[line] = 0
      const cluster = this.cluster.values[line]
      const { port, entryPoint, distance } = this
      this.node.sendExcept(
        port.values[line],
        UPDATE,
        cluster >>> 1,
        cluster & 1,
        entryPoint.values[line],
        distance.values[line],
      )
      return
    }
  }

  receive({ a, b, c: entryPoint, d: onward, port }: Inbox): void {
    const distance = onward + this.node.weight(port)
    if (this.blank.holds(2 * a + b, distance)) this.offer(2 * a + b, distance, entryPoint, port)
  }

  appendTo(keys: Growable<Uint32Array>, hops: Growable<Uint32Array>): void {
    for (const cluster of this.cluster.view().slice().sort()) {
      const line = this.lineOf.get(cluster) as number
      if (this.port.values[line] === NONE) continue
      keys.push(this.blank.keyOf(cluster))
      hops.push(hopOf(this.port.values[line], this.blank.valid(cluster, this.distance.values[line])))
    }
  }

  private offer(cluster: number, distance: number, entryPoint: number, port: number): void {
    const line = this.lineOf.get(cluster) ?? this.addLine(cluster)
    const order = distance - this.distance.values[line] || entryPoint - this.entryPoint.values[line]
    if (order > 0 || (order === 0 && port > this.port.values[line])) return
    this.port.values[line] = port
    if (order === 0) return
    this.distance.values[line] = distance
    this.entryPoint.values[line] = entryPoint
    this.unsent.values[line] = 1
    this.changed.push(distance, line)
  }

  private addLine(cluster: number): number {
    this.lineOf.set(cluster, this.cluster.length)
    this.cluster.push(cluster)
    this.distance.push(Infinity)
    this.entryPoint.push(NONE)
    this.port.push(NONE)
    this.unsent.push(0)
    return this.cluster.length - 1
  }
}
