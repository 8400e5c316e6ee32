/** What the kinds of tree routing share. A step is a port, or ARRIVED. */
import { malformed } from "../../../tables/codecs/bytes.js"

export const ARRIVED = -1

interface Subtree {
  readonly number: number
  readonly size: number
}

/** Whether the node with this number is the subtree's top or lies below it. */
export const inSubtree = ({ number, size }: Subtree, target: number): boolean =>
  target >= number && target < number + size

/** The step toward a node outside the subtree. */
export function stepUp({ number, portUp }: Subtree & { readonly portUp: number }): number {
  if (number === 0) throw malformed("a label lies outside its tree")
  return portUp
}
