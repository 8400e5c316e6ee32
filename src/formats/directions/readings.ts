/** The ways in which a file's columns could say which of its links are one-way. */
import { InputError, quote } from "../../base/errors.js"
import { FORTH, STREET, UNSTATED } from "../../graph/ways.js"
import { at } from "../faults.js"
import { isBackward, oppositeOf } from "../records/opposites.js"
import {
  areLogical,
  CONVENTIONS,
  type Convention,
  closes,
  conventionOf,
  DIRECTION,
  hintsAtDirection,
  isFlag,
  joinedWords,
  LOGICAL,
  ONE_WAY,
  waysOfFlags,
} from "./conventions.js"
import { isYes, type Mark } from "./marks.js"

export interface DirectionReading {
  /** One, or a flag for each direction. */
  readonly marks: ReadonlyArray<Mark>
  waysOf(edge: number): number
  /** Why it is taken only if the user names it. */
  readonly doubt?: string | undefined
}

export interface Evidence {
  readonly marks: ReadonlyArray<Mark>
  readonly edges: number
  /** Reverse weights say which ways are open, so an unknown value is no error. */
  readonly hasReverse: boolean
  /** The column of the edges' first nodes, if they have one. */
  readonly source: string | undefined
  /** The file says that it is undirected, so the order of an edge's ends may be chance. */
  readonly isUndirected: boolean
}

/** The best first. One whose values are unknown is an error to throw, if it is the best. */
export function readingsOf(evidence: Evidence): Array<DirectionReading | InputError> {
  const { marks } = evidence
  const given = marks.filter(({ values }) => values.length > 1)
  const byConvention = CONVENTIONS.map((convention) =>
    given
      .filter(({ says }) => conventionOf(says) === convention)
      .flatMap((mark) => {
        const reading = byValues(mark, convention, evidence)
        if (reading) return reading
        if (convention.unfit === "refuse" && !evidence.hasReverse) return unknownValue(mark, convention)
        const doubt = `its ${quote(mark.values[strangerIn(mark, convention)])} is no known direction`
        return convention.unfit === "ignore" ? [] : doubted(mark, doubt)
      }),
  )
  const allEmpty = marks
    .filter(({ name, values }) => values.length === 1 && conventionOf(name) === ONE_WAY)
    .flatMap((mark) => byValues(mark, ONE_WAY, evidence) ?? [])
  const hints = given
    .filter(({ name }) => hintsAtDirection(name) && !conventionOf(name))
    .map((mark) => doubted(mark, "its name is of no known convention"))
  const flags = marks
    .filter(({ name }) => isFlag(name) && isBackward(name))
    .flatMap((backward) => byFlags(backward, marks) ?? [])
    .filter(({ marks: pair }) => pair.every(holdsFlags) && pair.some(({ values }) => values.length > 1))
  const isForCars = ({ marks: [{ name }] }: DirectionReading): number => Number(/car|auto|motor/i.test(name))
  return [
    ...byConvention[0],
    ...flags.sort((a, b) => isForCars(b) - isForCars(a)),
    ...byConvention.slice(1).flat(),
    ...allEmpty,
    ...hints,
  ]
}

const doubted = (mark: Mark, doubt: string): DirectionReading => ({ marks: [mark], waysOf: () => UNSTATED, doubt })

/** A column of any name says that a link is one-way, unless its name has a convention of its own. */
export function namedReading(mark: Mark, evidence: Evidence): DirectionReading {
  const own = conventionOf(mark.says)
  const reading =
    (own ? byValues(mark, own, evidence) : byFlags(mark, evidence.marks)) ?? byValues(mark, ONE_WAY, evidence)
  if (reading) return { ...reading, doubt: undefined }
  throw unknownValue(mark, own ?? ONE_WAY)
}

/** Words such as "Residential" or a number of lanes are flags too; a length or a time is not. */
const holdsFlags = ({ values }: Mark): boolean =>
  values.length < 20 && values.every((value) => closes(value) || isYes(value) || /^(\d|\D*)$/.test(value))

function byFlags(mark: Mark, marks: ReadonlyArray<Mark>): DirectionReading | undefined {
  const name = oppositeOf(
    mark.name,
    marks.map((each) => each.name),
  )
  const other = marks.find((each) => each.name === name)
  if (!other) return undefined
  const [forward, backward] = isBackward(mark.name) ? [other, mark] : [mark, other]
  const ways = forward.values.map((forth) => backward.values.map((back) => waysOfFlags(forth, back)))
  return { marks: [forward, backward], waysOf: (edge) => ways[forward.at(edge)][backward.at(edge)] }
}

function byValues(mark: Mark, convention: Convention, evidence: Evidence): DirectionReading | undefined {
  const given = mark.values.slice(1)
  const isLogical = convention === ONE_WAY && areLogical(given) && !mark.hasGaps(evidence.edges)
  const vocabulary = isLogical
    ? LOGICAL
    : convention.vocabularies.find((known) => given.every((value) => known(value) !== undefined))
  if (!vocabulary) return undefined
  const ways = [convention.absent, ...given.map((value) => vocabulary(value) as number)]
  // In OpenStreetMap a roundabout is one-way without saying so.
  const junction = convention === ONE_WAY && evidence.marks.find(({ name }) => isJunction(name))
  const isRound = junction ? junction.values.map((value) => /^(roundabout|circular)$/.test(value)) : []
  return {
    marks: [mark],
    waysOf: (edge) => (junction && mark.at(edge) === 0 && isRound[junction.at(edge)] ? FORTH : ways[mark.at(edge)]),
    doubt: doubtOf(mark, convention, ways, evidence),
  }
}

export const isJunction = (name: string): boolean => joinedWords(name) === "junction"

function doubtOf(
  { name, values }: Mark,
  convention: Convention,
  ways: number[],
  evidence: Evidence,
): string | undefined {
  if (evidence.isUndirected && (convention === ONE_WAY || convention === DIRECTION))
    return "the file says that it is undirected, and may list an edge's ends in either order"
  if (convention !== DIRECTION || ways.slice(1).every((each) => each === FORTH)) return undefined
  if (joinedWords(name) === "dirflag") return "in GMNS it says only which way a link is drawn"
  const isOfRoads = /^D(ir|IR)$/.test(name) || joinedWords(evidence.source ?? "") === "anode"
  const isClear = values.includes("0") ? values.includes("-1") : ways.includes(STREET)
  return isOfRoads || isClear ? undefined : "its values could also be the two directions of a line"
}

/** The first value that the likeliest vocabulary lacks. */
const strangerIn = ({ values }: Mark, { vocabularies }: Convention): number =>
  Math.max(...vocabularies.map((known) => values.findIndex((value, at) => at > 0 && known(value) === undefined)))

function unknownValue(mark: Mark, convention: Convention): InputError {
  const code = strangerIn(mark, convention)
  const message = `The value ${quote(mark.values[code])} of ${quote(mark.name)} doesn't say which way the link leads.`
  const remedy = "Write yes or no in that column, name another with --direction, or pass --direction none."
  return at(mark.places[code], new InputError({ message, remedy }))
}
