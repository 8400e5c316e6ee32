/** Encodes one table's rows for a run of nodes. It is also the entry of a thread that does so. */
import { gzipSync } from "node:zlib"
import type { Range } from "../base/arrays.js"
import { type RowGroup, RowGroupEncoder } from "../formats/writers/parquet.js"
import { csvLine, jsonLine } from "../formats/writers/text-formats.js"
import type { Row } from "../formats/writers/tidy.js"
import { Store, type StoreHandle } from "../tables/store.js"
import { type Reply, reply } from "../workers/reply.js"
import type { TableName } from "./options.js"
import { tidyTables } from "./rows.js"

export interface TableFormat {
  readonly table: TableName
  readonly to: "csv" | "jsonl" | "parquet"
  readonly raw: boolean
  readonly gzip: boolean
}

export interface Batch {
  readonly bytes: Uint8Array
  readonly rowGroup?: RowGroup
}

export interface BatchRequest {
  readonly store: StoreHandle
  readonly format: TableFormat
  readonly nodes: Range
}

/** Gzip members that follow one another are one gzip file. */
export const textBytes = (text: string, { gzip }: TableFormat): Uint8Array =>
  gzip ? gzipSync(text) : new TextEncoder().encode(text)

interface Encoder {
  add(row: Row): void
  flush(): Batch
}

function textEncoder(format: TableFormat): Encoder {
  const { columns } = tidyTables[format.table]
  const lines: string[] = []
  return {
    add: (row) => void lines.push(format.to === "csv" ? csvLine(row, format.raw) : jsonLine(row, columns)),
    flush: () => ({ bytes: textBytes(lines.splice(0).join(""), format) }),
  }
}

export function batchEncoder(store: Store, format: TableFormat): (nodes: Range) => Batch {
  const { columns, open } = tidyTables[format.table]
  const encoder: Encoder = format.to === "parquet" ? new RowGroupEncoder(columns) : textEncoder(format)
  const addRows = open(store, (row) => encoder.add(row))
  return ({ start, end }) => {
    for (let node = start; node < end; node++) addRows(node)
    return encoder.flush()
  }
}

/** A thread serves one table of one export. */
let encode: ((nodes: Range) => Batch) | undefined

export default ({ store, format, nodes }: BatchRequest): Promise<Reply<Batch>> =>
  reply(() => {
    encode ??= batchEncoder(new Store(store), format)
    return encode(nodes)
  })
