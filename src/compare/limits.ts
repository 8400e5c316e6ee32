/** How a result stands to the user's limits. */
import type { Limits, Result } from "./comparison.js"

/** 1 + ε is a rounded number. */
export const keeps = (promise: number, maxStretch: number | null | undefined): boolean =>
  promise <= (maxStretch ?? Infinity) * (1 + 1e-12)

export const dependable = ({ ok, allSources }: Result): boolean => ok && allSources

/** With a limit on stretch the user wants the smallest tables, and else the best promise. */
export const limitsStretch = ({ maxStretch, maxMeanStretch }: Limits): boolean => (maxStretch ?? maxMeanStretch) != null

export const hasLimits = (limits: Limits): boolean =>
  limitsStretch(limits) || (limits.maxTableBytes ?? limits.maxEntries) != null || limits.nameIndependent

/** How many times the limit its largest table is. */
export const sizeRatio = ({ bytes, entries }: Result, { maxTableBytes, maxEntries }: Limits): number =>
  Math.max(bytes.max / (maxTableBytes ?? Infinity) || 0, entries.max / (maxEntries ?? Infinity) || 0)

export const isShortEnough = ({ stretchBound, stretch }: Result, limits: Limits): boolean =>
  keeps(stretchBound, limits.maxStretch) && keeps(stretch.mean, limits.maxMeanStretch)

export const meets = (result: Result, limits: Limits): boolean =>
  dependable(result) &&
  isShortEnough(result, limits) &&
  sizeRatio(result, limits) <= 1 &&
  (result.addressing === "name" || !limits.nameIndependent)
