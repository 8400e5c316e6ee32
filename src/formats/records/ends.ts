/** Which two columns or attributes are the ends of an edge: by their names, where their values bear those out. */
import { InputError, listed, quote, UsageError } from "../../base/errors.js"
import { counted } from "../../base/format.js"
import type { LoadOptions } from "../../graph/loaded.js"
import { conventionOf } from "../directions/conventions.js"
import { isDate, isDecimal, isTimestamp } from "../numbers.js"
import type { Reading } from "../reading.js"
import { candidateEnds, type Ends, isNoNode } from "./end-names.js"
import { isDistanceMatrix, most } from "./heading.js"
import { type Attribute, weightRank } from "./weight-choice.js"
import { findName, wordsOf } from "./words.js"

type Pair = readonly [source: number, target: number]
type Values = ReadonlyArray<readonly [string, string]>

/** Among more columns, pairs are not tried one by one. */
export const MOST_RIVALS = 40
const NODE_NAME = /node|vertex|router|device|host|switch|station|neighbo/i
const FRACTIONS = "hold fractions"
const NODE_ID = /^(node|vertex)(id|no|number|name)?$/
const mayBeNeighbor = (name: string): boolean =>
  NODE_NAME.test(name) || /parent|next|peer|remote|other|uplink|succ|pred/i.test(name)
const ROW_NUMBER = /^(id|index|unnamed: 0|__index_level_\d+__|)$/i

/** The column that a flag gives by name, or by its number from 1. */
export function findColumn(names: readonly string[], flag: string, wanted: string | number): number {
  const name = typeof wanted === "string" ? findName(names, wanted) : undefined
  const column = name !== undefined ? names.indexOf(name) : /^\d+$/.test(String(wanted)) ? Number(wanted) - 1 : -1
  if (column >= 0 && column < names.length) return column
  throw new UsageError({
    message: `There is no column ${quote(String(wanted))} for ${flag}.`,
    remedy: `The file has ${counted(names.length, "column")}: ${listed(names)}. Give a name, or a number from 1.`,
  })
}

/**
 * The ends that the user chose, else those that the table shows. It says which it took, if there was any doubt.
 * Where the edges `mustMeet`, as lines on a map do, columns without telling names are ends only if they share a value.
 */
export function chooseEnds(
  attributes: readonly Attribute[],
  reading: Reading,
  { source, target }: LoadOptions = reading.options,
  mustMeet = false,
): Pair {
  const names = attributes.map(({ name }) => name)
  const ends: Pair =
    source !== undefined && target !== undefined
      ? [findColumn(names, "--source", source), findColumn(names, "--target", target)]
      : new Judge(attributes, mustMeet).choose(reading)
  if (ends[0] === ends[1])
    throw new UsageError({ message: "--source and --target are the same column.", remedy: "Give two columns." })
  reading.ends = [names[ends[0]], names[ends[1]]]
  return ends
}

export const usingEnds = ([from, to]: readonly string[], what = "edge"): string =>
  `Using ${quote(from)} and ${quote(to)} as the ends of each ${what}. Choose others with --source and --target.`

const nodeCount = (values: Values): number => new Set(values.flat()).size

/** How many names stand in both columns, in different rows. */
function shared(values: Values): number {
  const others = values.filter(([from, to]) => from !== to)
  const sources = new Set(others.map(([from]) => from))
  return new Set(others.map(([, to]) => to).filter((to) => to !== "" && sources.has(to))).size
}

const isYear = (cell: string): boolean => /^(1[89]|20)\d\d$/.test(cell) || isTimestamp(cell)

class Judge {
  private readonly names: string[]

  constructor(
    private readonly attributes: readonly Attribute[],
    private readonly mustMeet: boolean,
  ) {
    this.names = attributes.map(({ name }) => name)
  }

  choose(reading: Reading): Pair {
    const all = candidateEnds(this.names)
    const known = all.filter((each) => each.known)
    const plausible = all.filter(({ columns }) => !this.objection(columns))
    const [sole] = known.length === 1 && !this.areDates(known[0].columns) ? known : []
    const named = sole?.columns ?? this.bestKnown(plausible.filter((each) => each.known)) ?? this.guess(all, plausible)
    const alike = candidateEnds(this.names, true).filter((each) => each.known && !this.objection(each.columns))
    const others = alike.map(({ columns }) => columns).filter((pair) => pair.some((at) => !named.includes(at)))
    const ends = (this.isLabel(named) && others.find((pair) => shared(this.values(pair)) > 0)) || named
    if (!sole || all.length > 1 || ends !== named || (others.length > 0 && this.isLabel(named)))
      reading.warn(usingEnds(ends.map((column) => this.names[column])))
    if (this.objection(ends) === FRACTIONS)
      reading.warn(
        `${this.shown(ends)} ${FRACTIONS}, but were read as nodes. If they are positions, give the table of the links.`,
      )
    return ends
  }

  /** No name stands in both columns, as where one says what a row came from. */
  private isLabel(pair: Pair): boolean {
    return shared(this.values(pair)) === 0
  }

  /** Nothing beats "source" and "target". Among the rest, street names make fewer nodes than the ids beside them. */
  private bestKnown(pairs: readonly Ends[]): Pair | undefined {
    if (pairs.length === 0) return undefined
    const counts = pairs.map(({ columns, rank }) => (rank < 2 ? Infinity : nodeCount(this.values(columns))))
    const best = pairs.filter((_, at) => counts[at] === Math.max(...counts))
    if (best[1]?.rank === best[0].rank) throw this.unclear(best.map(({ columns }) => columns))
    return best[0].columns
  }

  private guess(named: readonly Ends[], plausible: readonly Ends[]): Pair {
    this.refuseMatrix()
    const pairs = named.length > 0 ? plausible.map(({ columns }) => columns) : this.unnamedPair()
    const rivals = this.rivals(pairs)
    if (pairs.length === 1 && rivals.length === 0) return pairs[0]
    const [first] = named
    const reason = first && pairs.length === 0 ? ` ${this.shown(first.columns)} ${this.objection(first.columns)}.` : ""
    throw this.unclear([...rivals, ...pairs], reason)
  }

  private refuseMatrix(): void {
    const values = this.attributes.filter(({ name, numeric }) => numeric && !ROW_NUMBER.test(name))
    const columns = values.map(({ sample = [] }) => sample)
    if (columns.length < 3 || this.names.some((name) => weightRank(name) > 0) || !isDistanceMatrix(columns)) return
    throw new InputError({
      message: `The columns ${listed(this.names)} seem to be a matrix, and no list of edges.`,
      remedy: "Save it as CSV. If its rows are edges, name their ends with --source and --target.",
    })
  }

  /** The two columns that are nothing else, if their values are like edges. */
  private unnamedPair(): Pair[] {
    const { names, attributes } = this
    const plain = [...names.keys()].filter(
      (at) => weightRank(names[at]) < 1 && !ROW_NUMBER.test(names[at]) && !conventionOf(names[at]),
    )
    const isTwo = names.length === 2 && names.every((name) => weightRank(name) < 2 && !/^id$/i.test(name))
    const isThree = plain.length === 3 && names.length === 3 && attributes[2].numeric
    const free =
      isTwo || isThree ? [0, 1] : plain.length > 2 ? plain.filter((at) => weightRank(names[at]) === 0) : plain
    if (free.length !== 2) return []
    const pair = [free[0], free[1]] as const
    if (this.mustMeet && this.isLabel(pair)) return []
    const values = this.values(pair)
    const describesNodes =
      values.length > 2 &&
      (shared(values) === 0 || (NODE_ID.test(wordsOf(names[pair[0]]).join("")) && !mayBeNeighbor(names[pair[1]]))) &&
      new Set(values.map(([from]) => from)).size === values.length
    const hasPlace = free.filter((at) => isNoNode(names[at])).length
    const arePlaces =
      hasPlace === 1 || (hasPlace === 2 && names.length > 2 && !isThree && names.some((name) => /^id$/i.test(name)))
    return this.objection(pair) || describesNodes || arePlaces ? [] : [pair]
  }

  /** Other pairs, of any names, whose values look more like edges than those of `pairs`. */
  private rivals(pairs: readonly Pair[]): Pair[] {
    const { names, attributes } = this
    const least = Math.max(0, ...pairs.map((pair) => nodeCount(this.values(pair))))
    const free = [...names.keys()]
      .slice(0, MOST_RIVALS)
      .filter((at) => !pairs.some((pair) => pair.includes(at)) && weightRank(names[at]) === 0 && !isNoNode(names[at]))
      .filter((at) => !attributes[at].numeric || NODE_NAME.test(names[at]))
    return free
      .flatMap((source) => free.flatMap((target): Pair[] => (source < target ? [[source, target]] : [])))
      .filter((pair) => !this.objection(pair) && shared(this.values(pair)) > 0 && nodeCount(this.values(pair)) > least)
  }

  /** Why the values are no nodes, to follow the columns' names. */
  private objection(pair: Pair): string | undefined {
    const values = this.values(pair)
    if (values.length === 0 || pair.every((column) => this.attributes[column].nested)) return undefined
    const filled = values.filter(([from, to]) => from !== "" && to !== "")
    if (2 * filled.length < values.length) return "are mostly empty"
    const isSpan =
      /^start/i.test(this.names[pair[0]]) && filled.every(([from, to]) => isYear(from) && isYear(to) && +from <= +to)
    if (isSpan || this.areDates(pair)) return "hold dates"
    if (most(filled, (ends) => ends.some((cell) => isDecimal(cell) && !Number.isInteger(Number(cell)))))
      return FRACTIONS
    if (filled.every(([from, to]) => isDecimal(from) !== isDecimal(to)) && shared(filled) === 0)
      return "hold numbers and words"
    return filled.length > 2 && most(filled, ([from, to]) => from === to) ? "are mostly equal" : undefined
  }

  private areDates(pair: Pair): boolean {
    return most(this.values(pair), (ends) => ends.every(isDate))
  }

  private values([source, target]: Pair): Values {
    const targets = this.attributes[target].sample ?? []
    return (this.attributes[source].sample ?? []).map((from, row) => [from, targets[row] ?? ""])
  }

  private shown(pair: Pair): string {
    return pair.map((column) => quote(this.names[column])).join(" and ")
  }

  private unclear(pairs: readonly Pair[], reason = ""): InputError {
    const word = (column: number): string =>
      /^\w+$/.test(this.names[column]) && !/^\d+$/.test(this.names[column]) ? this.names[column] : `${column + 1}`
    const flags = pairs.slice(0, 4).map(([source, target]) => `--source ${word(source)} --target ${word(target)}`)
    const [{ sample = [] } = {}] = this.attributes
    const ofNodes =
      pairs.length === 0 &&
      !reason &&
      !this.mustMeet &&
      this.names.every((name) => weightRank(name) === 0) &&
      sample.length > 2 &&
      new Set(sample).size === sample.length
    return new InputError({
      message: `It is not clear which of ${listed(this.names)} are the two ends of an edge.${ofNodes ? " The table may be one of nodes." : reason}`,
      remedy:
        flags.length > 0
          ? `Pass ${flags.join(", or ")}.`
          : ofNodes
            ? "Give the table of the links. If this is it, name the columns of their ends with --source and --target."
            : "Name them, or give their numbers from 1, with --source and --target.",
    })
  }
}
