/** Which two columns or attributes are the ends of an edge. */
import { InputError, listed, quote, UsageError } from "../../base/errors.js"
import { counted } from "../../base/format.js"
import type { LoadOptions } from "../../graph/loaded.js"
import { findName, wordsOf } from "./weight-choice.js"

interface Ends {
  readonly columns: [source: number, target: number]
  /** The names say "source and target". Others, such as u and v or node1 and node2, could also be two nodes. */
  readonly explicit: boolean
  readonly rank: number
}

/** Two names are a pair if they match a row and the rest of them is the same. Better rows come first. */
const PAIRS: ReadonlyArray<readonly [source: RegExp, target: RegExp]> = [
  [/^(?:source|src|from|origin|orig)(.*)$/, /^(?:target|tgt|trg|destination|dest|dst|to)(.*)$/],
  [/^(.+)(?:source|src|from)$/, /^(.+)(?:target|dest|dst|to)$/],
  [/^(.*)u$/, /^(.*)v$/],
  [/^(?:start|tail|parent)(.*)$/, /^(?:end|head|child)(.*)$/],
  [/^(.+)1$/, /^(.+)2$/],
  [/^(.*)a$/, /^(.*)b$/],
  [/^(.*)i$/, /^(.*)j$/],
]
const EXPLICIT_PAIRS = 2
const NODE_WORDS = /^(node|vertex|id|name|key|n|v)*$/
const NO_NODE = /^[xyz]$|time|date|lat|lon|lng|port$(?<!airport)|type|weight|label/

/** The pairs of columns whose names best suggest an edge's ends. More than one is a tie. */
export function findEnds(header: readonly string[]): Ends[] {
  const names = header.map((name) => wordsOf(name).join(""))
  const found = PAIRS.flatMap(([sourcePattern, targetPattern], row) => {
    const targets = new Map(names.map((name, column) => [targetPattern.exec(name)?.[1], column]))
    return names.flatMap((name, source): Ends[] => {
      const rest = sourcePattern.exec(name)?.[1]
      const target = targets.get(rest)
      if (rest === undefined || target === undefined || NO_NODE.test(rest)) return []
      const plain = NODE_WORDS.test(rest)
      const rank = (plain ? 0 : 100) + 2 * row + (rest === "" ? 0 : 1)
      return [{ columns: [source, target], explicit: row < EXPLICIT_PAIRS && plain, rank }]
    })
  })
  const best = Math.min(...found.map(({ rank }) => rank))
  return found.filter(({ rank }) => rank === best)
}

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

/** The ends that the user chose, else those that the names suggest, else `fallback`. */
export function chooseEnds(names: readonly string[], options: LoadOptions, fallback?: () => number[]): number[] {
  const { source, target } = options
  if (source !== undefined && target !== undefined) {
    const ends = [findColumn(names, "--source", source), findColumn(names, "--target", target)]
    if (ends[0] !== ends[1]) return ends
    throw new UsageError({ message: "--source and --target are the same column.", remedy: "Give two columns." })
  }
  const found = findEnds(names)
  const ends = found.length === 1 ? found[0].columns : found.length === 0 ? fallback?.() : undefined
  if (ends?.length === 2) return ends
  throw new InputError({
    message: `It is not clear which of ${listed(names)} are the two ends of an edge.`,
    remedy: "Name them, or give their numbers from 1, with --source and --target.",
  })
}
