/** What a path that a user gave can stand for. */
import { existsSync, realpathSync, statSync } from "node:fs"
import { basename, dirname, join, sep } from "node:path"
import { type Problem, quote, UsageError } from "./errors.js"
import { onFile } from "./files.js"

export const isStandardOutput = (path: string): boolean => /^(-|\/dev\/stdout|\/(dev|proc\/self)\/fd\/1)$/.test(path)

/** One slash is enough, since path libraries merge the two. A single letter is a drive. */
const SCHEME = /^[a-z][a-z\d+.:_-]+:(?=\/)/i

export const isUrl = (path: string): boolean => SCHEME.test(path)

/** Quotes only the scheme: the rest may hold a password or a signature. */
export const urlProblem = (url: string, action: "read" | "write"): Problem => ({
  message: `Hopwise can't ${action} a URL such as ${quote(`${SCHEME.exec(url)?.[0]}//…`)}, only a path of this machine.`,
  remedy:
    `${action === "read" ? "Copy or mount it here, and give that path" : "Give --out a path, and copy the result from there"}. ` +
    "If a folder's name does end in a colon, put ./ before it.",
})

export function refuseUrl(path: string, action: "read" | "write"): void {
  if (isUrl(path)) throw new UsageError(urlProblem(path, action))
}

export const endsInSlash = (path: string): boolean => path.endsWith("/") || path.endsWith(sep)

/** Refuses an --out that can't be a file. */
export function requireFileName(path: string): void {
  refuseUrl(path, "write")
  if (path === "" || endsInSlash(path) || (existsSync(path) && statSync(path).isDirectory())) {
    throw new UsageError({ message: `${quote(path, 400)} is not a file's name.`, remedy: "Give --out a file." })
  }
}

/** Refuses an --out that can't be a directory. */
export function requireFolderName(path: string): void {
  refuseUrl(path, "write")
  const remedy = "Give --out a new or empty directory."
  if (isStandardOutput(path)) throw new UsageError({ message: "A directory can't go to standard output.", remedy })
  if (existsSync(path) && !statSync(path).isDirectory()) {
    throw new UsageError({ message: `${quote(path, 400)} is a file, not a directory.`, remedy })
  }
}

/** A path with the links resolved in as much of it as exists. */
export const realPath = (path: string): string =>
  existsSync(path) || dirname(path) === path
    ? onFile("read", path, () => realpathSync.native(path))
    : join(realPath(dirname(path)), basename(path))
