/** Names that come back from text that Hopwise wrote, which is not always read as the name that it stood for. */
import { quote } from "../../base/errors.js"
import { findNode, type Names, nameOf } from "../../graph/names.js"
import { looksLikeFormula } from "./text-formats.js"

const BYTE_ORDER_MARK = "\ufeff"

/** False for a list that a program gives, or whose name says that it is not CSV. */
const mayBeGuarded = (list: unknown): boolean =>
  typeof list === "string" && !/\.(json|jsonl|ndjson|parquet|pq)(\.gz)?$/i.test(list)

/** The names that have a byte-order mark in them, as they are once a reader of text has dropped it. */
function unmarked(names: Names): Set<string> {
  const { buffer, byteOffset, length } = names.bytes
  if (!Buffer.from(buffer, byteOffset, length).includes(BYTE_ORDER_MARK)) return new Set()
  const all = Array.from(names.sorted, (node) => nameOf(names, node))
  return new Set(all.flatMap((name) => (name.includes(BYTE_ORDER_MARK) ? name.replaceAll(BYTE_ORDER_MARK, "") : [])))
}

/**
 * Gives each name of a list as the graph has it: CSV has an apostrophe before one that looks like a formula. If the
 * graph has two readings, the name stands as it is, and `doubt` hears of the first such name.
 */
export function nameReader(names: Names, list: unknown, doubt: (message: string) => void): (given: string) => string {
  const isCsv = mayBeGuarded(list)
  const twins = typeof list === "string" && !/\.(parquet|pq)$/i.test(list) ? unmarked(names) : new Set()
  let told = false
  const tell = (given: string, other: string): string => {
    if (!told) doubt(`${quote(given)} is read as the node of that name, but ${other}.`)
    told = true
    return given
  }
  return (given) => {
    if (twins.size > 0 && twins.has(given) && findNode(names, given) >= 0)
      return tell(given, "another has the same with a byte-order mark, which text loses and Parquet keeps")
    if (given[0] !== "'" || !looksLikeFormula(given)) return given
    const bare = given.slice(1)
    if (findNode(names, bare) < 0) return given
    if (findNode(names, given) < 0) return bare
    const other = `in CSV that Hopwise wrote it stands for the node ${quote(bare)}. A list in .jsonl or .parquet leaves no doubt`
    return isCsv ? tell(given, other) : given
  }
}
