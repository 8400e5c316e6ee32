/** Interval routing between any two nodes of a tree. Plain intervals and short labels share one record. */
import type { ChildInterval, IntervalRecord, ShortLabel } from "../../../metric/trees/intervals.js"
import { type ByteReader, type ByteWriter, malformed } from "../../../tables/codecs/bytes.js"
import { ARRIVED, inSubtree, stepUp } from "./step.js"

/** `degree` is that of the record's node: a port shares one number with a count or a size. */
export function writeIntervalRecord(out: ByteWriter, degree: number, record: IntervalRecord): void {
  const { number, size, portUp, children } = record
  const ports = Math.max(1, degree)
  const hasGaps = children.reduce((listed, child) => listed + child.size, 1) < size
  out.varint(number).varint((2 * children.length + (hasGaps ? 1 : 0)) * ports + portUp)
  let next = number + 1
  for (const child of children) {
    if (hasGaps) out.varint(child.number - next)
    out.varint((child.size - 1) * ports + child.port)
    next = child.number + child.size
  }
  if (hasGaps) out.varint(number + size - next)
}

export function readIntervalRecord(reader: ByteReader, degree: number): IntervalRecord {
  const ports = Math.max(1, degree)
  const number = reader.varint()
  const shape = reader.varint()
  const hasGaps = Math.floor(shape / ports) % 2 === 1
  const children: ChildInterval[] = []
  let next = number + 1
  for (let left = Math.floor(shape / ports / 2); left > 0; left--) {
    if (hasGaps) next += reader.varint()
    const code = reader.varint()
    const size = Math.floor(code / ports) + 1
    children.push({ number: next, size, port: code % ports })
    next += size
  }
  if (hasGaps) next += reader.varint()
  return { number, size: next - number, portUp: shape % ports, children }
}

export function writeShortLabel(out: ByteWriter, { number, hubPort }: ShortLabel): void {
  out.varint(2 * number + (hubPort > 0 ? 1 : 0))
  if (hubPort > 0) out.varint(hubPort)
}

export function readShortLabel(reader: ByteReader): ShortLabel {
  const code = reader.varint()
  return { number: Math.floor(code / 2), hubPort: code % 2 === 1 ? reader.varint() : 0 }
}

/** The port toward the node with this number, or ARRIVED, from a record that lists all children. */
export function intervalStep(record: IntervalRecord, number: number): number {
  const step = listedStep(record, number)
  if (step === undefined) throw malformed("no child leads to a label")
  return step
}

/**
 * The port toward the label's node, or ARRIVED. The label need not name its hub: any earlier hub lists the child that
 * leads on, since that child's subtree holds the last one.
 */
export const shortLabelStep = (record: IntervalRecord, { number, hubPort }: ShortLabel): number =>
  listedStep(record, number) ?? hubPort

function listedStep(record: IntervalRecord, number: number): number | undefined {
  if (number === record.number) return ARRIVED
  if (!inSubtree(record, number)) return stepUp(record)
  const { children } = record
  for (let low = 0, high = children.length; low < high; ) {
    const middle = (low + high) >>> 1
    if (inSubtree(children[middle], number)) return children[middle].port
    if (number < children[middle].number) high = middle
    else low = middle + 1
  }
  return undefined
}
