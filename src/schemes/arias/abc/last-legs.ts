/** Where schemes A, B and C differ for a router: the way from a landmark to the destination. */
import { bitsFor } from "../../../base/bits.js"
import { type ByteReader, malformed, unpack } from "../../../tables/codecs/bytes.js"
import type { Entry } from "../../../tables/router.js"
import { descend, readDescent } from "../../parts/trees/descents.js"
import { readIntervalRecord, readShortLabel, shortLabelStep } from "../../parts/trees/intervals.js"
import { ARRIVED, inSubtree } from "../../parts/trees/step.js"

interface TreeStep {
  readonly port: number
  /** The step is toward the landmark. */
  readonly rising?: boolean
  /** How many edges below the landmark it leads, where the header must count them. */
  readonly descended?: number
}

export interface LastLeg {
  /** The step in the landmark's tree, given the rest of the label; undefined while the packet must head for the landmark. */
  step(landmark: number, rest: ByteReader, descended: number): TreeStep | undefined
  /** What it adds to a landmark's entry, and its own entries. */
  about?(landmark: number): Pick<Entry, "detail">
  entries?(): Iterable<Entry>
}

/** Reads the end of a table. */
export type LegReader = (
  reader: ByteReader,
  node: { readonly degree: number; readonly ownLandmark: number; readonly landmarkCount: number },
) => LastLeg

/** A packet is delivered by its name, before its label is read. */
function onward(port: number): number {
  if (port === ARRIVED) throw malformed("a label leads to a node of another name")
  return port
}

/** What is left of a descent after so many edges. The header keeps all of it, for the handshake. */
function after(steps: number[], edges: number): number[] {
  let left = edges
  while (left > steps[0]) {
    if (steps.length === 1) throw malformed("a packet is past the end of its descent")
    left -= steps.splice(0, 2)[0] + 1
  }
  steps[0] -= left
  return steps
}

/** A: every landmark's tree spans the component, and a node keeps its heavy port in each. */
export const byDescent: LegReader = (reader, { degree, ownLandmark, landmarkCount }) => {
  const heavyPorts = reader.packed(bitsFor(degree), landmarkCount)
  const heavyPort = (landmark: number): number => unpack(heavyPorts, bitsFor(degree), landmark)
  return {
    step(landmark, rest, descended) {
      if (descended === 0 && landmark !== ownLandmark) return undefined
      const steps = after(readDescent(rest), descended)
      return { port: onward(descend(steps, heavyPort(landmark))), descended: descended + 1 }
    },
    about: (landmark) => ({ detail: { heavyPort: heavyPort(landmark) } }),
  }
}

/** B: a landmark's tree spans its *cell*, the nodes that it is nearest to. A packet joins it on entering the cell. */
export const byCellTree: LegReader = (reader, { degree }) => {
  const cell = reader.varint()
  const record = readIntervalRecord(reader, degree)
  return {
    step(landmark, rest) {
      if (landmark !== cell) return undefined
      const label = readShortLabel(rest)
      return { port: onward(shortLabelStep(record, label)), rising: !inSubtree(record, label.number) }
    },
    *entries(): Generator<Entry> {
      const { number, portUp, children } = record
      yield { kind: "tree", key: cell, ...(number > 0 && { port: portUp }), detail: { number } }
      for (const { number, size, port } of children) yield { kind: "child", key: number, port, detail: { size } }
    },
  }
}

/** C: the label has the landmark's port, and the node behind it knows the name. */
export const byFirstPort: LegReader = (_, { ownLandmark }) => ({
  step: (landmark, rest) => (landmark === ownLandmark ? { port: rest.varint() } : undefined),
})
