/** Columns that come in pairs, one for each direction of a link: `time_ab` and `time_ba`, `cost` and `reverse_cost`. */
import { wordsOf } from "./words.js"

const FORWARD = /\b(forwards?|fwd|ab|ft|uv|ij|a to b|a z|a b|from to|u to v|node 1|1 to 2)\b/
const BACKWARD =
  /\b(back(wards?)?|bwd|rev(ersed?)?|return|opposite|r|ba|tf|vu|ji|b to a|z a|b a|to from|v to u|node 2|2 to 1)\b/
/** A shapefile cuts a column's name to this. */
const CUT_NAME = 10

const spaced = (name: string): string =>
  wordsOf(name.replace(/^(r|rev|reverse)(?=(cost|len|length|dist|weight|time)$)/i, "$1 ")).join(" ")

/** What the name says besides its direction. */
const stemOf = (name: string): string => spaced(name).replace(BACKWARD, "").replace(FORWARD, "").replaceAll(" ", "")

export const isBackward = (name: string): boolean => BACKWARD.test(spaced(name))

/** Of `names`, the one that is to the other direction what `name` is to its own. */
export function oppositeOf(name: string, names: ReadonlyArray<string>): string | undefined {
  const stem = stemOf(name)
  const isCutFrom = (other: string): boolean =>
    other.length === CUT_NAME && stemOf(other) !== "" && stem.startsWith(stemOf(other))
  return names.find((other) => isBackward(other) !== isBackward(name) && (stemOf(other) === stem || isCutFrom(other)))
}
