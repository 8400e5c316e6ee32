/** A sketch lists nodes with upper bounds on their distances. An estimate is the best way through a node in both. */
import { ByteReader, type ByteWriter } from "../../tables/codecs/bytes.js"
import type { Oracle } from "../scheme.js"

export const SKETCH_LAYOUT = 50

export function writeSketch(out: ByteWriter, distances: ReadonlyMap<number, number>): void {
  out.varint(distances.size)
  let previous = 0
  for (const node of Uint32Array.from(distances.keys()).sort()) {
    out.varint(node - previous).varint(distances.get(node) as number)
    previous = node
  }
}

/** An open sketch is pairs of node and distance, in ascending order of node. */
export const sketchOracle: Oracle<Float64Array> = {
  open({ own }) {
    const reader = new ByteReader(own)
    const pairs = new Float64Array(2 * reader.count())
    for (let at = 0, node = 0; at < pairs.length; at += 2) {
      node += reader.varint()
      pairs[at] = node
      pairs[at + 1] = reader.varint()
    }
    reader.end()
    return pairs
  },
  estimate(from, to) {
    let best = Infinity
    for (let a = 0, b = 0; a < from.length && b < to.length; ) {
      if (from[a] === to[b]) best = Math.min(best, from[a + 1] + to[b + 1])
      if (from[a] <= to[b]) a += 2
      else b += 2
    }
    return best
  },
}
