/** Reads a list of nodes: one on each line, or one column of a table. */
import { InputError, quote, UsageError } from "../../base/errors.js"
import { limits, overLimit } from "../../graph/limits.js"
import { findNode, type Names } from "../../graph/names.js"
import { inFile } from "../bytes/source.js"
import { at, type Place } from "../faults.js"
import type { Column, Row } from "../writers/tidy.js"
import { textOf } from "./cells.js"
import type { ListOptions } from "./list.js"
import { chooseNodeColumn, isNodeHeader, type NodeColumnOptions } from "./node-column.js"
import { nodeTest, noSuchNode, speller } from "./spelling.js"
import { type Heading, requireWidth } from "./table.js"
import { readWholeList } from "./whole-list.js"

/** A list is read before its graph. This finds its nodes there, in the list's order. */
export type NodeFinder = (names: Names, warn?: (warning: string) => void) => number[]

export interface NodeList {
  /** The columns besides the node's, if they are kept. */
  readonly others: ReadonlyArray<Column>
  readonly entries: ReadonlyArray<{ readonly name: string; readonly place: Place; readonly others: Row }>
  readonly warnings: ReadonlyArray<string>
}

export interface NodeListOptions extends Omit<ListOptions, "remedy">, NodeColumnOptions {
  /** The option that gave the file. */
  readonly flag: string
  readonly keepColumns?: boolean | undefined
}

const remedyFor = (flag: string): string =>
  `Give ${flag} a file with a node's name on each line, or a table with a column "node"; or name that column with --node.`

const listsNone = (path: string, flag: string): InputError =>
  new InputError({ message: `${quote(path, 400)} lists no nodes.`, remedy: remedyFor(flag) })

export async function readNodeList(path: string, options: NodeListOptions): Promise<(names: Names) => NodeList> {
  const remedy = remedyFor(options.flag)
  const list = await readWholeList(path, ["node"], { ...options, remedy })
  if (list.isEmpty) throw listsNone(path, options.flag)
  return (names) => {
    const isNode = nodeTest(names)
    const entries: Array<NodeList["entries"][number]> = []
    const warnings: string[] = []
    let heading: Heading
    let [column, kept] = [0, [] as number[]]
    list.replay(
      {
        mayBeBare: true,
        isNode,
        isHeader: (row) => isNodeHeader(row, options, isNode),
        isData: (row) => row.length === 1 && isNode(row[0]),
        begin(found) {
          if (!found.isWhole) return undefined
          heading = found
          column = chooseNodeColumn(found, options, isNode, warnings)
          kept = options.keepColumns ? [...found.columns.keys()].filter((other) => other !== column) : []
          return 0
        },
        row(cells, place) {
          const { columns } = heading
          if (column > 0 || options.keepColumns) requireWidth(cells, heading, "a node", remedy)
          const others = kept.map((other) =>
            columns[other].type === "text" ? cells[other] || null : (cells[other] ?? null),
          )
          const count = entries.push({ name: textOf(cells[column], columns[column]), place, others })
          if (count * kept.length > limits.keptCells) throw overLimit("kept cells in a list of nodes", limits.keptCells)
        },
      },
      warnings,
    )
    return { others: kept.map((other) => heading.columns[other]), entries, warnings }
  }
}

export async function readNodes(path: string, options: NodeListOptions): Promise<NodeFinder> {
  const listFor = await readNodeList(path, options)
  return (names, warn) => {
    const spell = speller(names, path, warn)
    const list = listFor(names)
    const nodes = list.entries.map(({ name, place }) => {
      const node = findNode(names, spell(name))
      if (node >= 0) return node
      throw inFile(path, at(place, new InputError({ message: noSuchNode(name), remedy: remedyFor(options.flag) })))
    })
    if (nodes.length === 0) throw listsNone(path, options.flag)
    for (const warning of list.warnings) warn?.(warning)
    return nodes
  }
}

/** The same for names that a program gives. `role` is what each is to be. */
export const nodesNamed =
  (given: ReadonlyArray<string | number>, role: string): NodeFinder =>
  (names) => {
    const spell = speller(names)
    return given.map(String).map((name) => {
      const node = findNode(names, spell(name))
      if (node >= 0) return node
      throw new UsageError({ message: noSuchNode(name), remedy: `Spell each ${role} as in the graph.` })
    })
  }
