/** Reads terminals: a node and its group on each line, or only nodes, which are then one group. */

import { append } from "../../base/arrays.js"
import { InputError, quote } from "../../base/errors.js"
import { findNode, type Names } from "../../graph/names.js"
import { inFile } from "../bytes/source.js"
import { at } from "../faults.js"
import { filledWidth } from "../records/heading.js"
import { nameReader } from "../writers/guarded-names.js"
import { isComment, type Line, noSuchNode, readLines, TITLE_ROWS } from "./lines.js"
import type { ListOptions } from "./list.js"

export interface TerminalGroup {
  /** What the user calls it, if anything. */
  readonly name?: string
  readonly nodes: ReadonlyArray<number>
}

const REMEDY = "Give --terminals a CSV file with the header node,group and a terminal on each line."
const NODE_COLUMN = /^(node|terminal|vertex)s?[ _-]?(id|name)?$/i
const GROUP_COLUMN = /^(group|component)s?[ _-]?(id|name)?$/i

const problem = (message: string): InputError => new InputError({ message, remedy: REMEDY })

/** Columns count from 0; `group` is -1 where there is none. The terminals begin at row `start`. */
type Layout = { readonly node: number; readonly group: number; readonly width: number; readonly start: number }

export async function readTerminals(
  path: string,
  names: Names,
  options: Omit<ListOptions, "remedy">,
): Promise<{ groups: TerminalGroup[]; warnings: string[] }> {
  const { lines, warnings } = await readLines(path, ["node", "group"], { ...options, remedy: REMEDY })
  try {
    const groups = collect(
      lines,
      names,
      nameReader(names, path, (doubt) => warnings.push(doubt)),
    )
    return { groups, warnings: [...warnings, ...doubts(groups)] }
  } catch (error) {
    throw inFile(path, error)
  }
}

function layOut(lines: ReadonlyArray<Line>, names: Names): Layout {
  for (const [index, { row, line }] of lines.slice(0, TITLE_ROWS).entries()) {
    const node = row.findIndex((cell) => NODE_COLUMN.test(cell))
    const group = row.findIndex((cell) => GROUP_COLUMN.test(cell))
    const layout = { node, group, width: row.length, start: index + 1 }
    if (node >= 0 && group >= 0) return layout
    // Without a header, this is the first terminal.
    if (findNode(names, row[0]) >= 0) break
    if (node < 0) continue
    if (filledWidth(row) > 1) throw at(line, problem(`The header ${quote(row.join(","))} has no column "group".`))
    // A title may read "Terminals" too.
    if (filledWidth(lines[index + 1]?.row ?? []) <= 1) return layout
  }
  const width = Math.min(2, filledWidth(lines.find(({ row }) => !isComment(row, names))?.row ?? []))
  return { node: 0, group: width > 1 ? 1 : -1, width, start: 0 }
}

function collect(lines: ReadonlyArray<Line>, names: Names, nameOf: (given: string) => string): TerminalGroup[] {
  const layout = layOut(lines, names)
  const groups = new Map<string | undefined, number[]>()
  for (const { row, line } of lines.slice(layout.start)) {
    if (isComment(row, names)) continue
    const name = row[layout.node]
    const group = layout.group < 0 ? undefined : (row[layout.group] ?? "")
    if (!name || group === "" || filledWidth(row) > layout.width) {
      const expected = layout.group < 0 ? "a node" : "a node and its group"
      throw at(line, problem(`Expected ${expected}, but found ${quote(row.join(","))}.`))
    }
    const node = findNode(names, nameOf(name))
    if (node < 0) throw at(line, problem(noSuchNode(names, name)))
    append(groups, group, node)
  }
  if (groups.size === 0) throw problem("The file lists no terminals.")
  return Array.from(groups, ([name, nodes]) => (name === undefined ? { nodes } : { name, nodes }))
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
