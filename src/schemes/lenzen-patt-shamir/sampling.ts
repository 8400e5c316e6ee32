/** The random choices of the construction. The batch build and the simulated nodes share them, so they draw alike. */
import { type Random, randomBelow, randomStream } from "../../base/random.js"

/** How a hierarchy thins out. Level `levels` is the skeleton; the spanner's marked clusters make k − 1 more. */
export interface Shape {
  readonly k: number
  readonly levels: number
  /** p_i: the share of a component's nodes that reach a level, from 1 at level 0 to 1/√size at the skeleton. */
  share(size: number, level: number): number
}

/** §4.2: every stage takes the same number of rounds. */
export const routingShape = (k: number, levels: number): Shape => ({
  k,
  levels,
  share: (size, level) => size ** (-(1 - 2 ** -level) / (2 - 2 ** (1 - levels))),
})

/** §5.1: every stage takes the same space. */
export const sketchShape = (k: number): Shape => ({ k, levels: k, share: (size, level) => size ** (-level / (2 * k)) })

/** §5.2 and §5.3 need no short-range scheme. */
export const skeletonShape = (k: number): Shape => routingShape(k, 1)

/** The name of the stream that gives a run its key. Redraws are stages of other names, so they can't use their own. */
export const KEY_STREAM = "sampling key"

export const samplingKey = (seed: string): number => randomStream(seed, KEY_STREAM)()

/** A node's own random bits. */
export type Coins = (...item: ReadonlyArray<string | number>) => Random

export const coinsOf =
  (key: number, node: number): Coins =>
  (...item) =>
    randomStream(key, node, ...item)

/** A node's level in draw number `draw`: at least i with probability p_i. */
export function drawLevel(shape: Shape, size: number, coins: Coins, draw: number): number {
  const value = coins("level", draw)()
  let level = 0
  while (level < shape.levels && value < shape.share(size, level + 1)) level++
  return level
}

/** Skeleton nodes are ranked by this number, then by id. The first of them lead the clusters that stay marked. */
export const drawPriority = (size: number, coins: Coins, draw: number): number =>
  randomBelow(coins("priority", draw), size)

/** How many clusters of the spanner remain after `phase` of its k phases, for a phase below k. */
export const clustersAfter = (skeletonSize: number, k: number, phase: number): number =>
  Math.max(1, Math.round(skeletonSize ** (1 - phase / k)))

/** So many tries, each with this chance, succeed at all of `size` nodes in at least 19 draws of 20. */
export const enoughTries = (size: number, chance: number): number => Math.ceil((Math.log(size) + 3) / chance)

/** Δ_i: the most nodes that any H_v(stage) may hold. A draw that gives a node more has failed. */
export const listLimit = (shape: Shape, size: number, stage: number): number =>
  enoughTries(size, shape.share(size, stage) / shape.share(size, stage - 1))
