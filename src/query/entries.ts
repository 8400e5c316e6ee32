import { NONE } from "../base/arrays.js"
import { arcBehind, nodeNumbered } from "../graph/lasting.js"
import { layoutOf } from "../schemes/routers.js"
import { asMalformed, malformed } from "../tables/codecs/bytes.js"
import type { Entry, Table } from "../tables/router.js"
import type { Store } from "../tables/store.js"

const isBelow = (value: number | undefined, limit: number): boolean =>
  value === undefined || (Number.isInteger(value) && value >= 0 && value < limit)

/**
 * A node's entries, with `node` as the store numbers it: as many as the build counted, and about nodes and links that
 * exist. Else the table is damaged.
 */
export function* storedEntries(store: Store, node: number, table: Table = store.table(node)): Generator<Entry> {
  const { graph } = store
  let left = store.tables.fact("entries", node)
  try {
    const layout = layoutOf(table)
    for (const stored of layout.entries(table)) {
      if (left-- === 0) break
      const entry =
        layout.lasting && stored.node !== undefined ? { ...stored, node: nodeNumbered(graph, stored.node) } : stored
      const isVacant = entry.port !== undefined && arcBehind(graph, node, entry.port) === NONE
      if (!isBelow(entry.node, graph.nodeCount) || !isBelow(entry.port, table.degree) || isVacant) {
        throw malformed("an entry names a node or a port that does not exist")
      }
      yield entry
    }
  } catch (error) {
    throw asMalformed(error)
  }
  if (left !== 0) throw malformed("a table does not hold as many entries as its index says")
}
