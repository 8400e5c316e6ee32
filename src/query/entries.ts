import { layoutOf } from "../schemes/routers.js"
import { asMalformed, malformed } from "../tables/codecs/bytes.js"
import type { Entry } from "../tables/router.js"
import type { Store } from "../tables/store.js"

const isBelow = (value: number | undefined, limit: number): boolean =>
  value === undefined || (Number.isInteger(value) && value >= 0 && value < limit)

/** A node's entries: as many as the build counted, and about nodes and ports that exist. Else the table is damaged. */
export function* storedEntries(store: Store, node: number): Generator<Entry> {
  const table = store.table(node)
  let left = store.tables.fact("entries", node)
  try {
    for (const entry of layoutOf(table).entries(table)) {
      if (left-- === 0) break
      if (!isBelow(entry.node, store.graph.nodeCount) || !isBelow(entry.port, table.degree)) {
        throw malformed("an entry names a node or a port that does not exist")
      }
      yield entry
    }
  } catch (error) {
    throw asMalformed(error)
  }
  if (left !== 0) throw malformed("a table does not hold as many entries as its index says")
}
