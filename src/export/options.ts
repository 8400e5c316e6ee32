/** What an export can be told, and what it answers. */
import * as Schema from "effect/Schema"

export const EXPORT_FORMATS = ["csv", "jsonl", "parquet", "node", "iproute2"] as const
/** Every build has these, and a directory gets them all. */
export const COMMON_TABLES = ["nodes", "addresses", "ports", "entries"] as const
export const TABLE_NAMES = [...COMMON_TABLES, "overlay"] as const

export type TableName = (typeof TABLE_NAMES)[number]

export const ExportSettings = Schema.Struct({
  to: Schema.Literals(EXPORT_FORMATS),
  /** A directory; or, for one table, a file or "-" for standard output. */
  out: Schema.NonEmptyString,
  table: Schema.optional(Schema.Literals(TABLE_NAMES)),
  /** An older build: only what differs from it is written. */
  since: Schema.optional(Schema.NonEmptyString),
  /** Leaves CSV cells as they are, even those that a spreadsheet would run as a formula. */
  raw: Schema.optional(Schema.Boolean),
  /** Replaces files in the way that Hopwise did not write. */
  force: Schema.optional(Schema.Boolean),
})

export type ExportSettings = typeof ExportSettings.Type

/** What an export wrote. */
export interface ExportSummary {
  readonly to: ExportSettings["to"]
  readonly out: string
  readonly files: number
  readonly bytes: number
  /** Of each table written; empty for the formats that write a file a node. */
  readonly rows: Readonly<Partial<Record<TableName, number>>>
  readonly warnings: ReadonlyArray<string>
}
