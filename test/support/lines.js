import { randomStream } from "#base/random.js"

/**
 * Points on a line, with gaps like the marks of a ruler: every second one is longer, every fourth longer still, up to
 * about 2^46. So even a ratio of 257 between levels gives several.
 */
export function lineOfAllScales(seed, count) {
  const random = randomStream("test", seed)
  const ratio = 2 ** (46 / Math.log2(count))
  const mark = (position) => 31 - Math.clz32(position & -position)
  return Array.from({ length: count - 1 }, (_, u) => [u, u + 1, Math.ceil(ratio ** (mark(u + 1) + random() - 0.5))])
}
