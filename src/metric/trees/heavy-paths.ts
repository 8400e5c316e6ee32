/**
 * Tree routing by heavy paths (Thorup and Zwick, 2001; Fraigniaud and Gavoille, 2001). A node knows only its parent
 * and its heavy child. A light edge at least halves the subtree, so a label can list the ports of all those above it.
 * The codecs and forwarding steps are in schemes/trees. Each function here costs O(log n).
 */
import { NONE } from "../../base/arrays.js"
import type { Tree } from "./tree.js"

/** What a node keeps for one tree: one entry, whatever its degree. */
export type HeavyPathRecord = {
  /** Its subtree is the `size` numbers from `number`. The root is number 0. */
  readonly number: number
  readonly size: number
  /** 0 at the root. */
  readonly portUp: number
  /** The port to the heavy child, and the size of that child's subtree; 0 at a leaf. */
  readonly heavyPort: number
  readonly heavySize: number
  /** How many light edges lie above it. Only a node with light children needs it; at others it is 0. */
  readonly lightDepth: number
}

export type HeavyPathLabel = {
  readonly number: number
  /** The upper end's port of each light edge on the way from the root. */
  readonly lightPorts: ReadonlyArray<number>
}

/** The port to the heavy child; 0 at a leaf. It is all that a node must keep for descents. */
export const heavyPort = ({ heavy, portDown }: Tree, at: number): number =>
  heavy[at] === NONE ? 0 : portDown[heavy[at]]

export function heavyPathRecord(tree: Tree, at: number): HeavyPathRecord {
  const { parent, pathTop, heavy, size } = tree
  const heavySize = heavy[at] === NONE ? 0 : size[heavy[at]]
  let lightDepth = 0
  if (size[at] > heavySize + 1) {
    for (let above = parent[pathTop[at]]; above !== NONE; above = parent[pathTop[above]]) lightDepth++
  }
  const { number, portUp } = tree
  return {
    number: number[at],
    size: size[at],
    portUp: portUp[at],
    heavyPort: heavyPort(tree, at),
    heavySize,
    lightDepth,
  }
}

export function heavyPathLabel({ parent, pathTop, portDown, number }: Tree, at: number): HeavyPathLabel {
  const lightPorts: number[] = []
  for (let top = pathTop[at]; parent[top] !== NONE; top = pathTop[parent[top]]) lightPorts.push(portDown[top])
  return { number: number[at], lightPorts: lightPorts.reverse() }
}

/**
 * The way from the root to a node, for packets that start down from the root: so many heavy edges, a light port, so
 * many heavy edges, and so on. Its length is odd. Nodes then need no record but their `heavyPort`.
 */
export type Descent = ReadonlyArray<number>

export function descentTo({ parent, pathTop, portDown, number }: Tree, at: number): Descent {
  const steps: number[] = []
  for (let end = at; ; end = parent[pathTop[end]]) {
    const top = pathTop[end]
    steps.push(number[end] - number[top])
    if (parent[top] === NONE) return steps.reverse()
    steps.push(portDown[top])
  }
}
