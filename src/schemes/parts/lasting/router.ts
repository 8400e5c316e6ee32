/**
 * Landmark routing in tables that last through changes, and that meet outdated addresses.
 *
 * The header is the address until the packet has passed its landmark, and then the destination's number alone. From
 * there only clusters lead on, and they are never out of date. So a packet arrives or is turned away, but can't circle.
 */
import { ByteReader, ByteWriter, malformed } from "../../../tables/codecs/bytes.js"
import { KeySet, PortMap } from "../../../tables/codecs/key-set.js"
import { PortRow } from "../../../tables/codecs/port-row.js"
import {
  DELIVER,
  type Entry,
  forwardOn,
  type Layout,
  type Router,
  type Step,
  type Table,
  UNREACHABLE,
} from "../../../tables/router.js"
import { landmarkLayout } from "../landmarks/router.js"

/** All of a table before its cluster. The row and the cluster hold exits, so an idle port makes neither wider. */
export class TableHead {
  readonly node: number
  /** -1 if this node is no landmark. */
  readonly ownLandmark: number
  /** The ports that are no exits. */
  readonly idle: KeySet
  readonly exits: number
  /** The numbers that the row skips. */
  readonly gaps: KeySet
  readonly row: PortRow

  constructor(reader: ByteReader, degree: number) {
    this.node = reader.varint()
    this.ownLandmark = reader.varint() - 1
    this.idle = new KeySet(reader)
    this.exits = degree - this.idle.size
    if (this.exits < 0) throw malformed("it has more idle ports than ports")
    this.gaps = new KeySet(reader)
    this.row = new PortRow(reader, this.exits)
  }
}

class LastingRouter extends TableHead implements Router {
  private readonly cluster: PortMap

  constructor({ own, degree }: Table, reader = new ByteReader(own)) {
    super(reader, degree)
    this.cluster = new PortMap(reader, this.exits)
    reader.end()
  }

  send(address: Uint8Array): Step {
    return this.forward(address)
  }

  forward(header: Uint8Array): Step {
    const reader = new ByteReader(header)
    const node = reader.varint()
    const passed = reader.remaining === 0
    const landmark = passed ? 0 : reader.varint()
    const port = passed ? 0 : reader.varint()
    reader.end()
    if (node === this.node) return DELIVER
    const direct = this.cluster.get(node)
    if (direct >= 0) return this.leave(direct, header)
    // A node with one exit keeps no cluster. Any ring of them holds a landmark, which no way down passes.
    if (passed) return this.exits === 1 && this.ownLandmark < 0 ? this.leave(0, header) : UNREACHABLE
    if (landmark === this.ownLandmark)
      return this.leave(this.idle.absentRank(port), new ByteWriter(8).varint(node).view())
    const column = this.gaps.absentRank(landmark)
    return column >= 0 && column < this.row.size ? this.leave(this.row.get(column), header) : UNREACHABLE
  }

  private leave(exit: number, header: Uint8Array): Step {
    return exit >= 0 && exit < this.exits ? forwardOn(this.idle.absentAt(exit), header) : UNREACHABLE
  }

  *entries(): Generator<Entry> {
    const { idle, gaps, row } = this
    for (let column = 0; column < row.size; column++) {
      const key = gaps.absentAt(column)
      yield key === this.ownLandmark
        ? { kind: "landmark", key }
        : { kind: "landmark", key, port: idle.absentAt(row.get(column)) }
    }
    for (const [node, exit] of this.cluster) yield { kind: "cluster", key: node, node, port: idle.absentAt(exit) }
  }
}

/** For directed graphs too. Its addresses are those of a fresh build. */
export const lastingLayout: Layout = {
  ...landmarkLayout,
  code: 8,
  lasting: true,
  open: (table) => new LastingRouter(table),
  entries: (table) => new LastingRouter(table).entries(),
}
