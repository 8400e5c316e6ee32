/**
 * The short-range scheme (Algorithm 2). A stage runs until its lists stop changing, which takes the source's h_i
 * iterations or fewer with high probability, and makes them exact always.
 */
import { drawLevel, listLimit, type Shape } from "../../schemes/lenzen-patt-shamir/sampling.js"
import type { Way } from "../../schemes/lenzen-patt-shamir/write-table.js"
import type { BfsTree } from "../primitives/bfs-tree.js"
import { boundedPaths, type Found } from "../primitives/bounded-paths.js"
import { anywhere } from "../primitives/broadcast.js"
import type { Node, Steps } from "../simulator/model.js"

interface Drawn {
  readonly level: number
  /** How many draws failed before this one. */
  readonly draw: number
}

/** The node's level in the first draw, counting from `first`, that gives the component a skeleton. */
export function* drawLevels(node: Node, tree: BfsTree, shape: Shape, first = 0, forced = false): Steps<Drawn> {
  node.phase("sampling")
  for (let draw = first; ; draw++) {
    const level = forced ? shape.levels : drawLevel(shape, tree.size, (...item) => node.random(...item), draw)
    if (yield* anywhere(node, tree, level === shape.levels)) return { level, draw }
  }
}

export interface ShortRange extends Drawn {
  /** H_v(i) at i − 1: nearest first, and ending with Y_v(i). */
  readonly lists: ReadonlyArray<ReadonlyArray<Found>>
}

export function* shortRange(node: Node, tree: BfsTree, shape: Shape): Steps<ShortRange> {
  for (let first = 0; ; ) {
    const drawn = yield* drawLevels(node, tree, shape, first)
    const lists = yield* findLists(node, tree, shape, drawn.level)
    if (lists) return { ...drawn, lists }
    first = drawn.draw + 1
  }
}

/** The way to Y_v(i). */
export const centerOf = (list: ReadonlyArray<Found>): Found => list[list.length - 1]

export const wayOf = ({ source, distance, port }: Found): Way => ({ target: source, distance, port })

/** H_v(i) for each stage, ending with Y_v(i); or nothing, if some node's list filled up before it reached Y_v(i). */
function* findLists(
  node: Node,
  tree: BfsTree,
  shape: Shape,
  level: number,
): Steps<Array<ReadonlyArray<Found>> | undefined> {
  const lists: Array<ReadonlyArray<Found>> = []
  for (let stage = 1; stage <= shape.levels; stage++) {
    node.phase(`short range ${stage}`)
    const own = level >= stage - 1 ? { source: node.id, marked: level >= stage, distance: 0 } : undefined
    const { list } = yield* boundedPaths(node, tree, { own, hops: Infinity, width: listLimit(shape, tree.size, stage) })
    if (yield* anywhere(node, tree, !centerOf(list).marked)) return undefined
    lists.push(list)
  }
  return lists
}
