/** Which results nothing beats, and which one to build within the user's limits. */
import { shellWord } from "../base/format.js"
import type { ReadSettings } from "../builder/graph-source.js"
import { DEFAULT_SEED } from "../builder/options.js"
import type { Limits, Result } from "./comparison.js"
import { dependable, hasLimits, limitsStretch, meets } from "./limits.js"

/** Less is better in each. Mean stretch counts to a hundredth: finer differences are the sample's. */
const costs = ({ stretchBound, stretch, bytes, addressing }: Result): number[] => [
  stretchBound,
  Math.round(100 * stretch.mean),
  bytes.mean,
  addressing === "name" ? 0 : 1,
]

function beats(one: Result, other: Result): boolean {
  const theirs = costs(other)
  const margins = costs(one).map((cost, at) => theirs[at] - cost)
  return margins.every((margin) => margin >= 0) && margins.some((margin) => margin > 0)
}

/** The results in order of their promise, then their size, with `unbeaten` set. */
export function rank(results: ReadonlyArray<Result>): Result[] {
  const rivals = results.filter(dependable)
  return results
    .map((result) => ({ ...result, unbeaten: dependable(result) && !rivals.some((rival) => beats(rival, result)) }))
    .sort(
      (a, b) =>
        Number(b.allSources) - Number(a.allSources) || a.stretchBound - b.stretchBound || a.bytes.mean - b.bytes.mean,
    )
}

/** Within the limits: the smallest tables if stretch is limited, and else the best promise. */
export function recommend(results: ReadonlyArray<Result>, limits: Limits): Result | undefined {
  if (!hasLimits(limits)) return undefined
  const fitting = results.filter((result) => meets(result, limits))
  const byPromise = (a: Result, b: Result): number => (limitsStretch(limits) ? 0 : a.stretchBound - b.stretchBound)
  return fitting.sort((a, b) => byPromise(a, b) || a.bytes.mean - b.bytes.mean || a.stretch.mean - b.stretch.mean)[0]
}

/** The command that builds the same tables, byte for byte. */
export function commandToBuild({ scheme, params }: Result, path: string, reading: ReadSettings, seed: string): string {
  const flag = (name: string, value: unknown): string[] => {
    if (value === undefined || value === false) return []
    if (value === true) return [`--${name}`]
    return String(value).startsWith("-") ? [`--${name}=${value}`] : [`--${name}`, String(value)]
  }
  return [
    "hopwise",
    "build",
    /^-./s.test(path) ? `./${path}` : path,
    ...Object.entries(reading).flatMap(([key, value]) => flag(key.replace(/[A-Z]/g, "-$&").toLowerCase(), value)),
    ...flag("scheme", scheme),
    ...Object.entries(params).flatMap(([key, value]) => flag("param", `${key}=${value}`)),
    ...flag("seed", seed === DEFAULT_SEED ? undefined : seed),
    ...flag("out", "tables"),
  ]
    .map(shellWord)
    .join(" ")
}
