/** A user's file, opened and unpacked. */
import { quote } from "../../base/errors.js"
import type { LoadOptions } from "../../graph/loaded.js"
import { located } from "../faults.js"
import { type Chunks, peek } from "./chunks.js"
import { decompress } from "./compression.js"
import { openFile } from "./file.js"

export interface Source {
  /** The first bytes, which `chunks` has too. */
  readonly head: Buffer
  readonly chunks: Chunks
  readonly compression: string | null
  /** Only for a plain file, which can also be read out of order. */
  readonly inPlace?: { readonly path: string; readonly size: number } | undefined
}

/** It waits for no more than `headBytes` before it calls `read`. */
export async function withSource<T>(
  path: string,
  options: LoadOptions,
  headBytes: number,
  read: (source: Source) => Promise<T>,
): Promise<T> {
  const file = await openFile(path, options)
  try {
    const { compression, chunks: unpacked } = await decompress(file.chunks)
    const first = await peek(unpacked, headBytes)
    const { head, chunks } = startsAsParquet(first.head) ? await peek(first.chunks, 200) : first
    return await read({
      head,
      chunks,
      compression,
      inPlace: file.size && !compression ? { path, size: file.size } : undefined,
    })
  } finally {
    file.close()
  }
}

const startsAsParquet = (head: Buffer): boolean => head.toString("latin1", 0, 4) === "PAR1"

/** An edge list could start with a node named PAR1, but not with a control character after it. */
export const isParquet = ({ head }: Source): boolean =>
  startsAsParquet(head) && /[^\t-\r -\xff]/.test(head.toString("latin1"))

/** The same error with the file's name, and any place in it, in front of its message. */
export const inFile = (path: string, error: unknown): unknown =>
  located(path === "-" ? "standard input" : quote(path, 1000), error)
