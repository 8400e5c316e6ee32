/** Which column of a list holds its nodes: by the columns' names, where the graph bears them out. */
import { InputError, listed, quote } from "../../base/errors.js"
import { findColumn } from "../records/ends.js"
import { most } from "../records/heading.js"
import { findName, wordsOf } from "../records/words.js"
import type { IsNode } from "./spelling.js"
import type { Heading } from "./table.js"

export interface NodeColumnOptions {
  /** The column of the nodes: a name, or a number from 1. */
  readonly node?: string | undefined
  /** It was given for two lists, so one that has no need of it may lack that column. */
  readonly isNodeShared?: boolean | undefined
}

const NODE_WORD = /^(nodes?|vertex|vertices|landmarks?|terminals?|nodeid|osmid|junction|intersection|router|asn)$/
/** Beside one of those, it makes the column something else: "node_type", "dist_to_node". */
const OTHER_WORD = /^(type|kind|class|count|degree|weight|cost|dist|distance|x|y|lat|lon|lng|group)$/
const INDEX = /^(|index|unnamed: 0|__index_level_\d+__)$/i

/** 3 for "node", 2 for a name with such a word in it, 1 for "id" or "name", and else 0. */
function nodeRank(name: string): number {
  const words = wordsOf(name)
  if (words.join("") === "node") return 3
  if (words.some((word) => NODE_WORD.test(word)) && !words.some((word) => OTHER_WORD.test(word))) return 2
  return /^(id|name)$/.test(words.join("")) ? 1 : 0
}

/** Whether the row names the column of nodes, or the one that the user asks for. "Router 7" beside a node is data. */
export function isNodeHeader(row: ReadonlyArray<string>, { node }: NodeColumnOptions, isNode: IsNode): boolean {
  if (row.length === 1 && isNode(row[0])) return false
  if (node !== undefined && !/^\d+$/.test(node) && findName(row, node) !== undefined) return true
  const isPlain = (name: string): boolean =>
    /^((node|vertex|landmark|terminal)s?)?(id|name)?$/.test(wordsOf(name).join("") || "?")
  return row.some(isPlain) || (!row.some(isNode) && row.some((name) => nodeRank(name) > 0 && !/[\d ]/.test(name)))
}

/** `taken` is a column that has another role. Whatever plausible column it passes over, it warns of. */
export function chooseNodeColumn(
  { columns, sample }: Heading,
  { node, isNodeShared }: NodeColumnOptions,
  isNode: IsNode,
  warnings: string[],
  taken = -1,
): number {
  const names = columns.map(({ name }) => name)
  const plain = names.length < 2 ? 0 : names.findIndex((name) => nodeRank(name) === 3)
  const lacksIt =
    isNodeShared && plain >= 0 && (names.length < 2 || (findName(names, node ?? "") === undefined && !Number(node)))
  if (node !== undefined && !lacksIt) return findColumn(names, "--node", node)
  if (names.length < 2) return 0
  const free = [...names.keys()].filter((at) => at !== taken && !INDEX.test(names[at]))
  const fitting = free.filter((at) => most(sample, (row) => isNode(row[at])))
  const pool = plain >= 0 ? [plain] : fitting.length > 0 ? fitting : free
  const ranks = names.map(nodeRank)
  const top = pool.reduce((best, at) => Math.max(best, ranks[at]), 0)
  const best = pool.filter((at) => ranks[at] === top)
  // Of "id" and "name", the first is taken.
  if (best.length !== 1 && top !== 1) {
    throw new InputError({
      message: `It is not clear which of ${listed((best.length > 0 ? best : [...names.keys()]).map((at) => names[at]))} holds the nodes.`,
      remedy: "Name it, or give its number from 1, with --node.",
    })
  }
  const [chosen] = best
  const isRival = (at: number): boolean =>
    ranks[at] >= Math.max(1, top) ||
    ((plain < 0 || ranks[at] > 1) && fitting.includes(at) && sample.every((row) => !row[at] || isNode(row[at])))
  const rivals = free.slice(0, 100).filter((at) => at !== chosen && isRival(at))
  if (rivals.length > 0 || (top === 0 && free.length > 1)) {
    const others = rivals.length > 0 ? `, and not ${listed(rivals.map((at) => names[at]))}` : ""
    warnings.push(`Using ${quote(names[chosen])} as the nodes${others}. Choose another column with --node.`)
  }
  return chosen
}
