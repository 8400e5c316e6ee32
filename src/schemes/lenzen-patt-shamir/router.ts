/** Stateless forwarding (§4.4): each node takes the way with the lowest estimate. The header is the address. */
import { bitsFor } from "../../base/bits.js"
import type { HeavyPathLabel, HeavyPathRecord } from "../../metric/trees/heavy-paths.js"
import { ByteReader, malformed, unpack } from "../../tables/codecs/bytes.js"
import { PortMap } from "../../tables/codecs/key-set.js"
import { NumberRow, readDistinctCount } from "../../tables/codecs/number-row.js"
import { DELIVER, type Entry, forwardOn, type Layout, type Step, type Table, UNREACHABLE } from "../../tables/router.js"
import { type Place, reaches, readPlace } from "../parts/place.js"
import { heavyPathStep, readHeavyPathLabel, readHeavyPathRecord } from "../parts/trees/heavy-paths.js"
import { inSubtree } from "../parts/trees/step.js"

/** A node's place in the cell of one level. */
export interface InCell<Position> {
  readonly center: number
  readonly distance: number
  readonly tree: Position
}

interface Address {
  readonly node: number
  /** The number, within the component, of the skeleton node that is the last cell's centre. */
  readonly skeleton: number
  readonly cells: ReadonlyArray<InCell<HeavyPathLabel>>
}

function readCells<Position>(reader: ByteReader, readTree: () => Position): Array<InCell<Position>> {
  const cells: Array<InCell<Position>> = []
  for (let left = reader.count(); left > 0; left--) {
    cells.push({ center: reader.varint(), distance: reader.varint(), tree: readTree() })
  }
  if (cells.length === 0) throw malformed("it has no levels")
  return cells
}

function readAddress(bytes: Uint8Array): Address {
  const reader = new ByteReader(bytes)
  const node = reader.varint()
  const skeleton = reader.varint()
  const cells = readCells(reader, () => readHeavyPathLabel(reader))
  reader.end()
  return { node, skeleton, cells }
}

export class EstimateTable {
  private readonly place: Place
  private readonly cells: ReadonlyArray<InCell<HeavyPathRecord>>
  private readonly near: PortMap
  private readonly nearDistance: NumberRow
  private readonly skeletonEstimate: NumberRow
  private readonly skeletonPorts: Uint8Array
  private readonly portWidth: number

  constructor({ own, degree }: Table) {
    const reader = new ByteReader(own)
    this.place = readPlace(reader)
    this.cells = readCells(reader, () => readHeavyPathRecord(reader, degree))
    this.near = new PortMap(reader, degree)
    if (this.near.keys.size > 8 * reader.remaining) throw malformed("it lacks distances")
    this.nearDistance = new NumberRow(reader, this.near.keys.size)
    this.skeletonEstimate = new NumberRow(reader, readDistinctCount(reader))
    this.portWidth = bitsFor(degree)
    this.skeletonPorts = reader.packed(this.portWidth, this.skeletonEstimate.size)
    reader.end()
  }

  forward(header: Uint8Array): Step {
    const address = readAddress(header)
    if (address.node === this.place.node) return DELIVER
    return reaches(this.place, address.node) ? forwardOn(this.bestWay(address).port, header) : UNREACHABLE
  }

  /** The route from here is at most this long, and the next node's estimate is lower by at least the edge to it. */
  estimate(bytes: Uint8Array): number {
    const address = readAddress(bytes)
    if (address.node === this.place.node) return 0
    return reaches(this.place, address.node) ? this.bestWay(address).estimate : Infinity
  }

  private bestWay({ node, skeleton, cells }: Address): { estimate: number; port: number } {
    if (cells.length !== this.cells.length || skeleton >= this.skeletonEstimate.size) {
      throw malformed("the address belongs to another hierarchy")
    }
    const best = { estimate: Infinity, port: 0 }
    const offer = (estimate: number, port: number): void => {
      if (estimate >= best.estimate) return
      best.estimate = estimate
      best.port = port
    }
    const offerNear = (via: number, onward: number): void => {
      const rank = this.near.keys.rankOf(via)
      if (rank >= 0) offer(this.nearDistance.get(rank) + onward, this.near.portAt(rank))
    }
    offerNear(node, 0)
    cells.forEach(({ center, distance, tree }, at) => {
      const own = this.cells[at]
      if (own.center === center && inSubtree(own.tree, tree.number)) {
        offer(distance - own.distance, heavyPathStep(own.tree, tree))
      } else offerNear(center, distance)
    })
    const last = cells[cells.length - 1]
    if (last.center !== this.place.node) {
      offer(this.skeletonEstimate.get(skeleton) + last.distance, this.skeletonPort(skeleton))
    }
    return best
  }

  private skeletonPort(skeleton: number): number {
    return unpack(this.skeletonPorts, this.portWidth, skeleton)
  }

  *entries(): Generator<Entry> {
    let rank = 0
    for (const [node, port] of this.near) {
      yield { kind: "near", key: node, node, port, detail: { distance: this.nearDistance.get(rank++) } }
    }
    for (const [below, { center, distance, tree }] of this.cells.entries()) {
      const { portUp, ...record } = tree
      const detail = { level: below + 1, distance, ...record }
      yield { kind: "cell", key: center, node: center, ...(distance > 0 && { port: portUp }), detail }
    }
    for (let key = 0; key < this.skeletonEstimate.size; key++) {
      const estimate = this.skeletonEstimate.get(key)
      yield { kind: "skeleton", key, ...(estimate > 0 && { port: this.skeletonPort(key) }), detail: { estimate } }
    }
  }
}

export const estimateLayout: Layout = {
  code: 48,
  open(bytes) {
    const table = new EstimateTable(bytes)
    const forward = (header: Uint8Array): Step => table.forward(header)
    return { send: forward, forward }
  },
  entries: (table) => new EstimateTable(table).entries(),
  describeAddress(bytes) {
    const { node, skeleton, cells } = readAddress(bytes)
    return {
      node,
      skeleton,
      centers: cells.map(({ center }) => center),
      distances: cells.map(({ distance }) => distance),
      treeNumbers: cells.map(({ tree }) => tree.number),
      ...Object.fromEntries(cells.map(({ tree }, below) => [`lightPorts${below + 1}`, tree.lightPorts])),
    }
  },
}
