/** What rounding to a scale does to the user's weights, and whether their routes can bear it. */
import { shiftDecimal } from "./decimals.js"

/** No route's length changes by a larger share than the link that changes most. */
const MATERIAL = 1e-3
/** A few links may change by more, if the change is this small a share of a usual weight. */
const NEGLIGIBLE = 1e-5
const FEW = { links: 2, share: 0.01 }
/** A median above this may itself be the cost of closed links. */
const LARGEST_USUAL = 100
/** Below this share of a usual weight, one is what floating point left of a zero. */
const NOISE = 1e-12

export interface Rounding {
  readonly roundedWeights: number
  /** The largest change, as a share of the weight. */
  readonly largestRounding: number
  /** The arc that changes most, if routes may change materially; else -1. */
  readonly spoilt: number
}

export const UNROUNDED: Rounding = { roundedWeights: 0, largestRounding: 0, spoilt: -1 }

/** A positive weight in units of 10^-decimals. */
export const inUnits = (value: number, decimals: number): number =>
  Math.max(1, Math.round(shiftDecimal(value, decimals)))

export function judgeRounding(weight: Float64Array, decimals: number): Rounding {
  let [roundedWeights, largestRounding, worst, coarse] = [0, 0, -1, 0]
  let isMaterial = false
  let usual: number | undefined
  for (let arc = 0; arc < weight.length; arc++) {
    const value = weight[arc]
    const change = value === 0 ? 0 : Math.abs(shiftDecimal(inUnits(value, decimals), -decimals) - value)
    if (change === 0) continue
    roundedWeights++
    if (change / value > largestRounding) [largestRounding, worst] = [change / value, arc]
    if (change <= MATERIAL * value) continue
    usual ??= Math.min(LARGEST_USUAL, medianOfPositive(weight))
    isMaterial ||= change > NEGLIGIBLE * usual
    if (value > NOISE * usual) coarse++
  }
  isMaterial ||= coarse > Math.max(FEW.links, FEW.share * weight.length)
  return { roundedWeights, largestRounding, spoilt: isMaterial ? worst : -1 }
}

function medianOfPositive(weight: Float64Array): number {
  const sorted = weight.filter((value) => value > 0).sort()
  return sorted[sorted.length >> 1]
}
