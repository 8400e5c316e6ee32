/** What `diff` and a rebuild's summary both say. */
import { number, percent } from "../../base/format.js"
import type { Diff } from "../../query/diff/diff.js"
import { columns } from "./output.js"

type Changes = Pick<Diff, "added" | "removed" | "edges" | "addresses" | "tables"> & Partial<Pick<Diff, "entries">>

/** `nodes` counts those of the new build. */
export function describeChanges(changes: Changes, { nodes }: Pick<Diff, "nodes">): string[] {
  const { added, removed, edges, addresses, tables, entries } = changes
  const changed = (count: number): string =>
    count === 0 ? "none changed" : `${number(count)} changed (${percent(count / (nodes - added))})`
  return columns(
    [
      ["nodes", `${number(added)} added, ${number(removed)} removed`],
      ["links", `${number(edges.added)} added, ${number(edges.removed)} removed, ${number(edges.reweighed)} reweighed`],
      ["addresses", changed(addresses)],
      ["tables", changed(tables)],
      ...(entries === undefined ? [] : [["entries", `${entries === 0 ? "none" : number(entries)} changed`]]),
    ],
    "  ",
  )
}
