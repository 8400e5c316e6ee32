/** Addresses and headers of Thorup–Zwick tables with any number of levels. An address is a header too. */
import type { HeavyPathLabel } from "../../../metric/trees/heavy-paths.js"
import { type ByteReader, type ByteWriter, malformed } from "../../../tables/codecs/bytes.js"
import { readDescent, writeDescent } from "../trees/descents.js"
import { readHeavyPathLabel, writeHeavyPathLabel } from "../trees/heavy-paths.js"

export const MOST_LEVELS = 16

/** The destination's pivot at one level, by its number in the component, and its label in that pivot's cell. */
type Leg = { readonly level: number; readonly pivot: number; readonly label: HeavyPathLabel }

/** A way up to a pivot of the source, and down that pivot's tree. Only a handshake gives one. */
export type Turn = { readonly level: number; readonly pivot: number; descending: boolean; readonly descent: number[] }

/** Where a packet is going, and how. Only a turn changes on the way. */
export type Course = {
  readonly node: number
  /** In ascending order of level. Empty with a turn, or when the destination is near. */
  readonly legs: ReadonlyArray<Leg>
  turn?: Turn | undefined
}

/** What follows the node: an even number is a set of levels, one bit each, and an odd one announces a turn. */
export const legBit = (level: number): number => 1 << level

export function writeCourse(out: ByteWriter, { node, legs, turn }: Course): ByteWriter {
  out.varint(node)
  if (turn) {
    out.varint(4 * turn.level + (turn.descending ? 3 : 1)).varint(turn.pivot)
    writeDescent(out, turn.descent)
    return out
  }
  out.varint(legs.reduce((levels, { level }) => levels + legBit(level), 0))
  for (const { pivot, label } of legs) writeHeavyPathLabel(out.varint(pivot), label)
  return out
}

export function readCourse(reader: ByteReader): Course {
  const node = reader.varint()
  const shape = reader.varint()
  if (shape >= legBit(MOST_LEVELS)) throw malformed("it has too many levels")
  const legs: Leg[] = []
  if (shape & 1) {
    const turn = {
      level: shape >> 2,
      descending: (shape & 2) > 0,
      pivot: reader.varint(),
      descent: readDescent(reader),
    }
    return { node, legs, turn }
  }
  for (let level = 1; legBit(level) <= shape; level++) {
    if (shape & legBit(level)) legs.push({ level, pivot: reader.varint(), label: readHeavyPathLabel(reader) })
  }
  return { node, legs, turn: undefined }
}
