/** Encodes one table's rows for a run of nodes. It is also the entry of a thread that does so. */
import type { Range } from "../base/arrays.js"
import { type Batch, BatchEncoder } from "../formats/writers/table.js"
import type { TableFormat } from "../formats/writers/tidy.js"
import { Store, type StoreHandle } from "../tables/store.js"
import { Succession } from "../tables/succession.js"
import { type Reply, reply } from "../workers/reply.js"
import type { TableName } from "./options.js"
import { type RowSource, rowSource } from "./row-source.js"

export interface ExportFormat extends TableFormat {
  readonly table: TableName
}

export interface BatchRequest {
  readonly store: StoreHandle
  readonly since: StoreHandle | undefined
  readonly format: ExportFormat
  readonly nodes: Range
}

export function batchEncoder({ columns, open }: RowSource, format: TableFormat): (nodes: Range) => Batch {
  const encoder = new BatchEncoder(columns, format)
  const addRows = open((row) => encoder.add(row))
  return ({ start, end }) => {
    for (let node = start; node < end; node++) addRows(node)
    return encoder.flush()
  }
}

/** A thread serves one table of one export. */
let encode: ((nodes: Range) => Batch) | undefined

export default ({ store: handle, since, format, nodes }: BatchRequest): Promise<Reply<Batch>> =>
  reply(() => {
    if (!encode) {
      const store = new Store(handle)
      encode = batchEncoder(
        rowSource(format.table, store, since && new Succession(new Store(since), store.graph)),
        format,
      )
    }
    return encode(nodes)
  })
