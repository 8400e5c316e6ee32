/** The rules of an output directory: whose it is, when it is refused, and what may be removed from it. */

import { existsSync, lstatSync, readdirSync, statSync } from "node:fs"
import { join } from "node:path"
import * as Effect from "effect/Effect"
import type * as Scope from "effect/Scope"
import { attempt, attemptAsync } from "../../base/attempt.js"
import { DamagedError, type HopwiseError, quote, UsageError } from "../../base/errors.js"
import { makeFolders, onFile, readStoredText, sha256 } from "../../base/files.js"
import { graphSize } from "../../base/format.js"
import { type Guard, isLink, Occupied, replacementCheck } from "../../base/guard.js"
import { orNothing } from "../../base/presence.js"
import { isOwnData, LEFTOVER, MANIFEST, OUTPUT_KINDS, RUN, WORK } from "../../tables/file-names.js"
import { type Manifest, readManifest } from "../../tables/manifest.js"
import { isRunRecord } from "../../tables/provenance.js"
import type { StoredFile } from "../../tables/stored-file.js"
import { removeEmpty } from "./clean-up.js"
import { type Journal, readJournal } from "./journal.js"
import { type Lock, takeLock } from "./lock.js"

/** What file systems and file browsers leave in any directory. */
const HARMLESS = new Set(["lost+found", ".DS_Store", "Thumbs.db", "desktop.ini"])

/** What tells one build from another. */
export type Identity = Pick<
  Journal,
  "scheme" | "params" | "seed" | "distances" | "directed" | "previous" | "required" | "nodes" | "edges" | "graph"
>

interface Claimed {
  readonly lock: Lock
  readonly finished?: Manifest | undefined
  readonly unfinished?: Journal | undefined
  /** Names the manifest that was there; null if there was none. */
  readonly found: string | null
}

/** Creates the directory if need be and holds its lock for the scope. A directory left empty is removed again. */
export const claimDirectory = Effect.fnUntraced(function* (
  dir: string,
  force: boolean,
): Effect.fn.Return<Claimed, HopwiseError, Scope.Scope> {
  yield* attempt(() => refuseForeign(dir, force))
  yield* Effect.acquireRelease(
    attempt(() => makeFolders(join(dir, WORK))),
    (firstCreated) => Effect.sync(() => removeEmpty(join(dir, WORK), firstCreated ?? join(dir, WORK))),
  )
  const lock = yield* Effect.acquireRelease(
    attemptAsync((signal) => takeLock(dir, signal)),
    ({ release }) => Effect.sync(release),
    { interruptible: true },
  )
  return yield* attempt(() => ({
    lock,
    found: manifestDigest(dir),
    finished: finishedBuild(dir, force),
    unfinished: readJournal(dir),
  }))
})

const manifestDigest = (dir: string): string | null =>
  orNothing(() => sha256([readStoredText(join(dir, MANIFEST))])) ?? null

function refuseForeign(dir: string, force: boolean): void {
  if (!existsSync(dir)) return
  const names = onFile("read", dir, () => readdirSync(dir)).sort()
  const used = names.some(isOwnData)
  const foreign = names.filter((name) => !HARMLESS.has(name) && name !== WORK && !LEFTOVER.test(name) && !used)
  const misfit = (name: string): boolean => {
    const stats = orNothing(() => (name === WORK ? lstatSync : statSync)(join(dir, name)))
    return stats !== undefined && !(name.endsWith(".bin") ? stats.isFile() : stats.isDirectory())
  }
  const inTheWay = [
    ...foreign.filter((name) => name === MANIFEST || name === RUN),
    ...names.filter((name) => (name === WORK || isOwnData(name)) && misfit(name)),
  ]
  if (inTheWay.length === 0 && (foreign.length === 0 || force)) return
  const shown = inTheWay.length > 0 ? inTheWay : foreign
  const list = shown
    .slice(0, 3)
    .map((name) => quote(name))
    .join(", ")
  const more = shown.length > 3 ? ` and ${shown.length - 3} more` : ""
  throw new Occupied(
    dir,
    `holds files that Hopwise did not write: ${list}${more}`,
    inTheWay.length > 0 ? null : "build beside them",
  )
}

function finishedBuild(dir: string, force: boolean): Manifest | undefined {
  if (!existsSync(join(dir, MANIFEST)) && !isLink(join(dir, MANIFEST))) return undefined
  try {
    return readManifest(dir)
  } catch (error) {
    if (force && (error instanceof DamagedError || error instanceof UsageError)) return undefined
    throw error
  }
}

/** How the build that is there differs from the one wanted; empty if they are the same. */
export function differences(there: Identity, wanted: Identity): string[] {
  const found: string[] = []
  const compare = (what: string, a: unknown, b: unknown): void => {
    if (a !== b) found.push(`its ${what} is ${JSON.stringify(a) ?? "unset"}, not ${JSON.stringify(b) ?? "unset"}`)
  }
  if (there.directed !== wanted.directed) found.push(`it was built ${there.directed ? "with" : "without"} --directed`)
  else if (there.previous !== wanted.previous) {
    found.push(`it was built ${there.previous ? `with ${wanted.previous ? "another " : ""}` : "without "}--previous`)
  } else if (there.graph.sha256 !== wanted.graph.sha256) {
    const detail =
      graphSize(there) === graphSize(wanted)
        ? "of the same size, with other names, edges or weights"
        : `with ${graphSize(there)}, not ${graphSize(wanted)}`
    found.push(`it is of another graph, ${detail}`)
  } else if (String(there.required) !== String(wanted.required)) found.push("its --landmarks differ")
  compare("scheme", there.scheme, wanted.scheme)
  const keys = there.scheme === wanted.scheme ? new Set(Object.keys({ ...there.params, ...wanted.params })) : []
  for (const key of keys) compare(`parameter ${key}`, there.params[key], wanted.params[key])
  compare("seed", there.seed, wanted.seed)
  compare("--distances", there.distances, wanted.distances)
  return found
}

export function refuseOther(dir: string, there: Identity, wanted: Identity): void {
  const found = differences(there, wanted)
  if (found.length > 0) throw new Occupied(dir, `holds another build: ${found.join("; ")}`)
}

/** Throws unless the guard lets the files of the build that is there be replaced. */
export function requireReplaceable(dir: string, { finished, found }: Claimed, guard: Guard): void {
  const check = replacementCheck(guard)
  // Someone may have copied a build in, which takes no lock.
  check(join(dir, MANIFEST), () => manifestDigest(dir) === found)
  check(join(dir, RUN), () => isRunRecord(join(dir, RUN)))
  for (const { path } of finished ? filesOf(finished) : []) check(join(dir, path), () => true)
}

export const filesOf = (manifest: Manifest): StoredFile[] => [
  manifest.graph,
  ...OUTPUT_KINDS.flatMap((kind) => manifest[kind]),
]
