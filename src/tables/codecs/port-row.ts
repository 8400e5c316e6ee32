/** A port for each of the targets 0, 1, 2, …, stored as bit planes: plane j holds bit j of every port. */
import { bitsFor } from "../../base/bits.js"
import type { ByteReader, ByteWriter } from "./bytes.js"

export const planeBytes = (targets: number): number => Math.ceil(targets / 8)

/** The port toward `target`, which must be below `size`. */
export function portInPlanes(planes: Uint8Array, size: number, target: number): number {
  const stride = planeBytes(size)
  let port = 0
  for (let at = target >>> 3, bit = 0; at < planes.length; at += stride, bit++) {
    port |= ((planes[at] >>> (target & 7)) & 1) << bit
  }
  return port
}

export class PortRow {
  readonly size: number
  readonly planes: Uint8Array

  constructor(reader: ByteReader, degree: number) {
    this.size = reader.varint()
    this.planes = reader.raw(bitsFor(degree) * planeBytes(this.size))
  }

  get(target: number): number {
    return portInPlanes(this.planes, this.size, target)
  }
}

/** Writes the row of one node from a port for each target. */
export function writePortRow(out: ByteWriter, degree: number, ports: Uint32Array): void {
  out.varint(ports.length)
  for (let bit = 0; bit < bitsFor(degree); bit++) {
    const plane = ports.map((port) => (port >>> bit) & 1)
    out.packed(plane, 1)
  }
}
