/** Forwarding by landmarks and clusters, with stretch 3. The header is the address, and never changes. */
import { ByteReader, type ByteWriter, malformed } from "../../../tables/codecs/bytes.js"
import { areaBit, PortMap } from "../../../tables/codecs/key-set.js"
import { PortRow, portInPlanes } from "../../../tables/codecs/port-row.js"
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

/** A road graph's cluster lies in a few areas of 512 nodes. */
const AREA_SHIFT = 9

/**
 * Table: place, own landmark number plus 1 (0 if it is none), a port for each landmark, the cluster's port map.
 * A decision's time goes to cache misses, so the fields that most packets need are all in this one object.
 */
class LandmarkRouter implements Router, Place {
  readonly node: number
  readonly start: number
  readonly end: number
  /** -1 if this node is no landmark. */
  private readonly ownLandmark: number
  private readonly landmarks: number
  private readonly planes: Uint8Array
  private readonly cluster: PortMap
  private readonly clusterAreas: number

  constructor({ own, degree }: Table) {
    const reader = new ByteReader(own)
    const place = readPlace(reader)
    this.node = place.node
    this.start = place.start
    this.end = place.end
    this.ownLandmark = reader.varint() - 1
    const row = new PortRow(reader, degree)
    this.landmarks = row.size
    this.planes = row.planes
    this.cluster = new PortMap(reader, degree)
    this.clusterAreas = this.cluster.keys.areas(AREA_SHIFT)
    reader.end()
  }

  send(address: Uint8Array): Step {
    return this.forward(address)
  }

  forward(header: Uint8Array): Step {
    const address = readAddress(header)
    if (address.node === this.node) return DELIVER
    return reaches(this, address.node) ? forwardOn(this.portToward(address), header) : UNREACHABLE
  }

  /** The port toward another node of this component. */
  private portToward({ node, landmark, port }: LandmarkAddress): number {
    const direct = this.clusterAreas & areaBit(node, AREA_SHIFT) ? this.cluster.get(node) : -1
    if (direct >= 0) return direct
    if (landmark >= this.landmarks) throw malformed(`there is no landmark ${landmark}`)
    return landmark === this.ownLandmark ? port : portInPlanes(this.planes, this.landmarks, landmark)
  }

  *entries(): Generator<Entry> {
    for (let key = 0; key < this.landmarks; key++) {
      yield key === this.ownLandmark
        ? { kind: "landmark", key }
        : { kind: "landmark", key, port: portInPlanes(this.planes, this.landmarks, key) }
    }
    for (const [node, port] of this.cluster) yield { kind: "cluster", key: node, node, port }
  }
}

export function readAddress(bytes: Uint8Array): LandmarkAddress {
  const reader = new ByteReader(bytes)
  const address = { node: reader.varint(), landmark: reader.varint(), port: reader.varint() }
  reader.end()
  return address
}

export const landmarkLayout: Layout = {
  code: 2,
  open: (table) => new LandmarkRouter(table),
  entries: (table) => new LandmarkRouter(table).entries(),
  describeAddress: readAddress,
  // The address already gives stretch 2k−1 = 3.
  handshake: (_source, target) => target.address,
}

/** The same bytes and rules in a directed graph, where the promise is about round trips. */
export const directedLandmarkLayout: Layout = { ...landmarkLayout, code: 6 }
