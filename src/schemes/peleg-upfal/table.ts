/** A node's table: its place, then a section for each level, which is read when a packet first needs it. */
import type { IntervalRecord } from "../../metric/trees/intervals.js"
import { ByteReader, type ByteWriter, malformed } from "../../tables/codecs/bytes.js"
import { KeySet, PortMap } from "../../tables/codecs/key-set.js"
import type { Entry, Table } from "../../tables/router.js"
import { type Place, readPlace } from "../parts/place.js"
import { readIntervalRecord } from "../parts/trees/intervals.js"

/** Where a node resides at one level: its cluster's leader, and its number in that cluster's tree. */
export type Label = { readonly leader: number; readonly number: number }

export const writeLabel = (out: ByteWriter, { leader, number }: Label): ByteWriter => out.varint(leader).varint(number)

export const readLabel = (reader: ByteReader): Label => ({ leader: reader.varint(), number: reader.varint() })

/** What a node knows of one regional scheme. */
export class RegionalTable {
  readonly home: Label
  /** The port toward each leader whose direct routes start at this node or pass it. */
  readonly direct: PortMap
  private readonly leaders: KeySet
  private readonly records: IntervalRecord[] = []

  constructor(reader: ByteReader, degree: number) {
    this.home = readLabel(reader)
    this.leaders = new KeySet(reader)
    while (this.records.length < this.leaders.size) this.records.push(readIntervalRecord(reader, degree))
    this.direct = new PortMap(reader, degree)
    reader.end()
  }

  /** The node's part of the tree of this leader's cluster. */
  tree(leader: number): IntervalRecord {
    const rank = this.leaders.rankOf(leader)
    if (rank < 0) throw malformed(`the node is not in the cluster of node ${leader}`)
    return this.records[rank]
  }

  *entries(level: number): Generator<Entry> {
    for (const [rank, { number, size, portUp, children }] of this.records.entries()) {
      const node = this.leaders.keyAt(rank)
      yield { kind: "cluster", key: node, node, ...(number > 0 && { port: portUp }), detail: { level, number, size } }
      for (const { port, ...interval } of children) {
        yield { kind: "child", key: interval.number, port, detail: { level, leader: node, ...interval } }
      }
    }
    for (const [node, port] of this.direct) yield { kind: "direct", key: node, node, port, detail: { level } }
  }
}

export class HierarchyTable {
  readonly place: Place
  private readonly degree: number
  private readonly sections: Uint8Array[]
  private readonly regions: RegionalTable[] = []

  constructor({ own, degree }: Table) {
    const reader = new ByteReader(own)
    this.degree = degree
    this.place = readPlace(reader)
    this.sections = Array.from({ length: reader.count() }, () => reader.bytes())
    reader.end()
  }

  region(level: number): RegionalTable {
    if (level >= this.sections.length) throw malformed(`there is no level ${level}`)
    this.regions[level] ??= new RegionalTable(new ByteReader(this.sections[level]), this.degree)
    return this.regions[level]
  }

  *entries(): Generator<Entry> {
    for (let level = 0; level < this.sections.length; level++) yield* this.region(level).entries(level)
  }
}
