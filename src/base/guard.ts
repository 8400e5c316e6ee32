/** The one rule for what an output may replace. Every writer asks before it starts, and again as it replaces. */
import { accessSync, type BigIntStats, constants, fstatSync, lstatSync, statSync } from "node:fs"
import { quote, UsageError } from "./errors.js"
import { errorCode, onFile } from "./files.js"
import { realPath } from "./paths.js"
import { orNothing } from "./presence.js"

/** A file as it was when it was read. */
export interface Source {
  readonly path: string
  /** Finds it again after it was renamed. */
  readonly stamp: string
}

export interface Guard {
  /** Replaces anything but what the command reads. */
  readonly force: boolean
  /** The files that the command reads; "-" is standard input. */
  reads?(): ReadonlyArray<string>
  /** The files that its tables were built from. */
  sources?(): ReadonlyArray<Source>
}

/** A refusal that is about what lies in an output's place, and not about what was to be made. */
export class Occupied extends UsageError {
  override name = "UsageError"

  constructor(path: string, problem: string, forceWould: string | null = "replace it") {
    super({
      message: `${quote(path, 400)} ${problem}.`,
      remedy: `Choose another --out${forceWould ? `, or add --force to ${forceWould}` : ""}.`,
    })
  }
}

export const inTheWay = (path: string, forceWould?: null): Occupied =>
  new Occupied(path, "is in the way: it does not look like an earlier output of this command", forceWould)

export const builtFrom = (path: string): Occupied => new Occupied(path, "is a file that the tables were built from")

/** Of a plain file, behind any links. */
function plainFile(path: string | number): BigIntStats | undefined {
  const options = { bigint: true } as const
  const stats = orNothing(() => (typeof path === "number" ? fstatSync(path, options) : statSync(path, options)))
  return stats?.isFile() ? stats : undefined
}

const inputFile = (path: string): BigIntStats | undefined => plainFile(path === "-" ? 0 : path)

/** The same under every name of a file. Some network drives number no files. */
const identityOf = (path: string, { dev, ino }: BigIntStats): string => (ino ? `${dev} ${ino}` : realPath(path))

const stampOf = ({ ino, size, mtimeNs }: BigIntStats): string => `${ino} ${size} ${mtimeNs}`

/** Undefined for a pipe, or a file that is gone. */
export function sourceAt(path: string): Source | undefined {
  const stats = inputFile(path)
  return stats && { path: orNothing(() => realPath(path === "-" ? "/dev/stdin" : path)) ?? path, stamp: stampOf(stats) }
}

function identities(paths: ReadonlyArray<string>): Set<string> {
  return new Set(
    paths.flatMap((path) => {
      const stats = inputFile(path)
      return stats ? identityOf(path, stats) : []
    }),
  )
}

/** The mode is looked at too, because the system lets root write anything. */
export function isProtected(path: string): boolean {
  const stats = plainFile(path)
  if (!stats) return false
  try {
    accessSync(path, constants.W_OK)
    return (stats.mode & 0o200n) === 0n
  } catch (error) {
    return errorCode(error) === "EACCES" || errorCode(error) === "EPERM"
  }
}

export const isLink = (path: string): boolean => orNothing(() => lstatSync(path).isSymbolicLink()) ?? false

const ALSO_INPUT = "is also the input: the command itself reads it"

/**
 * Gives the check of one moment, for any number of paths. It throws unless the file at `path`, if there is one, may go.
 * `isOurs` tells whether that is an earlier output of the same kind.
 */
export function replacementCheck(guard: Guard): (path: string, isOurs: () => boolean) => void {
  let reads: Set<string> | undefined
  let sources: Set<string> | undefined
  return (path, isOurs) => {
    const there = plainFile(path)
    if (!there) return
    const identity = identityOf(path, there)
    reads ??= identities(guard.reads?.() ?? [])
    if (reads.has(identity)) throw new Occupied(path, ALSO_INPUT, null)
    if (guard.force) return
    if (!sources) {
      const files = guard.sources?.() ?? []
      sources = new Set([...identities(files.map((file) => file.path)), ...files.map(({ stamp }) => stamp)])
    }
    if (sources.has(identity) || sources.has(stampOf(there))) throw builtFrom(path)
    if (isProtected(path))
      throw new Occupied(path, `is ${isLink(path) ? "a link to a write-protected file" : "write-protected"}`)
    if (!onFile("read", path, isOurs)) throw inTheWay(path)
  }
}

/** Refuses a standard output that the shell has pointed at an input, as `>>` can. */
export function checkStandardOutput(guard: Guard): void {
  const there = plainFile(1)
  if (!there?.ino) return
  const read = guard.reads?.().find((path) => identities([path]).has(identityOf("-", there)))
  if (read === undefined) return
  throw new UsageError({
    message: `Standard output goes to ${quote(read, 400)}, which ${ALSO_INPUT}.`,
    remedy: "Send it to another file.",
  })
}
