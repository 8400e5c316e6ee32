/** Which columns of a list are the two ends of a pair, and which is the amount. Names suggest them, and the graph decides. */
import { InputError, listed, quote } from "../../base/errors.js"
import { candidateEnds, type Ends } from "../records/end-names.js"
import { findColumn, usingEnds } from "../records/ends.js"
import { looksNumeric, most, type Row } from "../records/heading.js"
import { isQuantity } from "../records/weight-cells.js"
import { findName } from "../records/words.js"
import type { IsNode } from "./spelling.js"
import type { Heading } from "./table.js"

export type Pair = readonly [source: number, target: number]

export interface PairColumnOptions {
  /** The columns of the two ends, where their names don't tell: names, or numbers from 1. */
  readonly source?: string | undefined
  readonly target?: string | undefined
  /** Likewise for the amounts of demands. */
  readonly amount?: string | undefined
}

export const AMOUNT = /^(amount|demand|volume|flow|traffic|trips)$/i

const isNumber = (flag: string | undefined): boolean => /^\d+$/.test(flag ?? "")

export function isPairHeader(row: Row, { source, target }: PairColumnOptions, isNode: IsNode): boolean {
  const named = [source, target].filter((flag) => flag !== undefined && !isNumber(flag))
  const areNames = [source, target].every((flag) => isNumber(flag) && row.includes(flag as string))
  if (
    areNames &&
    !isPairData(row, { source, target }, isNode) &&
    (source === "0" || target === "0" || !row.every(looksNumeric))
  )
    return true
  if (named.length > 0) return named.every((name) => findName(row, name as string) !== undefined)
  return candidateEnds(row).some(({ explicit, columns }) => explicit || !columns.some((at) => isNode(row[at])))
}

export function isPairData(row: Row, { source = "1", target = "2" }: PairColumnOptions, isNode: IsNode): boolean {
  return isNode(row[Number(source) - 1]) && isNode(row[Number(target) - 1])
}

/** Where columns are named by numbers, as pandas does, the flags are either all names or all places. */
function columnFlags(names: Row, { source, target, amount }: PairColumnOptions): (flag: string) => string | number {
  const arePlaces = [source, target, amount].some((flag) => isNumber(flag) && !names.includes(flag as string))
  return (flag) => (arePlaces && isNumber(flag) ? Number(flag) : flag)
}

/** Undefined if it can't tell; it may yet, unless the sample is whole. It says which it took, if there was any doubt. */
export function choosePair(
  heading: Heading,
  options: PairColumnOptions,
  isNode: IsNode,
  warnings: string[],
): Pair | undefined {
  const { columns, isNamed, sample, isWhole } = heading
  const names = columns.map(({ name }) => name)
  const fits = (pair: Pair): boolean => most(sample, (row) => pair.every((at) => isNode(row[at])))
  if (options.source !== undefined || options.target !== undefined) {
    const { source = "from", target = "to" } = options
    if (!isNamed && !(isNumber(source) && isNumber(target))) return undefined
    const asGiven = columnFlags(names, options)
    return [findColumn(names, "--source", asGiven(source)), findColumn(names, "--target", asGiven(target))]
  }
  if (!isNamed) {
    if (names.length > 3 || !fits([0, 1])) return undefined
    warnings.push(
      "The list has no header, so its first two columns were taken for the ends. Choose others with --source and --target.",
    )
    return [0, 1]
  }
  const usual = candidateEnds(names)
  const all = [...usual, ...candidateEnds(names, true).filter((ends) => ends.known && !usual.some(isSame(ends)))]
  const [first] = all
  const rivals = all.slice(1)
  if (first?.explicit && (all.length === 1 || (fits(first.columns) && !rivals.some(({ columns }) => fits(columns)))))
    return first.columns
  // A program that waits for each answer sends one row.
  if (!isWhole && !(first && fits(first.columns))) return undefined
  const fitting = all.filter(({ columns }) => fits(columns))
  if (fitting.length > 1 && fitting[1].rank === fitting[0].rank)
    throw unclear(
      fitting.map(({ columns }) => columns),
      names,
    )
  const pair = (fitting[0] ?? (first?.known ? first : undefined))?.columns ?? twoColumnsOfNodes(heading, isNode)
  const isPlain = first?.explicit && pair === first.columns && fitting.length === 0
  if (pair && !isPlain)
    warnings.push(
      usingEnds(
        pair.map((at) => names[at]),
        "pair",
      ),
    )
  if (pair && /zone|taz/i.test(names[pair[0]])) warnings.push("Took each zone for the node that has its id.")
  return pair
}

const isSame =
  ({ columns: [source, target] }: Ends) =>
  ({ columns }: Ends): boolean =>
    columns[0] === source && columns[1] === target

function twoColumnsOfNodes({ columns, sample }: Heading, isNode: IsNode): Pair | undefined {
  const found = [...columns.keys()].filter(
    (at) =>
      !AMOUNT.test(columns[at].name) && !/^(id|)$/i.test(columns[at].name) && most(sample, (row) => isNode(row[at])),
  )
  return found.length === 2 ? [found[0], found[1]] : undefined
}

const unclear = (pairs: ReadonlyArray<Pair>, names: Row): InputError =>
  new InputError({
    message: `It is not clear which of ${listed(pairs.flat().map((at) => names[at]))} are the two ends of a pair.`,
    remedy: "Name them with --source and --target.",
  })

/** -1 if each demand counts as 1. */
export function chooseAmount(
  { columns, isNamed, sample }: Heading,
  ends: Pair,
  options: PairColumnOptions,
  warnings: string[],
): number {
  const names = columns.map(({ name }) => name)
  const { amount: wanted } = options
  const others = names.filter((name, at) => !ends.includes(at) && name !== "")
  if (wanted !== undefined) {
    const column =
      findName(names, wanted) !== undefined || isNumber(wanted)
        ? findColumn(names, "--amount", columnFlags(names, options)(wanted))
        : -1
    if (column >= 0 && !ends.includes(column)) return column
    const remedy = others.length > 0 ? `Give --amount one of ${listed(others)}.` : "Leave out --amount."
    throw new InputError({ message: `There is no column ${quote(wanted)} beside the ends.`, remedy })
  }
  const alike = isNamed
    ? others.filter((name) => AMOUNT.test(name))
    : others.length === 1 && Math.max(...ends) === 1
      ? others
      : []
  const chosen = findName(alike, "amount") ?? alike[0]
  if (chosen === undefined && others.length > 0)
    warnings.push(`Each demand counts as 1. If one of ${listed(others)} is the amount, name it with --amount.`)
  const hasRival = names.some(
    (name, at) => name !== chosen && !ends.includes(at) && !/^(id|index|)$/i.test(name) && isQuantity(sample[0]?.[at]),
  )
  if (chosen && (alike.length > 1 || !isNamed || (hasRival && !/^amount$/i.test(chosen))))
    warnings.push(`Using ${quote(chosen)} as the amounts. Choose another column with --amount.`)
  return chosen === undefined ? -1 : names.indexOf(chosen)
}
