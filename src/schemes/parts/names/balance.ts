/** No hash spreads every set of names, so each draw is checked, and a crowded one is drawn again. */

const DRAWS = 32

/** A random hash all but never gives a block more names than this. */
export const blockCap = (names: number, blocks: number): number => (2 * names) / blocks + 2 * Math.log2(names + 1)

/** The largest block over its cap. */
export function crowding(hashes: Uint32Array, blocks: number): number {
  const sizes = new Uint32Array(blocks)
  let largest = 0
  for (const hash of hashes) largest = Math.max(largest, ++sizes[hash % blocks])
  return largest / blockCap(hashes.length, blocks)
}

/** The first draw that is not crowded, or else the best of many. */
export function leastCrowded<T>(draw: (attempt: number) => T, crowdingOf: (drawn: T) => number): T {
  let best = draw(0)
  for (let attempt = 1, least = crowdingOf(best); least > 1 && attempt < DRAWS; attempt++) {
    const next = draw(attempt)
    const crowded = crowdingOf(next)
    if (crowded < least) [best, least] = [next, crowded]
  }
  return best
}
