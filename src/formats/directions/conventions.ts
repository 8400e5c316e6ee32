/** How each field says which ways a link is open: by the name of a column, and then by all its values. */
import { BACK, FORTH, NEITHER, STREET, UNSTATED } from "../../graph/ways.js"
import { lastPart, wordsOf } from "../records/words.js"
import { isNo, isYes } from "./marks.js"

/** The ways that a value stands for; undefined if it is none of the vocabulary. */
type Vocabulary = (value: string) => number | undefined

const vocabulary =
  (...rows: ReadonlyArray<readonly [(value: string) => boolean, number]>): Vocabulary =>
  (value) =>
    rows.find(([matches]) => matches(value))?.[1]

const spelt =
  (pattern: RegExp) =>
  (value: string): boolean =>
    pattern.test(value.replace(/(?<=\w)[ _-]/g, ""))

const WORDS = [
  [spelt(/^(ft|ab|forwards?|fwd|positive|oneway|directed|unidirectional|indirection|->)$/i), FORTH],
  [spelt(/^(tf|ba|back(wards?)?|bwd|reversed?|negative|against|inoppositedirection|<-)$/i), BACK],
  [spelt(/^(b|tw|both(ways|directions)?|twoway|undirected|bidirectional|<->)$/i), STREET],
  [spelt(/^(closed|neither)$/i), NEITHER],
] as const

/** OpenStreetMap's tag. A road that changes direction is open both ways. osm2pgrouting writes 2 for no, and 3 for reversible. */
const ANSWERS = [
  [(value: string) => isYes(value) && value !== "T", FORTH],
  [(value: string) => (isNo(value) && value !== "F") || /^(2|3|unknown|reversible|alternating)$/i.test(value), STREET],
  [spelt(/^(-1|reversed?)$/i), BACK],
] as const
/** Geofabrik's, ArcGIS's and HERE's: F is from the first node, T is toward it, and N is neither. */
const LETTERS = vocabulary([spelt(/^f$/i), FORTH], [spelt(/^t$/i), BACK], [spelt(/^n$/i), NEITHER], ...WORDS)
/** A logical column of dBase or R. It has both letters and nothing else, where a map has two-way streets too. */
export const areLogical = (values: ReadonlyArray<string>): boolean => values.toSorted().join() === "F,T"
export const LOGICAL = vocabulary([isYes, FORTH], [isNo, STREET])

/** AequilibraE's and TransCAD's. */
const SIGNS = vocabulary([spelt(/^\+?1$/), FORTH], [spelt(/^-1$/), BACK], [spelt(/^0$/), STREET])
const GEPHI = vocabulary([spelt(/^directed$/i), FORTH], [spelt(/^(undirected|mutual)$/i), STREET])

export interface Convention {
  /** Of a name's words, joined. */
  readonly name: RegExp
  /** The first that knows all the values is taken. */
  readonly vocabularies: ReadonlyArray<Vocabulary>
  /** The ways of a record without a value. */
  readonly absent: number
  /** Where other values mean that the column is about something else: whether that deserves a word. */
  readonly unfit: "refuse" | "warn" | "ignore"
}

/** With what exports put around a column's name: the record that it was in, its type, or the side of a join. */
const named = (core: string): RegExp =>
  new RegExp(
    `^(is|tags?|properties|attributes|data|osm|edge|link|road){0,2}(${core})` +
      "(car|flag|code|street|road|dir|direction|type|ind|indicator|boolean|string|int|x|y){0,2}$",
  )

export const ONE_WAY: Convention = {
  name: named("oneway|unidirectional"),
  vocabularies: [vocabulary(...ANSWERS), LETTERS, vocabulary(...ANSWERS, ...WORDS)],
  absent: STREET,
  unfit: "refuse",
}

/** It may also be a compass point, or which way round a bus goes. */
export const DIRECTION: Convention = {
  name: named("(travel|traf(fic)?|flow)?dir(ection(ality)?)?((of)?travel)?"),
  vocabularies: [SIGNS, LETTERS],
  absent: UNSTATED,
  unfit: "warn",
}

/** Of several in one file, the first is taken. */
export const CONVENTIONS: ReadonlyArray<Convention> = [
  ONE_WAY,
  // GMNS, GML and the JSON Graph Format.
  {
    name: named("directed"),
    vocabularies: [LOGICAL],
    absent: UNSTATED,
    unfit: "refuse",
  },
  {
    name: named("undirected"),
    vocabularies: [vocabulary([isYes, STREET], [isNo, FORTH])],
    absent: UNSTATED,
    unfit: "refuse",
  },
  // GTFS.
  {
    name: named("bidirectional|bidirected|bidir|twoway|bothways|bothdirections"),
    vocabularies: [vocabulary([isYes, STREET], [isNo, FORTH])],
    absent: UNSTATED,
    unfit: "refuse",
  },
  DIRECTION,
  { name: /^(edge|link)?type$/, vocabularies: [GEPHI], absent: UNSTATED, unfit: "ignore" },
]

export const joinedWords = (name: string): string => wordsOf(lastPart(name)).join("")

export const conventionOf = (name: string): Convention | undefined =>
  CONVENTIONS.find((convention) => convention.name.test(joinedWords(name)))

/** It is named like one of those, but not closely enough to be obeyed. */
export const hintsAtDirection = (name: string): boolean =>
  /oneway|twoway|bidirect/.test(joinedWords(name)) && !/bi(cycle|ke)|bus|psv|foot|moped|conditional/i.test(name)

const WAY = "(?:forwards?|fwd|ab|ft|backwards?|bwd|reverse|rev|ba|tf)"
const WHO = "(?:car|auto|motor|vehicle|truck|bus|bike|bicycle|foot|walk|access|open|allow(?:ed)?|enabled|is|can)*"
const FLAG = new RegExp(`^(?!$)${WHO}${WAY}?${WHO}$`)

/** A flag for one direction, as osm4routing's `car_forward`. */
export const isFlag = (name: string): boolean => FLAG.test(joinedWords(name))

export const closes = (flag: string): boolean =>
  isNo(flag) || /^(forbidden|closed|denied|prohibited|disabled)$/i.test(flag)

/** A lone flag says that the other direction is the opposite. */
export function waysOfFlags(forward: string, backward: string): number {
  if (forward === "" && backward === "") return UNSTATED
  const forth = forward === "" ? closes(backward) : !closes(forward)
  const back = backward === "" ? closes(forward) : !closes(backward)
  return forth ? (back ? STREET : FORTH) : back ? BACK : NEITHER
}
