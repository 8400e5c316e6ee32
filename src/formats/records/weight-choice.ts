/** Which attribute or column is the weight. One rule serves every format that names them. */
import { InputError, listed, quote, UsageError } from "../../base/errors.js"
import type { LoadOptions } from "../../graph/loaded.js"

const LENGTH_WORD =
  /^(weights?|len|lengths?|dist|distances?|costs?|latency|latencies|delay|rtt|duration|traveltime|metric|km|kilomet(er|re)s|met(er|re)s|miles)$/
/** Names that mean a weight only where nothing clearer does. Mark Newman's GML files and D3's examples use `value`. */
const VAGUE = /^(value|w|wt|wgt)$/
/** Words that make a name something else: "length_unit", "cost_type". */
const NOT_A_LENGTH = /^(units?|type|class|label|id|name|note)$/

/** "linkDelay (ms)" gives link, delay and ms. */
export const wordsOf = (name: string): string[] =>
  name
    .replace(/([a-z])([A-Z])/g, "$1 $2")
    .toLowerCase()
    .match(/\p{L}+|\d+/gu) ?? []

/** 3 for "weight", 2 for a length, cost or latency, 1 for a vague name, 0 for any other. */
export function weightRank(name: string): number {
  const words = wordsOf(name)
  const joined = words.join("")
  if (joined === "weight") return 3
  if (words.some((word) => NOT_A_LENGTH.test(word))) return 0
  if (words.some((word) => LENGTH_WORD.test(word)) || joined.includes("traveltime")) return 2
  return VAGUE.test(joined) ? 1 : 0
}

/** The name as given, or else the only one that differs from it in case alone. */
export function findName(names: readonly string[], wanted: string): string | undefined {
  if (names.includes(wanted)) return wanted
  const alike = names.filter((name) => name.toLowerCase() === wanted.toLowerCase())
  return alike.length === 1 ? alike[0] : undefined
}

export interface Attribute {
  readonly name: string
  /** Some value of it is a number. */
  readonly numeric: boolean
}

/** The name of the weight, or undefined to count hops. Whatever it takes or passes over unasked, it warns of. */
export function chooseWeight(
  attributes: readonly Attribute[],
  options: LoadOptions,
  warnings: string[],
): string | undefined {
  if (options.unweighted) return undefined
  const names = attributes.map(({ name }) => name)
  if (options.weight !== undefined) return findName(names, options.weight) ?? refuseUnknown(options.weight, names)
  const ranks = attributes.map(({ name, numeric }) => (numeric || weightRank(name) > 1 ? weightRank(name) : 0))
  const best = Math.max(1, ...ranks)
  const candidates = names.filter((_, at) => ranks[at] === best)
  if (candidates.length > 1) {
    throw new InputError({
      message: `Several attributes could be the weight: ${listed(candidates)}.`,
      remedy: "Choose one with --weight, or count hops with --unweighted.",
    })
  }
  const [chosen] = candidates
  const ignored = attributes.filter(({ name, numeric }) => numeric && !/^(id|key|index|label|)$/i.test(name))
  if (chosen !== undefined && best < 3) {
    warnings.push(`Using ${quote(chosen)} as the weight. Choose another with --weight, or pass --unweighted.`)
  } else if (chosen === undefined && ignored.length > 0) {
    const shown = listed(ignored.map(({ name }) => name))
    warnings.push(`Counting hops: nothing among ${shown} is clearly a length. Name a weight with --weight.`)
  }
  return chosen
}

function refuseUnknown(wanted: string, names: readonly string[]): never {
  throw new UsageError({
    message: `There is no edge attribute or column ${quote(wanted)} to use as the weight.`,
    remedy: names.length > 0 ? `Give --weight one of ${listed(names)}.` : "The edges have none: leave out --weight.",
  })
}
