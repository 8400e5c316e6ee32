/** The signs that a file holds more than one table. Reading on would mix them, or take the wrong one. */
import { InputError, listed } from "../../base/errors.js"
import { at } from "../faults.js"
import type { Reading } from "../reading.js"
import { candidateEnds, findEnds } from "./end-names.js"
import { filledWidth, looksNumeric, type Row } from "./heading.js"
import { isQuantity } from "./weight-cells.js"

/** It names two ends, and has no number. */
export const isHeaderOfPairs = (row: Row): boolean =>
  !row.some(looksNumeric) && candidateEnds(row).some(({ known, explicit }) => explicit || (known && row.length > 2))

const HEADING_WORD = /^(id|name|label|node|vertex|zone|type|group|x|y|lat|lon|lng)$/

/** For a row below a blank line: it has neither a number nor a known node, and has a heading's word or follows numbers. */
export const startsTable = (row: Row, above: Row, isNode: (cell: string) => boolean): boolean =>
  filledWidth(row) > 1 &&
  !row.some((cell) => isQuantity(cell) || isNode(cell)) &&
  (above.some(looksNumeric) || row.some((cell) => HEADING_WORD.test(cell.toLowerCase())) || isHeaderOfPairs(row))

/** Two tables side by side, parted by an empty column. */
export function refuseTableBeside(header: Row, body: ReadonlyArray<Row>): void {
  const gap = header.findIndex((name, at) => at > 1 && name === "" && body.every((row) => !row[at]))
  const hasEnds = (names: Row): boolean => candidateEnds(names).some(({ known }) => known)
  if (gap > 0 && hasEnds(header.slice(0, gap)) && hasEnds(header.slice(gap))) throw secondTable(header.slice(gap + 1))
}

export const secondTable = (header: Row): InputError =>
  new InputError({
    message: `The file holds more than one table: another starts with ${listed(header.slice(0, filledWidth(header)))}.`,
    remedy: "Save each table as a file of its own.",
  })

/** Whether the rows above a header are links of their own, and no title: alike, with names that stand in two columns. */
export function areLinks(rows: ReadonlyArray<Row>): boolean {
  const data = rows.filter((row) => filledWidth(row) > 1)
  if (data.length < 2) return false
  if (data.slice(0, -1).some((row) => !row.some(looksNumeric) && candidateEnds(row).length > 0)) return true
  const columns = Array.from({ length: Math.min(filledWidth(data[1]), 3) }, (_, at) => data.map((row) => row[at]))
  const isWhole = (cell: string | undefined): boolean => !!cell && !(looksNumeric(cell) && /[.,]/.test(cell))
  const isChained = (from: Row, to: Row): boolean =>
    to.every(isWhole) && to.some((name, row) => from.some((other, at) => at !== row && other === name))
  const describesNodes = data.some((row) => row.some((cell) => /^([xy]|lat|lon|lng|latitude)$/i.test(cell)))
  return !describesNodes && columns.some((from, at) => columns.slice(at + 1).some((to) => isChained(from, to)))
}

/** A header in the middle of the file would be read as an edge: a second table's, or this one's in another order. */
export function refuseOtherHeader(
  { header, source, target }: { readonly header: Row | undefined; readonly source: number; readonly target: number },
  { builder }: Reading,
): void {
  const { names } = builder
  const own = header && findEnds(header)[0]?.explicit ? header : []
  const suspects = new Set([...END_WORDS, ...own].map((name) => names.keyOf(name)))
  suspects.delete(undefined)
  if (suspects.size < 2) return
  const { source: sources, target: targets } = builder.edges
  const isSuspect = (edge: number): boolean => suspects.has(sources[edge]) && suspects.has(targets[edge])
  // In a network of words, "from" and "to" have other neighbours too.
  const linked = new Set<number>()
  sources.forEach((from, edge) => {
    if (!isSuspect(edge)) for (const key of [from, targets[edge]]) if (suspects.has(key)) linked.add(key)
  })
  sources.forEach((from, edge) => {
    if (from === targets[edge] || !isSuspect(edge)) return
    const ends = [names.text(from), names.text(targets[edge])]
    if (ends.every((end) => own.includes(end)) && (ends.includes(own[source]) || ends.includes(own[target]))) {
      const message = "The header recurs with its columns in another order."
      const remedy = "Give all parts of the file the same order of columns."
      throw at(`edge ${edge + 1}`, new InputError({ message, remedy }))
    }
    if (!linked.has(from) && !linked.has(targets[edge]) && isHeaderOfPairs(ends))
      throw at(`edge ${edge + 1}`, secondTable(ends))
  })
}

const END_WORDS = ["source", "src", "from", "origin", "target", "destination", "dest", "dst", "to"]
  .flatMap((word) => [word, `${word}_id`, `${word}_node`, `${word}_node_id`])
  .flatMap((word) => [word, word.toUpperCase(), word[0].toUpperCase() + word.slice(1)])
