/** The nodes that a table knows by name, each with the first port of a shortest path: a NameSet, then packed ports. */
import { bitsFor } from "../../../base/bits.js"
import { type ByteReader, type ByteWriter, unpack } from "../../../tables/codecs/bytes.js"
import type { Entry } from "../../../tables/router.js"
import type { NameSet, NameSetReader, NameSetWriter } from "./name-set.js"

/** `portTo` is by node. The `nodes` may be in any order, and are overwritten. */
export function writeNamePorts(
  out: ByteWriter,
  names: NameSetWriter,
  degree: number,
  nodes: Uint32Array,
  portTo: Uint32Array,
): void {
  names.write(out, names.sort(nodes))
  for (let at = 0; at < nodes.length; at++) nodes[at] = portTo[nodes[at]]
  out.packed(nodes, bitsFor(degree))
}

export class NamePorts {
  private readonly names: NameSet
  private readonly width: number
  private readonly ports: Uint8Array

  constructor(reader: ByteReader, degree: number, readNames: NameSetReader) {
    this.names = readNames(reader)
    this.width = bitsFor(degree)
    this.ports = reader.packed(this.width, this.names.size)
  }

  /** The port for a name, or -1. */
  get(name: Uint8Array): number {
    const rank = this.names.rankOf(name)
    return rank < 0 ? -1 : unpack(this.ports, this.width, rank)
  }

  *entries(): Generator<Entry> {
    let rank = 0
    for (const key of this.names) yield { kind: "nearby", key, port: unpack(this.ports, this.width, rank++) }
  }
}
