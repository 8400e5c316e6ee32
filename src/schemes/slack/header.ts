/** The header of a packet in the schemes with slack. */
import { ByteReader, ByteWriter, malformed } from "../../tables/codecs/bytes.js"

/** What a packet is doing, by the header's first byte. */
export const PHASES = ["to the destination", "to the next look-up", "to a packing ball", "down a search tree"] as const
export const TO_DESTINATION = 0
export const TO_STOP = 1
export const TO_BALL = 2
export const DOWN_TREE = 3

/** Fields that a phase does not use are 0. */
export type Header = {
  readonly phase: number
  /** The label that the packet is heading for, unless it is going down a tree. */
  readonly label: number
  /** The search tree, and the number in it of the node that would hold the name. */
  readonly tree: number
  readonly holder: number
  /** The next stop: its point's label plus 1 (0 if there is none), and its slot there. */
  readonly nextPoint: number
  readonly nextSlot: number
  readonly name: Uint8Array
}

const UNUSED = { tree: 0, holder: 0, nextPoint: 0, nextSlot: 0, name: new Uint8Array(0) }

export const toDestination = (label: number): Header => ({ phase: TO_DESTINATION, label, ...UNUSED })

export const toStop = (label: number, nextSlot: number, name: Uint8Array): Header => ({
  phase: TO_STOP,
  label,
  ...UNUSED,
  nextSlot,
  name,
})

export function encodeHeader({ phase, label, tree, holder, nextPoint, nextSlot, name }: Header): Uint8Array {
  const out = new ByteWriter().byte(phase).varint(label)
  if (phase >= TO_BALL) out.varint(tree).varint(holder).varint(nextPoint)
  if (phase >= TO_STOP) out.varint(nextSlot).raw(name)
  return out.toBytes()
}

export function decodeHeader(bytes: Uint8Array): Header {
  const reader = new ByteReader(bytes)
  const phase = reader.byte()
  if (phase >= PHASES.length) throw malformed(`there is no phase ${phase}`)
  const label = reader.varint()
  if (phase === TO_DESTINATION) {
    reader.end()
    return toDestination(label)
  }
  if (phase === TO_STOP) return toStop(label, reader.varint(), reader.raw(reader.remaining))
  const [tree, holder, nextPoint, nextSlot] = [reader.varint(), reader.varint(), reader.varint(), reader.varint()]
  return { phase, label, tree, holder, nextPoint, nextSlot, name: reader.raw(reader.remaining) }
}
