/** A user's file, or something within one. */
import { InputError, listed, quote } from "../../base/errors.js"
import { isUrl } from "../../base/paths.js"
import { located } from "../faults.js"
import type { Meter } from "./meter.js"
import type { Bytes, Ranges } from "./ranges.js"

export interface Packed extends Bytes {
  /** The file's path, or a member's. */
  readonly name: string
  /** Of the innermost packing. */
  readonly meter?: Meter | undefined
  /** Its name in an archive or a folder. */
  readonly member?: string | undefined
  /** It is made of parts, each of which names itself in its errors. */
  readonly isJoined?: boolean
  /** The format, where the container tells it. */
  readonly format?: string | undefined
  /** The Parquet files that together are the table. */
  readonly parts?: ReadonlyArray<Part> | undefined
}

/** The columns that a part's folders stand for, as "year=2024" does. A missing value is null. */
export type Partition = ReadonlyMap<string, string | null>

export interface Part {
  readonly name?: string
  readonly ranges: Ranges
  readonly partition: Partition
}

/** With all packing undone. */
export interface Source extends Packed {
  /** The first bytes, which `chunks` has too. */
  readonly head: Buffer
  /** What its containers have to say. Final only after the last chunk. */
  readonly warnings: ReadonlyArray<string>
}

/** An edge list could start with a node named PAR1, but not with a control character after it. */
export const isParquet = (head: Buffer): boolean => /^PAR[1E].*[^\t-\r -\xff]/s.test(head.toString("latin1", 0, 200))

/** The same error with the file's name, and any place in it, in front of its message. A URL may hold a password. */
export const inFile = (path: string, error: unknown): unknown =>
  isUrl(path) ? error : located(path === "-" ? "standard input" : quote(path, 1000), error)

export const differentColumns = (first: ReadonlyArray<string>, other: ReadonlyArray<string>): InputError =>
  new InputError({
    message: `The parts have different columns: ${listed(first)}, and ${listed(other)}.`,
    remedy: "Keep one table's parts together, or choose among them with --member, where * stands for any text.",
  })

/** Starts the text that a container makes, which is UTF-8 whatever --encoding says of the user's files. */
export const UTF8_MARK = Buffer.from("\ufeff")

/** A cell of such a text. */
export const asCell = (text: string, delimiter: string): string =>
  /["\n\r]|^\s|\s$/.test(text) || text.includes(delimiter) ? `"${text.replaceAll('"', '""')}"` : text
