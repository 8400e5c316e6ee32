/** The previous build's landmark tables, fresh or lasting, read in terms of the new graph. */
import { NONE, type Range } from "../../../base/arrays.js"
import { componentOf, degree } from "../../../graph/graph.js"
import { arcTo, type Exits, exitsOf, portCount } from "../../../graph/lasting.js"
import type { Context } from "../../../pipeline/stage.js"
import { ByteReader } from "../../../tables/codecs/bytes.js"
import { PortRow } from "../../../tables/codecs/port-row.js"
import type { Keys } from "../../../tables/legend.js"
import type { Succession } from "../../../tables/succession.js"
import { readPlace } from "../place.js"
import { TableHead } from "./router.js"

export interface OldTable {
  readonly row: PortRow
  /** The port map of its cluster. */
  readonly cluster: Uint8Array
  /** For each value that those two can hold: the exit of the same link now, or NONE. */
  readonly exitNow: ReadonlyArray<number>
}

export class OldTables {
  readonly succession: Succession
  readonly landmarks: Keys
  /** The new graph's. */
  readonly exits: Exits
  /** What the old tables' values count: a node's exits, or in a fresh build its arcs. */
  private readonly oldExits: Exits | undefined

  constructor({ graph, previous }: Context<unknown>) {
    this.succession = previous() as Succession
    const { old } = this.succession
    this.landmarks = old.landmarks()
    this.exits = exitsOf(graph)
    this.oldExits = old.graph.lasting && exitsOf(old.graph)
  }

  /** The old component of a node that both builds have. */
  componentOf(node: number): number {
    return componentOf(this.succession.old.graph, this.succession.was[node])
  }

  /** Without reading the table. */
  clusterSize(node: number): number {
    const { old, was } = this.succession
    const [{ first }, component] = [this.landmarks, this.componentOf(node)]
    return old.tables.fact("entries", was[node]) - (first[component + 1] - first[component])
  }

  /** The table of a node of `block`, unless it has just joined. */
  of(block: Range, node: number): OldTable | undefined {
    const { succession, oldExits, exits } = this
    const record = succession.recordsOf(block)[node - block.start]
    if (!record) return undefined
    const old = succession.old.graph
    const oldNode = succession.was[node]
    const reader = new ByteReader(record.own)
    const row = oldExits ? new TableHead(reader, portCount(old, oldNode)).row : freshRow(reader, degree(old, oldNode))
    const first = oldExits ? oldExits.first : old.firstArc
    const exitNow: number[] = []
    for (let at = first[oldNode]; at < first[oldNode + 1]; at++) {
      const arc = arcTo(succession.graph, node, succession.now[old.head[oldExits ? oldExits.arc[at] : at]])
      exitNow.push(arc === NONE ? NONE : exits.exitOf[arc])
    }
    return { row, cluster: reader.raw(reader.remaining), exitNow }
  }
}

function freshRow(reader: ByteReader, degree: number): PortRow {
  readPlace(reader)
  reader.varint()
  return new PortRow(reader, degree)
}
