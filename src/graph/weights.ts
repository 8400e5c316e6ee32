/**
 * Turns the user's weights into positive integers on one decimal scale, so that ties between paths are exact.
 * A weight arrives as a double, and stands for the shortest decimal that reads back as that double.
 */
import type { Adjacency } from "./graph.js"

/** Eight path lengths of this size add up exactly. */
const LONGEST_PATH = 2 ** 50
/** A zero weight becomes one unit, and the lightest other edge at least this many. */
const ZERO_RATIO = 1000
const POWERS = Array.from({ length: 23 }, (_, exponent) => Number(`1e${exponent}`))

export interface Scale {
  readonly decimals: number
  readonly uniform: boolean
  readonly zeroWeights: number
  readonly roundedWeights: number
  /** The largest change by rounding, as a share of the weight. */
  readonly largestRounding: number
  /** The range of the user's weights, before any change. */
  readonly min: number
  readonly max: number
}

/** value × 10^exponent, rounded once. */
export function shiftDecimal(value: number, exponent: number): number {
  if (exponent >= 0 && exponent < POWERS.length) return value * POWERS[exponent]
  if (exponent < 0 && -exponent < POWERS.length) return value / POWERS[-exponent]
  const [digits, own] = value.toExponential().split("e")
  return Number(`${digits}e${Number(own) + exponent}`)
}

/** Scales the weights in place. Each edge, or each arc of a directed graph, is listed once, in any order within its node. */
export function scaleWeights({ firstArc, weight }: Adjacency): Scale {
  const { min, max, lightest, zeroWeights } = survey(weight)
  if (max === 0) {
    weight.fill(1)
    const decimals = zeroWeights > 0 ? 3 : 0
    return { decimals, uniform: true, zeroWeights, roundedWeights: 0, largestRounding: 0, min: 0, max }
  }
  const finest = finestScale(firstArc, weight, max)
  let decimals = exactScale(min === max ? weight.subarray(0, 1) : weight, -Math.ceil(Math.log10(max)), finest)
  while (zeroWeights > 0 && decimals < finest && Math.round(shiftDecimal(lightest, decimals)) < ZERO_RATIO) decimals++
  const untouched = decimals === 0 && decimals < finest && zeroWeights === 0
  const rounding = untouched ? { roundedWeights: 0, largestRounding: 0 } : round(weight, decimals)
  return { decimals, uniform: min === max, zeroWeights, ...rounding, min, max }
}

function survey(weight: Float64Array): { min: number; max: number; lightest: number; zeroWeights: number } {
  let lightest = Infinity
  let max = 0
  let zeroWeights = 0
  for (let edge = 0; edge < weight.length; edge++) {
    const value = weight[edge]
    if (value > max) max = value
    if (value === 0) zeroWeights++
    else if (value < lightest) lightest = value
  }
  return { min: zeroWeights > 0 ? 0 : lightest, max, lightest, zeroWeights }
}

/** The most decimals at which no simple path can be too long. Such a path uses at most two edges of each list. */
function finestScale(firstArc: Uint32Array, weight: Float64Array, max: number): number {
  const nodeCount = firstArc.length - 1
  let heaviestEdges = 0
  for (let node = 0; node < nodeCount; node++) {
    let first = 0
    let second = 0
    for (let edge = firstArc[node]; edge < firstArc[node + 1]; edge++) {
      second = Math.max(second, Math.min(first, weight[edge]))
      first = Math.max(first, weight[edge])
    }
    heaviestEdges += first / max + second / max
  }
  // Rounding adds less than a unit to each edge; the margin covers the error of the sum and the logarithms.
  const room = (0.999 * (LONGEST_PATH - nodeCount)) / Math.min(heaviestEdges, nodeCount - 1)
  return Math.floor(Math.log10(room) - Math.log10(max))
}

/** The fewest decimals from `coarsest` to `finest` that make every weight whole; `finest` if none does. */
function exactScale(weight: Float64Array, coarsest: number, finest: number): number {
  let decimals = coarsest
  for (let edge = 0; edge < weight.length && decimals < finest; edge++) {
    const value = weight[edge]
    while (decimals < finest && shiftDecimal(Math.round(shiftDecimal(value, decimals)), -decimals) !== value) decimals++
  }
  return decimals
}

function round(weight: Float64Array, decimals: number): Pick<Scale, "roundedWeights" | "largestRounding"> {
  let roundedWeights = 0
  let largestRounding = 0
  for (let edge = 0; edge < weight.length; edge++) {
    const value = weight[edge]
    weight[edge] = Math.max(1, Math.round(shiftDecimal(value, decimals)))
    const change = Math.abs(shiftDecimal(weight[edge], -decimals) - value)
    if (change === 0 || value === 0) continue
    roundedWeights++
    largestRounding = Math.max(largestRounding, change / value)
  }
  return { roundedWeights, largestRounding }
}
