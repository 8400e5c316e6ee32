/**
 * Heavy-path routing from the root only. A node keeps nothing but the port to its heavy child (about two bits on a
 * road map), and the packet counts down the edges in its header. A descent is about a byte for each light edge.
 */
import type { Descent } from "../../../metric/trees/heavy-paths.js"
import { type ByteReader, type ByteWriter, malformed } from "../../../tables/codecs/bytes.js"
import { ARRIVED } from "./step.js"

/** A run of heavy edges shares one number with what ends it: the arrival, one of the first ports, or a later port. */
const ENDINGS = 6
const ARRIVAL = 0
const LATER_PORT = ENDINGS - 1
const MOST_STEPS = 2 * 32 + 1

export function writeDescent(out: ByteWriter, steps: Descent): void {
  const last = steps.length - 1
  for (let at = 0; at < last; at += 2) writeRun(out, steps[at], steps[at + 1])
  writeRun(out, steps[last], ARRIVED)
}

/** One piece of a descent: so many heavy edges, then a light port or ARRIVED. */
export function writeRun(out: ByteWriter, heavyEdges: number, port: number): void {
  const ending = port === ARRIVED ? ARRIVAL : port + 1
  out.varint(heavyEdges * ENDINGS + Math.min(ending, LATER_PORT))
  if (ending >= LATER_PORT) out.varint(ending - LATER_PORT)
}

export function readDescent(reader: ByteReader): number[] {
  const steps: number[] = []
  while (steps.length < MOST_STEPS) {
    const code = reader.varint()
    const ending = code % ENDINGS
    steps.push(Math.floor(code / ENDINGS))
    if (ending === ARRIVAL) return steps
    steps.push(ending - 1 + (ending === LATER_PORT ? reader.varint() : 0))
  }
  throw malformed("a descent has too many light edges")
}

/** The next port, or ARRIVED. It takes that edge off `steps`, which the next header must carry. */
export function descend(steps: number[], heavyPort: number): number {
  if (steps[0] === 0) return steps.length === 1 ? ARRIVED : steps.splice(0, 2)[1]
  steps[0]--
  return heavyPort
}
