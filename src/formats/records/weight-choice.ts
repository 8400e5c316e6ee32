/** Which attribute or column is the weight. One rule serves every format that names them. */
import { InputError, listed, quote, UsageError } from "../../base/errors.js"
import type { LoadOptions } from "../../graph/loaded.js"
import { isTimestamp } from "../numbers.js"
import { isBackward, oppositeOf } from "./opposites.js"
import { isClock } from "./units.js"
import { findName, lastPart, NESTED, wordsOf } from "./words.js"

const LENGTH_WORD =
  /^(weights?|len|lengths?|dist|distances?|costs?|latency|latencies|delay|rtt|duration|traveltime|metric|km|kilomet(er|re)s|met(er|re)s|miles)$/
/** Names that mean a weight only where nothing clearer does. Mark Newman's GML files and D3's examples use `value`. */
const VAGUE = /^(value|w|wt|wgt)$/
/** Words that make a name something else: "length_unit", "cost_type". */
const NOT_A_LENGTH =
  /^(units?|type|class|label|id|name|note|text|speed|velocity|limits?|restriction|per|rate|capacity)$/
/** "km/h", and the largest vehicle that a road takes. */
const NO_COST = /\b(km|miles) (h|hr|hour)\b|\bmax (weight|length)\b|\b(weight|length) max\b/
const TIME_WORD = /^(time|minutes?|mins?|seconds?|secs?|hours?|hrs|ms|msec|millis|milliseconds)$/
/** What may stand beside one of those, where it is how long an edge takes and not when it began. */
const BESIDE_TIME =
  /^(s|h|in|free|flow|travel|transit|trip|journey|run(ning)?|rid(e|ing)|driv(e|ing)|walk(ing)?|flight|air|car|bike|link|edge|elapsed|avg|average|mean|median|total)$/
const TIME_RANK = 0.5

/** 3 for "weight", 2 for a length, cost or latency, 1 for a vague name, less for a time or a nested one, 0 for any other. */
export function weightRank(name: string): number {
  if (name.includes(NESTED)) return weightRank(lastPart(name)) / 10
  const words = wordsOf(name)
  const joined = words.join("")
  if (joined === "weight") return 3
  if (words.some((word) => NOT_A_LENGTH.test(word)) || NO_COST.test(words.join(" "))) return 0
  if (words.some((word) => LENGTH_WORD.test(word)) || joined.includes("traveltime")) return 2
  if (VAGUE.test(joined)) return 1
  const others = words.filter((word) => !TIME_WORD.test(word))
  return others.length < words.length && others.every((word) => BESIDE_TIME.test(word)) ? TIME_RANK : 0
}

/** Its values decide whether it is a cost. */
export const mayBeTimestamps = (name: string): boolean => weightRank(name) > 0 && weightRank(name) < 1

/** "reverse_cost", "length_ba" and their like. */
const isReverseWeight = (name: string): boolean => weightRank(name) > 1 && isBackward(name)

/** A file that has a weight for the way back, and is read without it, loses its one-way links or its two-way ones. */
export function unusedReverseWarnings(
  weight: string | undefined,
  attributes: readonly Attribute[],
  { reverseWeight }: LoadOptions,
): string[] {
  if (reverseWeight !== undefined) return []
  const others = attributes.filter(({ name }) => name !== weight)
  const numbers = others.flatMap(({ name, numeric }) => (numeric ? name : []))
  const name = (weight && oppositeOf(weight, numbers)) || others.find((other) => isReverseWeight(other.name))?.name
  if (name === undefined) return []
  return [
    `Ignored ${quote(name)}, so routes may go against closed directions or miss open ones. If it is the weight of ` +
      "the opposite arc, pass --directed and name it with --reverse-weight.",
  ]
}

/** Refuses a reverse weight that has no other weight to go with. */
export function checkReverseWeight(reverse: string, weight: string | undefined): void {
  if (weight !== undefined && weight !== reverse) return
  throw new UsageError({
    message: `The reverse weight ${quote(reverse)} needs another column or attribute for the forward one.`,
    remedy: "Name that with --weight.",
  })
}

export interface Attribute {
  readonly name: string
  /** Some value of it is a number. */
  readonly numeric: boolean
  /** Its first values, where they matter; "" for a missing one. */
  readonly sample?: ReadonlyArray<string>
  /** Its values are records. */
  readonly nested?: boolean
}

/** The name of the weight, or undefined to count hops. Whatever it takes or passes over unasked, it warns of. */
export function chooseWeight(
  attributes: readonly Attribute[],
  options: LoadOptions,
  warnings: string[],
): string | undefined {
  if (options.unweighted) return undefined
  const names = attributes.map(({ name }) => name)
  if (options.weight !== undefined) return requireName(names, "--weight", options.weight)
  const ranks = attributes.map(rankOf)
  const best = Math.max(Number.MIN_VALUE, ...ranks)
  const candidates = names.filter((_, at) => ranks[at] === best)
  if (candidates.length > 1 && best >= 1) {
    throw new InputError({
      message: `Several attributes could be the weight: ${listed(candidates)}.`,
      remedy: candidates.some(isReverseWeight)
        ? "Choose one with --weight. If another is for the opposite direction, name it with --reverse-weight."
        : "Choose one with --weight, or count hops with --unweighted.",
    })
  }
  const chosen = candidates.length === 1 ? candidates[0] : undefined
  const ignored = attributes.filter(
    ({ name, numeric }) => numeric && !/^(id|key|index|__index_level_\d+__|)$/i.test(name),
  )
  if (chosen !== undefined && weightRank(chosen) < 3) {
    warnings.push(`Using ${quote(chosen)} as the weight. Choose another with --weight, or pass --unweighted.`)
  } else if (chosen === undefined && ignored.length > 0) {
    const shown = listed(ignored.map(({ name }) => name))
    warnings.push(`Counting hops: nothing among ${shown} is clearly a length. Name a weight with --weight.`)
  }
  return chosen
}

/** One that is clearly named counts without numbers too, so that its broken values are reported; but after one with. */
function rankOf({ name, numeric, sample = [] }: Attribute): number {
  const rank = weightRank(name)
  if (!numeric) return rank > 1 ? rank - 0.1 : 0
  return mayBeTimestamps(name) && (sample.some(isTimestamp) || areTimesOfDay(name, sample)) ? 0 : rank
}

/** Under a bare "time", durations show by being mostly under an hour; times of day often come in order. */
function areTimesOfDay(name: string, sample: ReadonlyArray<string>): boolean {
  const clocks = sample.filter(isClock)
  if (clocks.length === 0 || wordsOf(name).length > 1) return false
  const ascend = clocks.length > 4 && clocks.every((clock, at) => at === 0 || clocks[at - 1] <= clock)
  return (
    (ascend && clocks[0] !== clocks.at(-1)) ||
    2 * clocks.filter((clock) => /^0+[: ]/.test(clock)).length < clocks.length
  )
}

/** The attribute that a flag names. */
export function requireName(names: readonly string[], flag: string, wanted: string): string {
  const name = findName(names, wanted)
  if (name !== undefined) return name
  throw new UsageError({
    message: `There is no edge attribute or column ${quote(wanted)} to use as the ${flag.slice(2).replace("-", " ")}.`,
    remedy: names.length > 0 ? `Give ${flag} one of ${listed(names)}.` : `The edges have none: leave out ${flag}.`,
  })
}
