import alea from "seedrandom/lib/alea.js"

/** Uniform numbers in [0, 1). */
export type Random = () => number

/** The stream named by `path`, such as (seed, stage, item). No other stream's use changes it. */
export const randomStream = (...path: ReadonlyArray<string | number>): Random => alea(JSON.stringify(path))

export const randomBelow = (random: Random, limit: number): number => Math.floor(random() * limit)

/** Shuffles in place. */
export function shuffle<T extends { length: number; [index: number]: unknown }>(items: T, random: Random): T {
  for (let last = items.length - 1; last > 0; last--) {
    const other = randomBelow(random, last + 1)
    const item = items[last]
    items[last] = items[other]
    items[other] = item
  }
  return items
}
