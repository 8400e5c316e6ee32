/**
 * Forwarding through intermediate clusters (Figure 4.2). An address lists the clusters around its node, lowest first,
 * from the node itself. A header is that list up to the cluster that the packet is heading for: every later choice is
 * lower, so the rest is never needed again.
 */
import { ByteReader, ByteWriter, malformed } from "../../tables/codecs/bytes.js"
import { KeySet, PortMap } from "../../tables/codecs/key-set.js"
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
import { type Place, reaches, readPlace } from "../parts/place.js"
import { type Held, type HeldReader, readHeld } from "./held.js"

function readKeys(bytes: Uint8Array): number[] {
  const reader = new ByteReader(bytes)
  const keys = [reader.varint()]
  while (reader.remaining > 0) keys.push(reader.varint())
  return keys
}

/** Only the last byte of a varint is below 0x80, so the last one can be found from the end. */
function intermediateCluster(header: Uint8Array): number {
  let start = Math.max(0, header.length - 1)
  while (start > 0 && header[start - 1] >= 0x80) start--
  return new ByteReader(header, start).varint()
}

/** The header of a packet that is for no node, and goes only as far as the first node of a cluster. */
export function headerInto(cluster: number): Uint8Array {
  const out = new ByteWriter()
  out.varint(cluster)
  return out.view()
}

class ClusterRouter implements Router {
  private readonly place: Place
  /** The clusters around this node. */
  private readonly own: KeySet
  private readonly ports: Held
  /** The clusters whose ValidPath bit is false: packets pass on toward them, but none sets out. */
  private readonly invalid: KeySet

  constructor({ own, degree }: Table, readPorts: HeldReader) {
    const reader = new ByteReader(own)
    this.place = readPlace(reader)
    this.own = new KeySet(reader)
    this.ports = readPorts(reader, degree)
    this.invalid = new KeySet(reader)
    reader.end()
  }

  send(address: Uint8Array): Step {
    const target = new ByteReader(address).varint()
    if (target === this.place.node) return DELIVER
    return reaches(this.place, target) ? this.longestValidPrefix(address) : UNREACHABLE
  }

  forward(header: Uint8Array): Step {
    const cluster = intermediateCluster(header)
    const port = this.ports.get(cluster)
    if (port >= 0) return forwardOn(port, header)
    if (cluster === this.place.node || this.own.rankOf(cluster) >= 0) return this.send(header)
    throw malformed(`the node holds no cluster ${cluster}`)
  }

  /** PrefMatch: the lowest cluster is the longest prefix. */
  private longestValidPrefix(address: Uint8Array): Step {
    const reader = new ByteReader(address)
    while (reader.remaining > 0) {
      const cluster = reader.varint()
      const port = this.ports.get(cluster)
      if (port >= 0 && this.invalid.rankOf(cluster) < 0) return forwardOn(port, address.subarray(0, reader.position))
    }
    throw malformed("the node holds none of the address's clusters")
  }

  /** Without `keysAreNodes`, the build's legend says which node a key stands for. */
  *entries(keysAreNodes: boolean): Generator<Entry> {
    for (let rank = 0; rank < this.own.size; rank++) yield { kind: "own cluster", key: this.own.keyAt(rank) }
    for (const [key, port] of this.ports) {
      const about = reaches(this.place, key)
        ? { kind: "node", ...(keysAreNodes && { node: key }) }
        : { kind: "cluster" }
      yield { ...about, key, port, ...(this.invalid.rankOf(key) >= 0 && { detail: { valid: 0 } }) }
    }
  }
}

const layout = (code: number, readPorts: HeldReader, keysAreNodes: boolean): Layout => ({
  code,
  open: (table) => new ClusterRouter(table, readPorts),
  entries: (table) => new ClusterRouter(table, readPorts).entries(keysAreNodes),
  describeAddress(address) {
    const [node, ...clusters] = readKeys(address)
    return { node, clusters }
  },
  waypoint: intermediateCluster,
})

export const guptaLayout = layout(41, readHeld, false)
export const firstGuptaLayout = layout(40, (reader, degree) => new PortMap(reader, degree), true)
