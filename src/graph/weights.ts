/**
 * Turns the user's weights into positive integers on one decimal scale, so that ties between paths are exact.
 * A weight arrives as a double, and stands for the shortest decimal that reads back as that double.
 */
import { lowerBound } from "../base/arrays.js"
import { InputError } from "../base/errors.js"
import { shiftDecimal } from "./decimals.js"
import type { Adjacency } from "./graph.js"
import { inUnits, judgeRounding, type Rounding, UNROUNDED } from "./rounding.js"

/** Eight path lengths of this size add up exactly. */
const LONGEST_PATH = 2 ** 50
/** A zero weight becomes one unit, and the lightest other edge at least this many. */
const ZERO_RATIO = 1000
/** The zero links of so many paths together stay below a grain. An estimate of a distance adds up several. */
const PATHS_IN_GRAIN = 16
/** Digits are given up for a grain only if no weight changes by a larger share. */
const ROUNDING_FOR_GRAIN = 1e-6

export interface Scale extends Omit<Rounding, "spoilt"> {
  readonly decimals: number
  /** See `Graph`. It is 1 without zero weights, and where the scale has no room for it. */
  readonly grain: number
  readonly uniform: boolean
  readonly zeroWeights: number
  /** The range of the user's weights, before any change. */
  readonly min: number
  readonly max: number
  /** The largest weight below `max`, or 0; and a link that weighs `max`, in words. */
  readonly second: number
  readonly heaviest: string
}

type Survey = Pick<Scale, "min" | "max" | "second" | "zeroWeights"> & { readonly lightest: number }

/**
 * Scales the weights in place. Each edge, or each arc of a directed graph, is listed once, in any order within its node.
 * `describe` puts a link into words.
 */
export function scaleWeights(links: Adjacency, describe: (tail: number, head: number) => string): Scale {
  const { firstArc, head, weight } = links
  const linkAt = (arc: number): string => describe(lowerBound(firstArc, arc + 1) - 1, head[arc])
  const found = survey(weight)
  const { min, max, second, zeroWeights } = found
  const heaviest = max > 0 ? linkAt(weight.indexOf(max)) : ""
  const { decimals, spare, rounding } = chooseScale(links, found)
  const { spoilt, ...changes } = rounding
  if (spoilt >= 0) {
    const rounded = shiftDecimal(inUnits(weight[spoilt], decimals), -decimals)
    throw new InputError({
      message:
        `The weights span too many digits to add up exactly: beside the ${max} of ${heaviest}, ` +
        `the ${weight[spoilt]} of ${linkAt(spoilt)} would become ${rounded}, and routes would change.`,
      remedy: "If the heavy link is closed, give it the weight inf, or remove it. If the light one is free, give it 0.",
    })
  }
  const grain = 10 ** spare
  if (decimals !== 0 || zeroWeights > 0 || changes.roundedWeights > 0) {
    for (let arc = 0; arc < weight.length; arc++)
      weight[arc] = weight[arc] === 0 ? 1 : grain * inUnits(weight[arc], decimals)
  }
  return {
    decimals: decimals + spare,
    grain,
    uniform: min === max,
    zeroWeights,
    ...changes,
    min,
    max,
    second,
    heaviest,
  }
}

/** The decimals that weights are rounded to, and the `spare` digits below them, in which zero links are counted. */
function chooseScale(
  { firstArc, weight }: Adjacency,
  { min, max, lightest, zeroWeights }: Survey,
): { decimals: number; spare: number; rounding: Rounding } {
  let spare = zeroWeights > 0 ? String(PATHS_IN_GRAIN * Math.min(zeroWeights, firstArc.length - 2)).length : 0
  if (max === 0) return { decimals: 0, spare, rounding: UNROUNDED }
  const finest = finestScale(firstArc, weight, max)
  const upTo = (most: number): { decimals: number; rounding: Rounding } => {
    const coarsest = Math.min(most, -Math.ceil(Math.log10(max)))
    const decimals = exactScale(min === max ? weight.subarray(0, 1) : weight, coarsest, most)
    return { decimals, rounding: decimals < most ? UNROUNDED : judgeRounding(weight, decimals) }
  }
  const { decimals, rounding } = upTo(finest - spare)
  if (spare === 0) return { decimals, spare, rounding }
  if (rounding.largestRounding > ROUNDING_FOR_GRAIN) {
    const plain = judgeRounding(weight, finest)
    // A weight that is lost at either scale is no reason to give up the grain.
    const isLost = rounding.spoilt < 0 && plain.largestRounding > 1
    if (!isLost) return { decimals: finest, spare: 0, rounding: plain }
  }
  while (decimals + spare < finest && shiftDecimal(lightest, decimals + spare) < ZERO_RATIO) spare++
  return { decimals, spare, rounding }
}

function survey(weight: Float64Array): Survey {
  let lightest = Infinity
  let max = 0
  let second = 0
  let zeroWeights = 0
  for (let edge = 0; edge < weight.length; edge++) {
    const value = weight[edge]
    if (value > second && value !== max) {
      second = Math.min(value, max)
      max = Math.max(value, max)
    }
    if (value === 0) zeroWeights++
    else if (value < lightest) lightest = value
  }
  return { min: zeroWeights > 0 || max === 0 ? 0 : lightest, max, second, lightest, zeroWeights }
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
