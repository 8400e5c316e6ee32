/** Looks into a file that lies in an output's place, to tell whether it is an earlier output of the same kind. */
import { fstatSync } from "node:fs"
import { constants, gunzipSync } from "node:zlib"
import { readInto, withFile } from "../../base/files.js"

export interface Earlier {
  readonly size: number
  bytes(from: number, length: number): Buffer
  /** The text in its first bytes, unpacked if it is gzip. */
  text(bytes: number): string
}

/** It may throw on what it can't parse. */
export type Recognizer = (file: Earlier) => boolean

/** An empty file, as `mktemp` makes, holds nothing to lose. */
export const looksLike = (path: string, isOurs: Recognizer): boolean =>
  withFile(path, "r", (file) => {
    const { size } = fstatSync(file)
    const bytes = (from: number, length: number): Buffer => {
      const buffer = Buffer.alloc(Math.min(length, size - from))
      return buffer.subarray(0, readInto(file, buffer, from).length)
    }
    const text = (length: number): string => {
      const head = bytes(0, length)
      const isGzip = head[0] === 0x1f && head[1] === 0x8b
      return String(isGzip ? gunzipSync(head, { finishFlush: constants.Z_SYNC_FLUSH }) : head)
    }
    try {
      return size === 0 || isOurs({ size, bytes, text })
    } catch (error) {
      if ((error as NodeJS.ErrnoException).syscall) throw error
      return false
    }
  })
