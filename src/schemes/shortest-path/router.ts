import { ByteReader, malformed } from "../../tables/codecs/bytes.js"
import { PortRow } from "../../tables/codecs/port-row.js"
import { DELIVER, forwardOn, type Layout, type Step, type Table, UNREACHABLE } from "../../tables/router.js"
import { type Place, reaches, readPlace } from "../parts/place.js"

function read({ own, degree }: Table): { place: Place; ports: PortRow } {
  const reader = new ByteReader(own)
  const place = readPlace(reader)
  const ports = new PortRow(reader, degree)
  reader.end()
  if (ports.size !== place.end - place.start) throw malformed("it lacks destinations")
  return { place, ports }
}

function readAddress(address: Uint8Array): number {
  const reader = new ByteReader(address)
  const node = reader.varint()
  reader.end()
  return node
}

/** Table: place, then a port for each node of the component. Address and header: the destination's number. */
export const shortestPathLayout: Layout = {
  code: 1,
  open(table) {
    const { place, ports } = read(table)
    const forward = (header: Uint8Array): Step => {
      const target = readAddress(header)
      if (target === place.node) return DELIVER
      return reaches(place, target) ? forwardOn(ports.get(target - place.start), header) : UNREACHABLE
    }
    return { send: forward, forward }
  },
  *entries(table) {
    const { place, ports } = read(table)
    for (let node = place.start; node < place.end; node++) {
      if (node !== place.node) yield { kind: "destination", key: node, node, port: ports.get(node - place.start) }
    }
  },
  describeAddress: (address) => ({ node: readAddress(address) }),
}

/** The same bytes and rules in a directed graph. */
export const directedShortestPathLayout: Layout = { ...shortestPathLayout, code: 5 }
