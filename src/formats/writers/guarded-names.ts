/** Names that come back from CSV that Hopwise wrote, which has an apostrophe before one that looks like a formula. */
import { quote } from "../../base/errors.js"
import { findNode, type Names } from "../../graph/names.js"
import { looksLikeFormula } from "./text-formats.js"

/** The name as the graph has it. If it has both readings, the name stands as it is, and `doubt` is the warning. */
export function readBack(names: Names, given: string): { readonly name: string; readonly doubt?: string } {
  if (given[0] !== "'" || !looksLikeFormula(given)) return { name: given }
  const bare = given.slice(1)
  if (findNode(names, bare) < 0) return { name: given }
  if (findNode(names, given) < 0) return { name: bare }
  const doubt =
    `${quote(given)} was taken for the node of that name, but in CSV that Hopwise wrote it stands for the node ${quote(bare)}. ` +
    "Write such a list with --raw, or as JSON Lines or Parquet, which keep names as they are."
  return { name: given, doubt }
}

/** False for a list that a program gives, or whose name says that it is not CSV. */
export const mayBeGuarded = (list: unknown): boolean =>
  typeof list === "string" && !/\.(json|jsonl|ndjson|parquet|pq)(\.gz)?$/i.test(list)
