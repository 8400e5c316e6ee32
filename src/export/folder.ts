/**
 * Writes an export of several files into a directory that may hold other people's files and an earlier export.
 *
 * A ledger, one for each format, lists what was written with its size and checksum: only a file that still matches is
 * replaced or removed. New files are finished out of sight. Then the old ones go, the last first, and the new ones come
 * in order, so that two exports never mix and the last file marks a whole one.
 */

import { lstatSync, mkdirSync, readFileSync, rmSync } from "node:fs"
import { dirname, join } from "node:path"
import { crc32 } from "node:zlib"
import * as Effect from "effect/Effect"
import type * as Scope from "effect/Scope"
import { attempt } from "../base/attempt.js"
import { inheritMode, putInPlace, syncDirectory, writeDurably } from "../base/durable.js"
import { type HopwiseError, quote, UsageError } from "../base/errors.js"
import { chunksOf, onFile, READ_STORED, withFile } from "../base/files.js"
import { type Guard, inTheWay, replacementCheck } from "../base/guard.js"
import { type Delivered, statOf } from "../formats/writers/destination.js"
import { type Content, openStaging, type Written, writeContent } from "../formats/writers/staging.js"

export interface FolderFile {
  /** Within the directory, and at most one folder down. */
  readonly path: string
  content(): Content
}

interface FolderPlan {
  readonly files: ReadonlyArray<FolderFile>
  /** How many files to write at once. Small ones mostly wait for the disk. */
  readonly concurrency: number
}

type Listed = Written & { readonly path: string }

/** A path can't lead out of the directory, whoever edited the ledger. */
const LEDGER_LINE = /^((?:[a-z]+\/)?\w+\.[a-z]+) (\d+) (\d+)$/gm

export const writeFolder = Effect.fnUntraced(function* (
  dir: string,
  { files, concurrency }: FolderPlan,
  format: string,
  guard: Guard,
): Effect.fn.Return<Delivered, HopwiseError, Scope.Scope> {
  const ledger = join(dir, `.hopwise-${format}`)
  const survey = attempt(() => onFile("read", dir, () => replaceable(dir, ledger, files, guard)))
  yield* survey
  const staging = yield* openStaging(dir)
  const fresh = yield* Effect.forEach(
    files,
    ({ path, content }, at) =>
      Effect.map(
        writeContent(join(staging, String(at)), content(), { shownAs: join(dir, path) }),
        (written): Listed => ({ path, ...written }),
      ),
    { concurrency },
  )
  // Again, because writing may have taken minutes.
  const old = yield* survey
  yield* attempt(() => onFile("write to", dir, () => swap(dir, ledger, staging, old, fresh)))
  return { bytes: fresh.reduce((total, { bytes }) => total + bytes, 0), warnings: [] }
}, Effect.scoped)

/** The earlier export's files that are still as it wrote them. Throws if any other is in the way. */
function replaceable(dir: string, ledger: string, files: ReadonlyArray<FolderFile>, guard: Guard): string[] {
  for (const folder of foldersOf(dir, files)) {
    if (statOf(folder)?.isDirectory() !== false) continue
    throw new UsageError({
      message: `${quote(folder, 400)} is a file, not a directory.`,
      remedy: "Choose another --out.",
    })
  }
  const lines = statOf(ledger)?.isFile() ? [...readFileSync(ledger, "utf8").matchAll(LEDGER_LINE)] : []
  const ours = new Set(
    lines.flatMap(([, path, bytes, sum]) => (isUnchanged(join(dir, path), Number(bytes), Number(sum)) ? path : [])),
  )
  const check = replacementCheck(guard)
  for (const path of new Set([...files.map((file) => file.path), ...ours])) {
    const there = lstatSync(join(dir, path), { throwIfNoEntry: false })
    if (!there) continue
    if (there.isDirectory()) throw inTheWay(join(dir, path), null)
    check(join(dir, path), () => ours.has(path))
    if (!there.isFile() && !guard.force) throw inTheWay(join(dir, path))
  }
  check(ledger, () => true)
  return [...ours]
}

const foldersOf = (dir: string, files: ReadonlyArray<{ path: string }>): Set<string> =>
  new Set([join(dir), ...files.map(({ path }) => join(dir, dirname(path)))])

function isUnchanged(path: string, bytes: number, checksum: number): boolean {
  const there = lstatSync(path, { throwIfNoEntry: false })
  if (!there?.isFile() || there.size !== bytes) return false
  return withFile(path, READ_STORED, (file) => {
    let sum = 0
    for (const chunk of chunksOf(file, 0, bytes)) sum = crc32(chunk, sum)
    return sum === checksum
  })
}

function swap(dir: string, ledger: string, staging: string, old: string[], fresh: Listed[]): void {
  for (const [at, { path }] of fresh.entries()) inheritMode(join(staging, String(at)), join(dir, path))
  for (const path of old.toReversed()) rmSync(join(dir, path))
  writeDurably(ledger, [fresh.map(({ path, bytes, crc32 }) => `${path} ${bytes} ${crc32}\n`).join("")])
  const folders = foldersOf(dir, fresh)
  for (const folder of folders) mkdirSync(folder, { recursive: true })
  for (const [at, { path }] of fresh.entries()) putInPlace(join(staging, String(at)), join(dir, path))
  for (const folder of folders) syncDirectory(folder)
}
