/** Forwarding by landmarks and clusters, with stretch 3. The header is the address, and never changes. */
import { ByteReader, type ByteWriter, malformed } from "../../tables/bytes.js"
import { PortMap } from "../../tables/key-set.js"
import { PortRow } from "../../tables/port-row.js"
import {
  DELIVER,
  type Entry,
  forwardOn,
  type Layout,
  type Router,
  type Step,
  type Table,
  UNREACHABLE,
} from "../../tables/router.js"
import { type Place, reaches, readPlace } from "../place.js"

export type LandmarkAddress = {
  readonly node: number
  /** The nearest landmark's number within the component. */
  readonly landmark: number
  /** That landmark's port toward the node. */
  readonly port: number
}

export const writeLandmarkAddress = (out: ByteWriter, { node, landmark, port }: LandmarkAddress): ByteWriter =>
  out.varint(node).varint(landmark).varint(port)

export const readLandmarkAddress = (reader: ByteReader): LandmarkAddress => ({
  node: reader.varint(),
  landmark: reader.varint(),
  port: reader.varint(),
})

/** Table: place, own landmark number plus 1 (0 if it is none), a port for each landmark, the cluster's port map. */
export class LandmarkTable {
  readonly place: Place
  /** -1 if this node is no landmark. */
  readonly ownLandmark: number
  readonly landmarks: PortRow
  readonly cluster: PortMap

  constructor(reader: ByteReader, degree: number) {
    this.place = readPlace(reader)
    this.ownLandmark = reader.varint() - 1
    this.landmarks = new PortRow(reader, degree)
    this.cluster = new PortMap(reader, degree)
  }

  /** The port toward another node of this component. */
  portToward({ node, landmark, port }: LandmarkAddress): number {
    const direct = this.cluster.get(node)
    if (direct >= 0) return direct
    if (landmark >= this.landmarks.size) throw malformed(`there is no landmark ${landmark}`)
    return landmark === this.ownLandmark ? port : this.landmarks.get(landmark)
  }

  *entries(): Generator<Entry> {
    for (let key = 0; key < this.landmarks.size; key++) {
      yield key === this.ownLandmark
        ? { kind: "landmark", key }
        : { kind: "landmark", key, port: this.landmarks.get(key) }
    }
    for (const [node, port] of this.cluster) yield { kind: "cluster", key: node, node, port }
  }
}

function read({ own, degree }: Table): LandmarkTable {
  const reader = new ByteReader(own)
  const table = new LandmarkTable(reader, degree)
  reader.end()
  return table
}

function readAddress(bytes: Uint8Array): LandmarkAddress {
  const reader = new ByteReader(bytes)
  const address = readLandmarkAddress(reader)
  reader.end()
  return address
}

class LandmarkRouter implements Router {
  constructor(private readonly table: LandmarkTable) {}

  send(address: Uint8Array): Step {
    return this.forward(address)
  }

  forward(header: Uint8Array): Step {
    const { table } = this
    const address = readAddress(header)
    if (address.node === table.place.node) return DELIVER
    return reaches(table.place, address.node) ? forwardOn(table.portToward(address), header) : UNREACHABLE
  }
}

export const landmarkLayout: Layout = {
  code: 2,
  open: (table) => new LandmarkRouter(read(table)),
  entries: (table) => read(table).entries(),
  describeAddress: readAddress,
  // The address already gives stretch 2k−1 = 3.
  handshake: (_source, target) => target.address,
}
