/** An old build seen from a newer graph: which node is which, and what each had stored. */
import { NONE, type Range, sequence } from "../base/arrays.js"
import { type Matching, matchNodes } from "../graph/changes.js"
import type { Graph } from "../graph/graph.js"
import { portCount } from "../graph/lasting.js"
import type { NodeRecord } from "./record-reader.js"
import type { Store } from "./store.js"

export class Succession implements Matching {
  readonly was: Uint32Array
  readonly now: Uint32Array
  private last?: { readonly nodes: Range; readonly records: Array<NodeRecord | undefined> }

  constructor(
    readonly old: Store,
    readonly graph: Graph,
  ) {
    const { was, now } = matchNodes(old.graph, graph)
    this.was = was
    this.now = now
  }

  /** The old nodes that have left. */
  removed(): Uint32Array {
    return sequence(0, this.now.length).filter((oldNode) => this.now[oldNode] === NONE)
  }

  /** The old record of each of a run of the new nodes; none for one that has joined. */
  recordsOf(nodes: Range): ReadonlyArray<NodeRecord | undefined> {
    if (this.last?.nodes === nodes) return this.last.records
    const records = new Array<NodeRecord | undefined>(nodes.end - nodes.start).fill(undefined)
    const oldNodes = this.was.subarray(nodes.start, nodes.end).filter((oldNode) => oldNode !== NONE)
    this.old.tables.nodes(oldNodes.sort(), (oldNode, record) => {
      records[this.now[oldNode] - nodes.start] = record
    })
    this.last = { nodes, records }
    return records
  }

  /** Whether a node of both graphs has the same table in these two records. */
  sameTable(node: number, before: NodeRecord, after: NodeRecord): boolean {
    return (
      before.layout === after.layout &&
      portCount(this.old.graph, this.was[node]) === portCount(this.graph, node) &&
      same(before.own, after.own) &&
      before.shared.length === after.shared.length &&
      before.shared.every((part, at) => same(part, after.shared[at]))
    )
  }
}

const same = (a: Uint8Array, b: Uint8Array): boolean => a.length === b.length && Buffer.compare(a, b) === 0
