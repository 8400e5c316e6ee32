/** What tools write where a value is missing. As a name, it would join all such edges in one hub. */
import { InputError, quote } from "../../base/errors.js"
import { counted } from "../../base/format.js"
import type { GraphBuilder } from "../../graph/builder.js"
import { at } from "../faults.js"
import { isDecimal } from "../numbers.js"

const MARKS = [
  "NA",
  "<NA>",
  "N/A",
  "n/a",
  "#N/A",
  "NULL",
  "null",
  "(null)",
  "\\N",
  "NaN",
  "nan",
  "None",
  "nil",
  "undefined",
  "#REF!",
  "#VALUE!",
]

export const isMissing = (cell: string): boolean => cell === "" || MARKS.includes(cell)

/** Among numbers such a mark is an error. Among names it may be one, as NA is Namibia's. */
export function checkMissingEnds({ names, edges, warnings }: GraphBuilder): void {
  const marks = MARKS.filter((mark) => names.keyOf(mark) !== undefined)
  if (marks.length === 0) return
  const keys = marks.map((mark) => names.keyOf(mark))
  let [count, first, mark] = [0, 0, ""]
  edges.source.forEach((source, edge) => {
    const found = Math.max(keys.indexOf(source), keys.indexOf(edges.target[edge]))
    if (found >= 0 && count++ === 0) [first, mark] = [edge + 1, marks[found]]
  })
  if (count === 0) return
  let hasNames = names.size === marks.length
  for (const name of names.texts()) {
    hasNames ||= !isDecimal(name) && !marks.includes(name)
    if (hasNames) break
  }
  if (hasNames) {
    warnings.push(
      `Read ${quote(mark)} as a node, with ${counted(count, "edge")}. If it stands for a missing value, remove those rows.`,
    )
    return
  }
  const message = `An end is ${quote(mark)}, which stands for a missing value; ${counted(count, "edge")} in all ${count > 1 ? "have" : "has"} one.`
  throw at(`edge ${first}`, new InputError({ message, remedy: "Remove those rows, or fill in their nodes." }))
}
