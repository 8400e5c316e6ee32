/** The rows of one tidy table: all that a build has, or those in which it differs from an older one. */
import { NONE } from "../base/arrays.js"
import type { Column, Row } from "../formats/writers/tidy.js"
import { componentOf } from "../graph/graph.js"
import { neighborNames, numberOf } from "../graph/lasting.js"
import { type Likeness, matchRecords } from "../query/diff/match.js"
import { layoutOf } from "../schemes/routers.js"
import type { Keys } from "../tables/legend.js"
import type { Store } from "../tables/store.js"
import type { Succession } from "../tables/succession.js"
import type { TableName } from "./options.js"
import { tidyTables } from "./rows.js"

/** Its items are the build's nodes, and after them any that have left. */
export interface RowSource {
  readonly columns: ReadonlyArray<Column>
  readonly items: number
  /** About how many rows must be looked at for an item. */
  work(item: number): number
  open(add: (row: Row) => void): (item: number) => void
}

export const CHANGE_COLUMN: Column = { name: "change", type: "text" }

export function rowSource(name: TableName, store: Store, since: Succession | undefined): RowSource {
  const { columns, keyColumns, rowCount, open } = tidyTables[name]
  const { nodeCount } = store.graph
  if (!since)
    return { columns, items: nodeCount, work: (node) => rowCount(store, node), open: (add) => open(store, add) }

  const removed = since.removed()
  const likeness: Likeness<Row> = {
    key: Array.from({ length: keyColumns }, (_, column) => column),
    same: (before, after) => before.every((cell, column) => cell === after[column]),
  }
  const reader = (from: Store): ((node: number) => Row[]) => {
    const rows: Row[] = []
    const addRows = open(from, (row) => rows.push(row))
    return (node) => {
      if (node !== NONE) addRows(node)
      return rows.splice(0)
    }
  }
  return {
    columns: [...columns, CHANGE_COLUMN],
    items: nodeCount + removed.length,
    work: (item) => (item < nodeCount ? rowCount(store, item) : rowCount(since.old, removed[item - nodeCount])),
    open(add) {
      const [before, after] = [reader(since.old), reader(store)]
      const isKept = name === "entries" ? keptEntries(store, since) : () => false
      return (item) => {
        const [oldNode, node] = item < nodeCount ? [since.was[item], item] : [removed[item - nodeCount], NONE]
        if (oldNode !== NONE && node !== NONE && isKept(node)) return
        matchRecords(before(oldNode), after(node), likeness, (change, row) => add([...row, change]))
      }
    },
  }
}

/** Spares decoding a table that has the same bytes, if its numbers, keys and ports also stand for the same nodes. */
function keptEntries(store: Store, since: Succession): (node: number) => boolean {
  const { old, was, now } = since
  const numbering = (from: Store): ((node: number) => number) =>
    layoutOf(from.table(0)).lasting ? (node) => numberOf(from.graph, node) : (node) => node
  const [oldNumber, number] = [numbering(old), numbering(store)]
  const gone = new Set(Array.from(since.removed(), oldNumber))
  if (!was.every((oldNode, node) => (oldNode === NONE ? !gone.has(number(node)) : oldNumber(oldNode) === number(node))))
    return () => false

  const [oldLegend, legend] = [old.legend(), store.legend()]
  const listed = ({ first, node, key }: Keys, component: number, rename: (node: number) => number): string => {
    const end = first[component + 1] > first[component] ? first[component + 1] : node.length
    return `${node.subarray(first[component], end).map(rename)} ${key?.subarray(first[component], end)}`
  }
  const known = new Map<string, boolean>()
  const sameLegend = (before: number, after: number): boolean => {
    const same =
      known.get(`${before} ${after}`) ??
      Object.entries(legend).every(
        ([kind, keys]) =>
          kind in oldLegend &&
          listed(oldLegend[kind], before, (node) => now[node]) === listed(keys, after, (node) => node),
      )
    known.set(`${before} ${after}`, same)
    return same
  }
  return (node) =>
    since.sameTable(node, old.tables.node(was[node]), store.tables.node(node)) &&
    JSON.stringify(neighborNames(old.graph, was[node])) === JSON.stringify(neighborNames(store.graph, node)) &&
    sameLegend(componentOf(old.graph, was[node]), componentOf(store.graph, node))
}
