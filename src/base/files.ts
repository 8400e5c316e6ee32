/** Folders, exact reads, and the typed error for a file system that fails. */
import { createHash } from "node:crypto"
import { closeSync, constants, existsSync, mkdirSync, openSync, readFileSync, readSync } from "node:fs"
import { dirname } from "node:path"
import { EnvironmentError, type HopwiseError, isHopwiseError, quote, UsageError } from "./errors.js"

export const errorCode = (error: unknown): string | undefined => (error as NodeJS.ErrnoException | undefined)?.code

const causes: Record<string, readonly [cause: string, remedy: string]> = {
  ENOSPC: ["the disk is full", "Free some space"],
  EDQUOT: ["the disk quota is used up", "Free some space"],
  EFBIG: ["the file is larger than this system allows", "Raise the limit on file size"],
  EROFS: ["the file system is read-only", "Make it writable"],
  EACCES: ["permission was denied", "Change the permissions"],
  EPERM: ["permission was denied", "Change the permissions"],
  EMFILE: ["too many files are open", "Raise the limit on open files"],
  ENOENT: ["it, or its directory, is gone", "Check the path"],
  ENOTDIR: ["a part of the path is not a directory", "Check the path"],
  EPIPE: ["its reader left before the end", "Let the reader take all of it"],
  ELOOP: ["its links lead in a circle", "Check the path"],
  EISDIR: ["it is a directory", "Check the path"],
}

/** The typed error for a failed attempt to `action` ("read", "write") a path. */
export function fileError(error: unknown, action: string, path: string): HopwiseError {
  if (isHopwiseError(error)) return error
  const [cause, remedy] = causes[errorCode(error) ?? ""] ?? [(error as Error).message, "Check the file system"]
  // A retry can't cure a path of the wrong kind.
  const Kind = ["ENOTDIR", "EISDIR", "ELOOP"].includes(errorCode(error) ?? "") ? UsageError : EnvironmentError
  return new Kind({
    message: `Can't ${action} ${quote(path, 400)}: ${cause}.`,
    remedy: `${remedy}, then run the same command again.`,
    cause: error,
  })
}

/** Runs `work`, and turns a system call's failure into a typed error. */
export function onFile<T>(action: string, path: string, work: () => T): T {
  try {
    return work()
  } catch (error) {
    throw (error as NodeJS.ErrnoException).syscall ? fileError(error, action, path) : error
  }
}

export function withFile<T>(path: string, flags: string | number, use: (file: number) => T): T {
  const file = openSync(path, flags)
  try {
    return use(file)
  } finally {
    closeSync(file)
  }
}

/** Opens without following a link or waiting on a pipe that someone put in a stored file's place. */
export const READ_STORED = constants.O_RDONLY | (constants.O_NOFOLLOW ?? 0) | (constants.O_NONBLOCK ?? 0)

/** The same through links, as which DVC and git-annex check out the files of a finished build. */
export const READ_FINISHED = constants.O_RDONLY | (constants.O_NONBLOCK ?? 0)

export const readStoredText = (path: string): string =>
  withFile(path, READ_FINISHED, (file) => readFileSync(file, "utf8"))

/** Makes one folder, never its parents. It may exist already. */
export function makeFolder(path: string): void {
  onFile("create", path, () => {
    try {
      mkdirSync(path)
    } catch (error) {
      if (errorCode(error) !== "EEXIST") throw error
    }
  })
}

/** Makes a folder and its parents, and gives the topmost that was missing. Node's own way misreports why it failed. */
export function makeFolders(path: string): string | undefined {
  if (existsSync(path)) return undefined
  const top = (dirname(path) === path ? undefined : makeFolders(dirname(path))) ?? path
  makeFolder(path)
  return top
}

/** Fills `target` from `position` on. The result is shorter than `target` if the file ends first. */
export function readInto(file: number, target: Uint8Array, position: number): Uint8Array {
  let done = 0
  while (done < target.length) {
    const count = readSync(file, target, done, Math.min(target.length - done, 2 ** 30), position + done)
    if (count === 0) return target.subarray(0, done)
    done += count
  }
  return target
}

export const sharedBytes = (length: number): Uint8Array => new Uint8Array(new SharedArrayBuffer(length))

export function sha256(chunks: Iterable<Uint8Array | string>): string {
  const hash = createHash("sha256")
  for (const chunk of chunks) {
    if (typeof chunk === "string") hash.update(chunk)
    else for (let at = 0; at < chunk.length; at += 2 ** 30) hash.update(chunk.subarray(at, at + 2 ** 30))
  }
  return hash.digest("hex")
}

/** A stretch of an open file, in chunks that reuse one buffer. */
export function* chunksOf(file: number, start: number, end: number): Generator<Uint8Array> {
  const buffer = new Uint8Array(Math.min(end - start, 1 << 20))
  for (let at = start; at < end; at += buffer.length) yield readInto(file, buffer.subarray(0, end - at), at)
}
