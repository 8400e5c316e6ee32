/**
 * How any scheme's table keeps its ports through a rebuild. It is built on the graph's own ports, and wrapped in a
 * list of the lasting port for each. That suits schemes whose addresses hold no port. No dependencies.
 */
import { bitsFor } from "../base/bits.js"
import { ByteReader, type ByteWriter, malformed, unpack } from "./codecs/bytes.js"
import { forwardOn, type Layout, type Step, type Table } from "./router.js"

export const KEPT_PORTS_LAYOUT = 31

/** What comes before the inner table's own part. */
export const writeKeptPorts = (out: ByteWriter, layout: number, degree: number, ports: Uint32Array): ByteWriter =>
  out.byte(layout).varint(ports.length).packed(ports, bitsFor(degree))

function unwrap({ degree, own, shared }: Table): { table: Table; lasting(port: number): number } {
  const reader = new ByteReader(own)
  const [layout, links] = [reader.byte(), reader.varint()]
  if (links > degree) throw malformed("a node has more links than ports")
  const ports = reader.packed(bitsFor(degree), links)
  return {
    table: { layout, degree: links, own: reader.raw(reader.remaining), shared },
    lasting(port) {
      if (port >>> 0 !== port || port >= links) throw malformed(`it leads to link ${port} of ${links}`)
      return unpack(ports, bitsFor(degree), port)
    },
  }
}

/** The layout of the tables that wrap those of `inner`. */
export function withKeptPorts(inner: Layout): Layout {
  const { handshake } = inner
  return {
    ...inner,
    code: KEPT_PORTS_LAYOUT,
    open(wrapped) {
      const { table, lasting } = unwrap(wrapped)
      const router = inner.open(table)
      const kept = (step: Step): Step => (step._tag === "Forward" ? forwardOn(lasting(step.port), step.header) : step)
      return { send: (address) => kept(router.send(address)), forward: (header) => kept(router.forward(header)) }
    },
    *entries(wrapped) {
      const { table, lasting } = unwrap(wrapped)
      for (const entry of inner.entries(table))
        yield entry.port === undefined ? entry : { ...entry, port: lasting(entry.port) }
    },
    ...(handshake && {
      handshake: (source, target, delivered) =>
        handshake(
          { ...source, table: unwrap(source.table).table },
          { ...target, table: unwrap(target.table).table },
          delivered,
        ),
    }),
  }
}
