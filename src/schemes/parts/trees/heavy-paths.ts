/** Heavy-path routing between any two nodes of a tree: records of about five bytes, labels of O(log² n) bits. */
import { bitsFor } from "../../../base/bits.js"
import type { HeavyPathLabel, HeavyPathRecord } from "../../../metric/trees/heavy-paths.js"
import { type ByteReader, type ByteWriter, malformed, unpack } from "../../../tables/codecs/bytes.js"
import { ARRIVED, inSubtree, stepUp } from "./step.js"

/** `degree` is that of the record's node: its two ports share one number. */
export function writeHeavyPathRecord(out: ByteWriter, degree: number, record: HeavyPathRecord): void {
  const { number, size, portUp, heavyPort, heavySize, lightDepth } = record
  const lightSize = size - 1 - heavySize
  out.varint(number).varint(2 * heavySize + (lightSize > 0 ? 1 : 0))
  if (degree > 1) out.varint(heavyPort * degree + portUp)
  if (lightSize > 0) out.varint(lightSize).varint(lightDepth)
}

export function readHeavyPathRecord(reader: ByteReader, degree: number): HeavyPathRecord {
  const number = reader.varint()
  const code = reader.varint()
  const heavySize = Math.floor(code / 2)
  const ports = degree > 1 ? reader.varint() : 0
  const lightSize = code % 2 === 1 ? reader.varint() : 0
  const lightDepth = code % 2 === 1 ? reader.varint() : 0
  const heavyPort = degree > 1 ? Math.floor(ports / degree) : 0
  return {
    number,
    size: 1 + heavySize + lightSize,
    portUp: ports - heavyPort * degree,
    heavyPort,
    heavySize,
    lightDepth,
  }
}

/** A tree has under 2³² nodes, so under 32 light edges lie above any of them. */
const LIGHT_DEPTHS = 32

export function writeHeavyPathLabel(out: ByteWriter, { number, lightPorts }: HeavyPathLabel): void {
  let highest = 0
  for (const port of lightPorts) highest = Math.max(highest, port)
  const width = bitsFor(highest + 1)
  out
    .varint(number)
    .varint(width * LIGHT_DEPTHS + lightPorts.length)
    .packed(lightPorts, width)
}

export function readHeavyPathLabel(reader: ByteReader): HeavyPathLabel {
  const number = reader.varint()
  const shape = reader.varint()
  const width = Math.floor(shape / LIGHT_DEPTHS)
  const count = shape % LIGHT_DEPTHS
  const packed = reader.packed(width, count)
  const lightPorts: number[] = []
  for (let at = 0; at < count; at++) lightPorts.push(unpack(packed, width, at))
  return { number, lightPorts }
}

/** The port toward the label's node, or ARRIVED. The label never changes on the way. */
export function heavyPathStep(record: HeavyPathRecord, { number, lightPorts }: HeavyPathLabel): number {
  if (number === record.number) return ARRIVED
  if (!inSubtree(record, number)) return stepUp(record)
  if (number <= record.number + record.heavySize) return record.heavyPort
  if (record.lightDepth >= lightPorts.length) throw malformed("a label lacks a port")
  return lightPorts[record.lightDepth]
}
