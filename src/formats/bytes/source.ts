/** A user's file, or something within one. */
import { quote } from "../../base/errors.js"
import { located } from "../faults.js"
import type { Chunks } from "./chunks.js"
import type { Meter } from "./meter.js"

export interface Packed {
  /** The file's path, or a member's. */
  readonly name: string
  readonly chunks: Chunks
  /** Only for a plain file, which can also be read out of order. */
  readonly inPlace?: { readonly path: string; readonly size: number } | undefined
  /** Of the innermost packing. */
  readonly meter?: Meter | undefined
  /** Its name in an archive or a folder. */
  readonly member?: string | undefined
  /** The format, where the container tells it. */
  readonly format?: string | undefined
  /** The Parquet files that together are the table. */
  readonly parts?: ReadonlyArray<NonNullable<Packed["inPlace"]>> | undefined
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

/** The same error with the file's name, and any place in it, in front of its message. */
export const inFile = (path: string, error: unknown): unknown =>
  located(path === "-" ? "standard input" : quote(path, 1000), error)
