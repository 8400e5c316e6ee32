/** Files are written, synced and renamed: a path holds its old content or all of the new, whenever the process dies. */
import { randomBytes } from "node:crypto"
import { fsyncSync, renameSync, rmSync, writeSync } from "node:fs"
import { open } from "node:fs/promises"
import { fileError, onFile, withFile } from "./files.js"

export const TEMPORARY_SUFFIX = ".tmp"

type Chunks = Iterable<Uint8Array | string>

/** A file that is written, but neither synced nor in its place. */
export interface Draft {
  readonly temporary: string
  readonly path: string
}

/** The temporary file's name starts with `beside`. */
export function writeDraft(path: string, chunks: Chunks, beside = path): Draft {
  const draft = { path, temporary: `${beside}.${randomBytes(6).toString("hex")}${TEMPORARY_SUFFIX}` }
  orDiscard(draft, () =>
    withFile(draft.temporary, "wx", (file) => {
      for (const chunk of chunks) writeAll(file, typeof chunk === "string" ? Buffer.from(chunk) : chunk)
    }),
  )
  return draft
}

export function writeDurably(path: string, chunks: Chunks): void {
  const draft = writeDraft(path, chunks)
  orDiscard(draft, () => {
    withFile(draft.temporary, "r+", fsyncSync)
    renameSync(draft.temporary, path)
  })
}

/** Syncs drafts without blocking the thread, and then puts them in place, in order. */
export async function commit(drafts: ReadonlyArray<Draft>): Promise<void> {
  try {
    await Promise.all(drafts.map(sync))
    for (const { temporary, path } of drafts) onFile("write", path, () => renameSync(temporary, path))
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
  if (process.platform !== "win32") onFile("sync", path, () => withFile(path, "r", fsyncSync))
}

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

function writeAll(file: number, bytes: Uint8Array): void {
  for (let done = 0; done < bytes.length; ) done += writeSync(file, bytes, done, Math.min(bytes.length - done, 2 ** 30))
}
