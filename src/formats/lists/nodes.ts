/** Reads a list of nodes: one on each line, or the column `node` of a table. */

import { InputError, quote, UsageError } from "../../base/errors.js"
import { findNode, type Names } from "../../graph/names.js"
import { inFile } from "../bytes/source.js"
import type { Place } from "../faults.js"
import { at } from "../faults.js"
import { filledWidth } from "../records/heading.js"
import { nameReader } from "../writers/guarded-names.js"
import type { Column, Row } from "../writers/tidy.js"
import { isComment, type Line, noSuchNode, readLines, TITLE_ROWS, type WholeList } from "./lines.js"

/** A list is read before its graph. This finds its nodes there, in the list's order. */
export type NodeFinder = (names: Names) => number[]

export interface NodeList {
  /** The columns besides the node's. */
  readonly others: ReadonlyArray<Column>
  readonly entries: ReadonlyArray<{ readonly name: string; readonly place: Place; readonly others: Row }>
}

const NODE_COLUMN = /^((node|vertex|landmark)s?[ _-]?(id|name)?|id|name)$/i

export const nodeListRemedy = (flag: string): string =>
  `Give ${flag} a file with a node's name on each line, or a table with a column "node".`

export async function readNodes(path: string, flag: string, signal: AbortSignal): Promise<NodeFinder> {
  const remedy = nodeListRemedy(flag)
  const list = await readLines(path, ["node"], { remedy, signal })
  return (names) => {
    const nameOf = nameReader(names, path, (message) => {
      throw inFile(path, new InputError({ message, remedy: `Give ${flag} the list in such a format.` }))
    })
    const nodes = nodeList(list, names).entries.map(({ name, place }) => {
      const node = findNode(names, nameOf(name))
      if (node >= 0) return node
      throw inFile(path, at(place, new InputError({ message: noSuchNode(names, name), remedy })))
    })
    if (nodes.length === 0) throw new InputError({ message: `${quote(path, 400)} lists no nodes.`, remedy })
    return nodes
  }
}

export function nodeList({ lines, typed, uncut }: WholeList, names: Names): NodeList {
  const isTyped = typed.columns.length > 0
  const listed = isTyped ? lines : lines.filter(({ row }) => !isComment(row, names))
  const { start, column, width } = isTyped
    ? { start: 1, column: Math.max(0, nodeColumn(lines[0].row)), width: 0 }
    : layOut(listed, names)
  const header = listed[start - 1]?.row ?? []
  const columns = isTyped
    ? typed.columns
    : header.slice(0, filledWidth(header)).map((name): Column => ({ name, type: "text" }))
  const entries = listed.slice(start).map(({ row, line }, index) => ({
    // Without columns, a comma is part of a name.
    name: width === 1 && row.length > 1 ? uncut[Number(line) - 1].trim() : (row[column] ?? ""),
    place: line,
    others: columns.map((_, at) => (isTyped ? typed.rows[index][at] : row[at] || null)).toSpliced(column, 1),
  }))
  return { others: columns.toSpliced(column, 1), entries }
}

function nodeColumn(header: ReadonlyArray<string>): number {
  const exact = header.findIndex((cell) => /^node$/i.test(cell))
  return exact >= 0 ? exact : header.findIndex((cell) => NODE_COLUMN.test(cell))
}

/** Looks for a header, below any title and above the first node. */
function layOut(lines: ReadonlyArray<Line>, names: Names): { start: number; column: number; width: number } {
  for (const [at, { row }] of lines.slice(0, TITLE_ROWS).entries()) {
    if (row.length === 1 && findNode(names, row[0]) >= 0) break
    const column = nodeColumn(row)
    if (column >= 0) return { start: at + 1, column, width: row.length }
  }
  return { start: 0, column: 0, width: 1 }
}

/** The same for names that a program gives. `role` is what each is to be. */
export const nodesNamed =
  (given: ReadonlyArray<string | number>, role: string): NodeFinder =>
  (names) =>
    given.map((name) => {
      const node = findNode(names, String(name))
      if (node >= 0) return node
      throw new UsageError({ message: noSuchNode(names, String(name)), remedy: `Spell each ${role} as in the graph.` })
    })
