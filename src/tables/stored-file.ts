/** Reads the files that a manifest lists, and refuses any that is not as listed. */

import { closeSync, fstatSync, openSync } from "node:fs"
import { dirname, join } from "node:path"
import { crc32 } from "node:zlib"
import { DamagedError, quote } from "../base/errors.js"
import { chunksOf, errorCode, fileError, READ_FINISHED, readInto, sha256, sharedBytes } from "../base/files.js"
import { isLink } from "../base/guard.js"

export interface StoredFile {
  /** Within the directory. */
  readonly path: string
  readonly bytes: number
  readonly sha256: string
}

/** A file whose first part, such as an index, can be checked without the rest. */
export interface HeadedFile extends StoredFile {
  readonly headBytes: number
  readonly headCrc32: number
}

export const headedFile = (path: string, head: Uint8Array, body: Uint8Array): HeadedFile => ({
  path,
  bytes: head.length + body.length,
  sha256: sha256([head, body]),
  headBytes: head.length,
  headCrc32: crc32(head),
})

/** The files of a build that is in memory alone, by their paths. */
export type Contents = Readonly<Record<string, Uint8Array>>

export const damaged = (dir: string, path: string, what: string): DamagedError =>
  new DamagedError({
    message: `${quote(join(dir, path), 400)} is damaged: ${what}.`,
    remedy: "Restore it from a copy, or run the build command again with --force.",
  })

export function missing(dir: string, path: string): DamagedError {
  if (!isLink(join(dir, path))) return damaged(dir, path, "it is missing")
  return new DamagedError({
    message: `${quote(join(dir, path), 400)} is a symbolic link that leads to no file.`,
    remedy: "Fetch the file that it stands for, or run the build command again with --force.",
  })
}

/** Opens a plain file of the listed size. The caller closes it. */
export function openStored(dir: string, { path, bytes }: StoredFile): number {
  let file: number | undefined
  try {
    file = openSync(join(dir, path), READ_FINISHED)
    const stats = fstatSync(file)
    if (!stats.isFile()) throw damaged(dir, path, "it is not a plain file")
    if (stats.size !== bytes) throw damaged(dir, path, `it has ${stats.size} bytes, not ${bytes}`)
    return file
  } catch (error) {
    if (file !== undefined) closeSync(file)
    if (errorCode(error) === "ENOTDIR") throw damaged(dir, dirname(path), "it is not a directory")
    if (errorCode(error) === "ENOENT" || errorCode(error) === "ELOOP") throw missing(dir, path)
    throw fileError(error, "read", join(dir, path))
  }
}

function withChecksum<T>(dir: string, stored: StoredFile, read: (file: number) => [T, Iterable<Uint8Array>]): T {
  const file = openStored(dir, stored)
  try {
    const [result, content] = read(file)
    if (sha256(content) !== stored.sha256) throw damaged(dir, stored.path, "its checksum differs from the manifest's")
    return result
  } catch (error) {
    throw fileError(error, "read", join(dir, stored.path))
  } finally {
    closeSync(file)
  }
}

/** Checks a whole file against its checksum, in flat memory. */
export const checkStored = (dir: string, stored: StoredFile): void =>
  withChecksum(dir, stored, (file) => [undefined, chunksOf(file, 0, stored.bytes)])

export function isIntact(dir: string, stored: StoredFile): boolean {
  try {
    checkStored(dir, stored)
    return true
  } catch (error) {
    if (error instanceof DamagedError) return false
    throw error
  }
}

/** A whole file, checked, in memory that worker threads can share. */
export const readStored = (dir: string, stored: StoredFile): Uint8Array =>
  withChecksum(dir, stored, (file) => {
    const bytes = readInto(file, sharedBytes(stored.bytes), 0)
    return [bytes, [bytes]]
  })
