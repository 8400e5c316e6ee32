/** Reads a list of nodes: one on each line, or the column `node` of a table. */
import { InputError, quote, UsageError } from "../../base/errors.js"
import { findNode, type Names } from "../../graph/names.js"
import { peek } from "../bytes/chunks.js"
import { readTextFile } from "../bytes/text-file.js"
import { isComment, type Line, noSuchNode, readLines, TITLE_ROWS } from "./lines.js"

/** A list is read before its graph. This finds its nodes there, in the list's order. */
export type NodeFinder = (names: Names) => number[]

const NODE_COLUMN = /^((node|vertex|landmark)s?[ _-]?(id|name)?|id|name)$/i

export async function readNodes(path: string, flag: string, signal: AbortSignal): Promise<NodeFinder> {
  const remedy = `Give ${flag} a file with a node's name on each line, or a CSV file with a column "node".`
  let lines: Line[] = []
  let uncut: string[] = []
  await readTextFile(path, { remedy, signal }, async (text) => {
    const { head, chunks } = await peek(text, Infinity)
    uncut = head.toString().split(/\r\n?|\n/)
    lines = await readLines(chunks)
  })
  return (names) => {
    const listed = lines.filter(({ row }) => !isComment(row, names))
    const { start, column, width } = layOut(listed, names)
    const nodes = listed.slice(start).map(({ row, line }) => {
      // Without columns, a comma is part of a name.
      const name = width === 1 && row.length > 1 ? uncut[line - 1].trim() : (row[column] ?? "")
      const node = findNode(names, name)
      if (node >= 0) return node
      throw new InputError({ message: `${quote(path, 400)}, line ${line}: ${noSuchNode(names, name)}`, remedy })
    })
    if (nodes.length === 0) throw new InputError({ message: `${quote(path, 400)} lists no nodes.`, remedy })
    return nodes
  }
}

/** Looks for a header, below any title and above the first node. */
function layOut(lines: ReadonlyArray<Line>, names: Names): { start: number; column: number; width: number } {
  for (const [at, { row }] of lines.slice(0, TITLE_ROWS).entries()) {
    if (row.length === 1 && findNode(names, row[0]) >= 0) break
    const exact = row.findIndex((cell) => /^node$/i.test(cell))
    const column = exact >= 0 ? exact : row.findIndex((cell) => NODE_COLUMN.test(cell))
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
