/** Files are written, synced and renamed: a path holds its old content or all of the new, whenever the process dies. */

import { randomBytes } from "node:crypto"
import { chmodSync, chownSync, fsyncSync, lstatSync, renameSync, rmSync, writeSync } from "node:fs"
import { open, rename } from "node:fs/promises"
import { setTimeout as sleep } from "node:timers/promises"
import { errorCode, fileError, onFile, withFile } from "./files.js"
import { orNothing } from "./presence.js"

export const TEMPORARY_SUFFIX = ".tmp"

type Chunks = Iterable<Uint8Array | string>

/** A file that is written, but neither synced nor in its place. */
export interface Draft {
  readonly temporary: string
  readonly path: string
  readonly bytes: number
}

/** The temporary file's name starts with `beside`. */
export function writeDraft(path: string, chunks: Chunks, beside = path): Draft {
  const draft = { path, temporary: `${beside}.${randomBytes(6).toString("hex")}${TEMPORARY_SUFFIX}`, bytes: 0 }
  orDiscard(draft, () =>
    withFile(draft.temporary, "wx", (file) => {
      for (const chunk of chunks) {
        const bytes = typeof chunk === "string" ? Buffer.from(chunk) : chunk
        writeAll(file, bytes)
        draft.bytes += bytes.length
      }
    }),
  )
  return draft
}

export function writeDurably(path: string, chunks: Chunks): void {
  const draft = writeDraft(path, chunks)
  orDiscard(draft, () => {
    withFile(draft.temporary, "r+", fsyncSync)
    putInPlace(draft.temporary, path)
  })
}

/** Syncs drafts and then puts them in place, in order, without blocking the thread. */
export async function commit(drafts: ReadonlyArray<Draft>): Promise<void> {
  try {
    await Promise.all(drafts.map(sync))
    for (const { temporary, path } of drafts) {
      inheritMode(temporary, path)
      await putInPlaceSoon(temporary, path)
    }
  } catch (error) {
    drafts.forEach(discard)
    throw error
  }
}

async function sync({ temporary, path }: Draft): Promise<void> {
  try {
    const file = await open(temporary, "r+")
    await file.sync().finally(() => file.close())
  } catch (error) {
    throw fileError(error, "write", path)
  }
}

/** Makes the renames in a directory durable, where the system can. */
export function syncDirectory(path: string): void {
  try {
    if (process.platform !== "win32") withFile(path, "r", fsyncSync)
  } catch (error) {
    if (!/^(EINVAL|ENOTSUP|EOPNOTSUPP|ENOSYS|EBADF|EISDIR|EPERM|EACCES)$/.test(errorCode(error) ?? ""))
      throw fileError(error, "sync", path)
  }
}

/** On Windows, and on its shares, a rename fails while a virus scanner or a reader has either file open. */
const RETRY_MS = [10, 30, 100, 200, 400, 800, 1500]
const mayPass = (error: unknown): boolean =>
  /^(EPERM|EBUSY)$/.test(errorCode(error) ?? "") || (process.platform === "win32" && errorCode(error) === "EACCES")

/** Gives a new file the mode of the one that it replaces, and the owner too where the system allows. */
export function inheritMode(fresh: string, replaced: string): void {
  const old = orNothing(() => lstatSync(replaced))
  if (!old?.isFile()) return
  // Some file systems have neither, and only root may give a file away.
  orNothing(() => chownSync(fresh, -1, old.gid))
  orNothing(() => chmodSync(fresh, old.mode & 0o777))
  orNothing(() => chownSync(fresh, old.uid, -1))
}

/** A rename that keeps the mode, and waits out a brief refusal. */
export function putInPlace(from: string, to: string, attempt = 0): void {
  try {
    inheritMode(from, to)
    renameSync(from, to)
  } catch (error) {
    if (attempt === RETRY_MS.length || !mayPass(error)) throw error
    Atomics.wait(new Int32Array(new SharedArrayBuffer(4)), 0, 0, RETRY_MS[attempt])
    putInPlace(from, to, attempt + 1)
  }
}

const putInPlaceSoon = (from: string, to: string, attempt = 0): Promise<void> =>
  rename(from, to).catch(async (error) => {
    if (attempt === RETRY_MS.length || !mayPass(error)) throw fileError(error, "write", to)
    await sleep(RETRY_MS[attempt])
    return putInPlaceSoon(from, to, attempt + 1)
  })

function discard({ temporary }: Draft): void {
  try {
    rmSync(temporary, { force: true })
  } catch {
    // The failure that led here is the one to report, and the next run removes what is left.
  }
}

function orDiscard(draft: Draft, work: () => void): void {
  try {
    onFile("write", draft.path, work)
  } catch (error) {
    discard(draft)
    throw error
  }
}

export function writeAll(file: number, bytes: Uint8Array, position?: number): void {
  for (let done = 0; done < bytes.length; )
    done += writeSync(
      file,
      bytes,
      done,
      Math.min(bytes.length - done, 2 ** 30),
      position === undefined ? null : position + done,
    )
}
