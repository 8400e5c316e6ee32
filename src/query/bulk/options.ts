/** What the functions that answer in bulk can be told, and what they all answer. */
import * as Schema from "effect/Schema"
import { checkOptions, Listener, Toggle, Workers } from "../../builder/options.js"
import { TABLE_FORMATS } from "../../formats/writers/tidy.js"
import type { Watchable } from "../../pipeline/progress.js"

const { optional, String: Text } = Schema

type Name = string | number | bigint

/** A file, "-" for standard input, or the items themselves. */
export type List<Item> = string | Iterable<Item> | AsyncIterable<Item>
export type NodeList = List<Name>
export type PairList = List<readonly [from: Name, to: Name]>
export type DemandList = List<readonly [from: Name, to: Name, amount?: number]>

const isList = (value: unknown): boolean =>
  typeof value === "string"
    ? value !== ""
    : value instanceof Object && (Symbol.iterator in value || Symbol.asyncIterator in value)

export const List = Schema.Unknown.check(
  Schema.makeFilter((value) => isList(value) || "Expected a path or an iterable"),
)

/** What all the functions that answer in bulk take. */
export interface BulkOptions extends Watchable {
  /** A file, or "-" for standard output. Its ending gives the format: .csv, .jsonl or .parquet, the first two also with .gz. */
  readonly out?: string | undefined
  readonly outFormat?: (typeof TABLE_FORMATS)[number] | undefined
  /** In place of `out`: sees each row in order. A promise that it returns holds the next row back. */
  readonly onRow?: ((row: Record<string, unknown>) => unknown) | undefined
  /** Passes the input's other columns through. */
  readonly keepColumns?: boolean | undefined
  /** Gives a name that the graph lacks an empty answer, in place of an error. */
  readonly allowUnknown?: boolean | undefined
  /** Leaves CSV cells as they are, even those that a spreadsheet would run as a formula. */
  readonly raw?: boolean | undefined
  /** Replaces a file in the way that is protected, or is no earlier output of the same kind. */
  readonly force?: boolean | undefined
  /** Of the input, where it is text. */
  readonly encoding?: string | undefined
  readonly workers?: number | undefined
}

export interface PairColumns {
  /** Which file of an archive or a folder to read, or which sheet of a workbook. */
  readonly member?: string | undefined
  /** The columns of the two ends, where they are not named like from and to: names, or numbers from 1. */
  readonly source?: string | undefined
  readonly target?: string | undefined
}

/** How many rows a function gave. */
export interface BulkSummary {
  readonly rows: number
  /** How many it wrote to `out`. */
  readonly bytes: number
  /** The rows of the input with a name that the graph lacks. */
  readonly unknown: number
  readonly warnings: ReadonlyArray<string>
}

export const PAIR_COLUMNS = { member: optional(Text), source: optional(Text), target: optional(Text) }

const SHARED = {
  out: optional(Schema.NonEmptyString),
  outFormat: optional(Schema.Literals(TABLE_FORMATS)),
  onRow: Listener,
  keepColumns: Toggle,
  allowUnknown: Toggle,
  raw: Toggle,
  force: Toggle,
  encoding: optional(Text),
  workers: optional(Workers),
}

export const checkBulkOptions = (
  command: string,
  own: Record<string, Schema.Decoder<unknown>>,
  given: BulkOptions,
): void => checkOptions(command, { ...SHARED, ...own }, given)
