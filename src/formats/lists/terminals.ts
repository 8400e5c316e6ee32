/** Reads terminals: a node and its group on each line, or only nodes, which are then one group. */
import { append } from "../../base/arrays.js"
import { InputError, quote } from "../../base/errors.js"
import { findNode, type Names } from "../../graph/names.js"
import { inFile } from "../bytes/source.js"
import { filledWidth, type Row } from "../records/heading.js"
import { textOf } from "./cells.js"
import type { ListOptions } from "./list.js"
import { chooseNodeColumn, isNodeHeader, type NodeColumnOptions } from "./node-column.js"
import { type IsNode, nodeTest, noSuchNode, speller } from "./spelling.js"
import type { Heading, ListKind } from "./table.js"
import { readWholeList } from "./whole-list.js"

export interface TerminalGroup {
  /** What the user calls it, if anything. */
  readonly name?: string
  readonly nodes: ReadonlyArray<number>
}

const REMEDY = "Give --terminals a CSV file with the header node,group and a terminal on each line."
const GROUP_COLUMN = /^(group|component)s?[ _-]?(id|name)?$/i

const problem = (message: string): InputError => new InputError({ message, remedy: REMEDY })

/** Columns count from 0; `group` is -1 where there is none. */
type Layout = Pick<Heading, "columns"> & { readonly node: number; readonly group: number }

export async function readTerminals(
  path: string,
  names: Names,
  options: Omit<ListOptions, "remedy"> & NodeColumnOptions,
): Promise<{ groups: TerminalGroup[]; warnings: string[] }> {
  const list = await readWholeList(path, ["node", "group"], { ...options, remedy: REMEDY })
  const isNode = nodeTest(names)
  const members = new Map<string | undefined, number[]>()
  const warnings: string[] = []
  const spell = speller(names, path, (doubt) => warnings.push(doubt))
  let layout: Layout
  const kind: ListKind = {
    mayBeBare: true,
    isNode,
    isHeader: (row) =>
      (row.length > 1 && row.some((cell) => GROUP_COLUMN.test(cell)) && !row.every(isNode)) ||
      (!isNode(row[0]) && isNodeHeader(row, options, isNode)),
    isData: ([first]) => isNode(first),
    begin(heading) {
      if (heading.isWhole) layout = layOut(heading, options, isNode, warnings)
      return heading.isWhole ? 0 : undefined
    },
    row(cells) {
      const { columns } = layout
      const name = textOf(cells[layout.node], columns[layout.node])
      const group = layout.group < 0 ? undefined : textOf(cells[layout.group], columns[layout.group])
      if (!name || group === "" || filledWidth(cells as Row) > columns.length) {
        const expected = layout.group < 0 ? "a node" : "a node and its group"
        throw problem(`Expected ${expected}, but found ${quote(cells.join(","))}.`)
      }
      if (!isNode(name)) throw problem(noSuchNode(name))
      append(members, group, findNode(names, spell(name)))
    },
  }
  list.replay(kind, warnings)
  if (members.size === 0) throw inFile(path, problem("The file lists no terminals."))
  const groups = Array.from(members, ([name, nodes]) => (name === undefined ? { nodes } : { name, nodes }))
  return { groups, warnings: [...warnings, ...doubts(groups)] }
}

function layOut(heading: Heading, options: NodeColumnOptions, isNode: IsNode, warnings: string[]): Layout {
  const { columns, isNamed } = heading
  if (!isNamed) {
    const node = options.node === undefined ? 0 : chooseNodeColumn(heading, options, isNode, warnings)
    return { columns: columns.slice(0, 2), node, group: columns.length > 1 ? 1 - node : -1 }
  }
  const names = columns.map(({ name }) => name)
  const group = names.findIndex((name) => GROUP_COLUMN.test(name))
  if (group < 0 && names.filter(Boolean).length > 1 && options.node === undefined)
    throw problem(`The header ${quote(names.join(","))} has no column "group".`)
  if (group < 0 && names.filter(Boolean).length > 1)
    warnings.push('The terminals are one group, since there is no column "group".')
  return { columns, node: chooseNodeColumn(heading, options, isNode, warnings, group), group }
}

/** A slip in a group's name splits the group, and the forest would then leave its parts apart without a word. */
function doubts(groups: ReadonlyArray<TerminalGroup>): string[] {
  const byLook = new Map<string, string>()
  const alike = groups.flatMap(({ name = "" }) => {
    const look = name.normalize("NFKC").toLowerCase().replace(/\.$/, "")
    const other = byLook.get(look)
    byLook.set(look, name)
    return other === undefined ? [] : `The groups ${quote(other)} and ${quote(name)} look alike, but are kept apart.`
  })
  const lone = groups.filter(({ nodes }) => new Set(nodes).size === 1)
  if (lone.length === 0) return alike.slice(0, 1)
  const first = lone[0].name === undefined ? "" : `, such as ${quote(lone[0].name)},`
  return [...alike.slice(0, 1), `A group with one terminal${first} needs no edge; the file has ${lone.length}.`]
}
