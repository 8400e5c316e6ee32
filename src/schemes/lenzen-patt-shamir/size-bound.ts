/** The largest table and header of both schemes. The scheme's page derives them. */
import { bitsFor } from "../../base/bits.js"
import type { Dimensions, SizeBound } from "../bounds.js"
import { listLimit, type Shape } from "./sampling.js"

/** A varint below 2⁵³, and the one that gives the width and count of a tree label's ports. */
const DISTANCE_BYTES = 8
const LABEL_SHAPE_BYTES = 2

/** The lists, whose limits every draw is held to, and the skeleton, which is larger in under one draw in 10⁹. */
function listsAndSkeleton(shape: Shape, nodes: number): number {
  let entries = Math.min(nodes, Math.floor(2 * Math.sqrt(nodes)) + 20)
  for (let stage = 1; stage <= shape.levels; stage++) entries += Math.min(nodes, listLimit(shape, nodes, stage))
  return entries
}

export function estimateSizeBound(shape: Shape, { nodes, log, degree, numberBytes }: Dimensions): SizeBound {
  const lightPorts = Math.ceil((Math.floor(log) * bitsFor(degree)) / 8)
  const level = 2 * numberBytes + DISTANCE_BYTES + LABEL_SHAPE_BYTES + lightPorts
  return {
    entries: listsAndSkeleton(shape, nodes) + shape.levels,
    headerBytes: 2 * numberBytes + 1 + shape.levels * level,
  }
}

export const rangeSizeBound = (shape: Shape, { nodes, degree, numberBytes }: Dimensions): SizeBound => ({
  entries: listsAndSkeleton(shape, nodes) + shape.levels * degree,
  headerBytes: numberBytes,
})
