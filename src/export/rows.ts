/** A build as tidy tables, whose columns are the same for every scheme. */

import { NONE } from "../base/arrays.js"
import type { Column, Row } from "../formats/writers/tidy.js"
import { componentOf, degree, toUserUnits } from "../graph/graph.js"
import { arcBehind, numberOf, portCount } from "../graph/lasting.js"
import { nameOf } from "../graph/names.js"
import { storedEntries } from "../query/entries.js"
import { OverlayTables } from "../query/overlay.js"
import { layoutOf } from "../schemes/routers.js"
import { malformed } from "../tables/codecs/bytes.js"
import { placeOfKey } from "../tables/legend.js"
import type { Store } from "../tables/store.js"
import type { TableName } from "./options.js"

export interface TidyTable {
  readonly columns: ReadonlyArray<Column>
  /** How many of the first columns say what a row is about. */
  readonly keyColumns: number
  /** At least the rows that a node has. */
  rowCount(store: Store, node: number): number
  /** Returns the function that hands one node's rows to `add`. */
  open(store: Store, add: (row: Row) => void): (node: number) => void
}

const text = (name: string): Column => ({ name, type: "text" })
const integer = (name: string): Column => ({ name, type: "integer" })
const nullable = (column: Column): Column => ({ ...column, nullable: true })
const detail = nullable({ name: "detail", type: "json" })

export const hex = (bytes: Uint8Array): string => Buffer.from(bytes).toString("hex")

/** Decodes each name once: an export mentions a landmark at every node. */
function namer({ graph }: Store): (node: number) => string {
  const known = new Array<string | undefined>(graph.nodeCount).fill(undefined)
  return (node) => (known[node] ??= nameOf(graph.names, node))
}

const nodes: TidyTable = {
  columns: [
    text("node"),
    ...["id", "component", "degree", "entries", "table_bytes"].map(integer),
    nullable({ name: "stretch_bound", type: "number" }),
  ],
  keyColumns: 1,
  rowCount: () => 1,
  open: (store, add) => (node) => {
    const { graph, tables } = store
    const bound = store.stretchBound(node)
    const sizes = [degree(graph, node), tables.fact("entries", node), tables.fact("tableBytes", node)]
    add([
      nameOf(graph.names, node),
      numberOf(graph, node),
      componentOf(graph, node),
      ...sizes,
      bound < Infinity ? bound : null,
    ])
  },
}

const addresses: TidyTable = {
  columns: [text("node"), text("address"), detail],
  keyColumns: 1,
  rowCount: () => 1,
  open(store, add) {
    const layout = layoutOf(store.table(0))
    return (node) => {
      const address = store.address(node)
      const fields = layout.describeAddress?.(address)
      add([nameOf(store.graph.names, node), hex(address), fields ? JSON.stringify(fields) : null])
    }
  },
}

const ports: TidyTable = {
  columns: [text("node"), integer("port"), text("neighbor"), { name: "weight", type: "number" }],
  keyColumns: 2,
  rowCount: ({ graph }, node) => degree(graph, node),
  open(store, add) {
    const { graph } = store
    const name = namer(store)
    return (node) => {
      for (let port = 0; port < portCount(graph, node); port++) {
        const arc = arcBehind(graph, node, port)
        if (arc !== NONE) add([name(node), port, name(graph.head[arc]), toUserUnits(graph, graph.weight[arc])])
      }
    }
  },
}

const entries: TidyTable = {
  columns: [
    ...["node", "kind", "key"].map(text),
    ...[text("target"), integer("port"), text("next_hop")].map(nullable),
    detail,
  ],
  keyColumns: 3,
  rowCount: ({ tables }, node) => tables.fact("entries", node),
  open(store, add) {
    const { graph } = store
    const name = namer(store)
    const legend = new Map(Object.entries(store.legend()))
    return (node) => {
      const component = componentOf(graph, node)
      for (const { kind, key, node: about, port, detail } of storedEntries(store, node)) {
        const keys = about === undefined && typeof key === "number" ? legend.get(kind) : undefined
        const target = keys ? keys.node[placeOfKey(keys, component, key as number)] : about
        if (keys && target === undefined) throw malformed("an entry's key is not in the legend")
        add([
          name(node),
          kind,
          key,
          target === undefined ? null : name(target),
          port ?? null,
          port === undefined ? null : name(graph.head[arcBehind(graph, node, port)]),
          detail ? JSON.stringify(detail) : null,
        ])
      }
    }
  },
}

const overlay: TidyTable = {
  columns: ["node", "kind", "key", "next_node"].map(text),
  keyColumns: 3,
  rowCount: entries.rowCount,
  open(store, add) {
    const name = namer(store)
    const tables = new OverlayTables(store)
    return (node) => {
      for (const { kind, key, next } of tables.entries(node)) add([name(node), kind, key, name(next)])
    }
  },
}

export const tidyTables: Record<TableName, TidyTable> = { nodes, addresses, ports, entries, overlay }
