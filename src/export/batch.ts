/** Encodes one table's rows for a run of nodes. It is also the entry of a thread that does so. */
import { gzipSync } from "node:zlib"
import type { Range } from "../base/arrays.js"
import { type RowGroup, RowGroupEncoder } from "../formats/writers/parquet.js"
import { csvLine, jsonLine } from "../formats/writers/text-formats.js"
import type { Column, Row } from "../formats/writers/tidy.js"
import { Store, type StoreHandle } from "../tables/store.js"
import { Succession } from "../tables/succession.js"
import { type Reply, reply } from "../workers/reply.js"
import type { TableName } from "./options.js"
import { type RowSource, rowSource } from "./row-source.js"

export interface TableFormat {
  readonly table: TableName
  readonly to: "csv" | "jsonl" | "parquet"
  readonly raw: boolean
  readonly gzip: boolean
}

export interface Batch {
  readonly bytes: Uint8Array
  readonly rows: number
  readonly rowGroup?: RowGroup
}

export interface BatchRequest {
  readonly store: StoreHandle
  readonly since: StoreHandle | undefined
  readonly format: TableFormat
  readonly nodes: Range
}

/** Gzip members that follow one another are one gzip file. */
export const textBytes = (text: string, { gzip }: TableFormat): Uint8Array =>
  gzip ? gzipSync(text) : new TextEncoder().encode(text)

interface Encoder {
  add(row: Row): void
  flush(): Omit<Batch, "rows">
}

function textEncoder(columns: ReadonlyArray<Column>, format: TableFormat): Encoder {
  const lines: string[] = []
  return {
    add: (row) => void lines.push(format.to === "csv" ? csvLine(row, format.raw) : jsonLine(row, columns)),
    flush: () => ({ bytes: textBytes(lines.splice(0).join(""), format) }),
  }
}

export function batchEncoder({ columns, open }: RowSource, format: TableFormat): (nodes: Range) => Batch {
  const encoder: Encoder = format.to === "parquet" ? new RowGroupEncoder(columns) : textEncoder(columns, format)
  let rows = 0
  const addRows = open((row) => {
    rows++
    encoder.add(row)
  })
  return ({ start, end }) => {
    rows = 0
    for (let node = start; node < end; node++) addRows(node)
    return rows === 0 ? { bytes: new Uint8Array(0), rows } : { ...encoder.flush(), rows }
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
