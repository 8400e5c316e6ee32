/** Reads a list of nodes: one on each line, or the column `node` of a table. */
import { InputError, quote, UsageError } from "../../base/errors.js"
import { findNode, type Names } from "../../graph/names.js"
import { peek } from "../bytes/chunks.js"
import { readTextFile } from "../bytes/text-file.js"
import { isComment, type Line, noSuchNode, readLines } from "./lines.js"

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
    const heading = listed[0]?.row ?? []
    const isHeading = heading.length > 1 || findNode(names, heading[0] ?? "") < 0
    const named = heading.findIndex((cell) => /^node$/i.test(cell))
    const column = !isHeading ? -1 : named >= 0 ? named : heading.findIndex((cell) => NODE_COLUMN.test(cell))
    const nodes = listed.slice(column < 0 ? 0 : 1).map(({ row, line }) => {
      // Without columns, a comma is part of a name.
      const name =
        row.length > 1 && (column < 0 || heading.length === 1)
          ? uncut[line - 1].trim()
          : (row[Math.max(0, column)] ?? "")
      const node = findNode(names, name)
      if (node >= 0) return node
      throw new InputError({ message: `${quote(path, 400)}, line ${line}: ${noSuchNode(names, name)}`, remedy })
    })
    if (nodes.length === 0) throw new InputError({ message: `${quote(path, 400)} lists no nodes.`, remedy })
    return nodes
  }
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
