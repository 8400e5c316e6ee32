/** The entry of a thread that counts what has changed at runs of nodes. */
import { type Range, sequence } from "../../base/arrays.js"
import { sameBytes } from "../../tables/codecs/bytes.js"
import type { Entry } from "../../tables/router.js"
import { Store, type StoreHandle } from "../../tables/store.js"
import { Succession } from "../../tables/succession.js"
import { type Reply, reply } from "../../workers/reply.js"
import { storedEntries } from "../entries.js"
import { type Likeness, matchRecords } from "./match.js"

export type Counts = Record<"addresses" | "tables" | "entries", number>

export interface CountRequest {
  readonly old: StoreHandle
  readonly store: StoreHandle
  readonly nodes: Range
}

function countChanges(succession: Succession, store: Store, nodes: Range): Counts {
  const { old, was, now } = succession
  const counts = { addresses: 0, tables: 0, entries: 0 }
  const likeness: Likeness<Entry> = {
    key: ["kind", "key"],
    same: (before, after) =>
      before.port === after.port &&
      (before.node === undefined ? undefined : now[before.node]) === after.node &&
      (before.detail === after.detail || JSON.stringify(before.detail) === JSON.stringify(after.detail)),
  }
  const records = succession.recordsOf(nodes)
  store.tables.nodes(sequence(nodes.start, nodes.end), (node, after) => {
    const before = records[node - nodes.start]
    if (!before) return
    if (!sameBytes(old.address(was[node], before), store.address(node, after))) counts.addresses++
    if (succession.sameTable(node, before, after)) return
    counts.tables++
    const entries = [
      [...storedEntries(old, was[node], old.table(was[node], before))],
      [...storedEntries(store, node, store.table(node, after))],
    ] as const
    matchRecords(...entries, likeness, () => counts.entries++)
  })
  return counts
}

/** A thread serves one pair of builds. */
let opened: [Succession, Store] | undefined

export default ({ old, store, nodes }: CountRequest): Promise<Reply<Counts>> =>
  reply(() => {
    if (!opened) {
      const current = new Store(store)
      opened = [new Succession(new Store(old), current.graph), current]
    }
    return countChanges(...opened, nodes)
  })
