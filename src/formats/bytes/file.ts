import { close, createReadStream, fstatSync, open, statSync } from "node:fs"
import type { Readable } from "node:stream"
import { promisify } from "node:util"
import { InputError } from "../../base/errors.js"
import { isUrl, urlProblem } from "../../base/paths.js"
import type { LoadOptions } from "../../graph/loaded.js"
import { cutShort } from "../faults.js"
import type { Chunks } from "./chunks.js"

export interface OpenFile {
  readonly chunks: Chunks
  /** The size of a regular file, which can also be read out of order. */
  readonly size: number | undefined
  close(): void
}

const CAUSES: Record<string, string> = {
  ENOENT: "There is no such file.",
  ENOTDIR: "There is no such file.",
  EISDIR: "This is a directory, not a file.",
  EACCES: "Permission to read the file is denied.",
}

export const unreadable = (cause: unknown): InputError =>
  new InputError({
    message: CAUSES[(cause as NodeJS.ErrnoException).code ?? ""] ?? `The file can't be read (${cause}).`,
    remedy: "Give the path of a graph file that you can read, or - for standard input.",
    cause,
  })

/** Opens a file, a pipe or, for "-", standard input. */
export async function openFile(
  path: string,
  { signal, onProgress }: Pick<LoadOptions, "signal" | "onProgress">,
): Promise<OpenFile> {
  if (isUrl(path)) throw new InputError(urlProblem(path, "read"))
  const { stream, size } = await openStream(path).catch((cause) => Promise.reject(unreadable(cause)))
  const stop = (): void => void stream.destroy()
  signal?.addEventListener("abort", stop)
  if (signal?.aborted) stop()
  async function* read(): Chunks {
    try {
      yield* stream
    } catch (cause) {
      throw unreadable(cause)
    }
  }
  async function* chunks(): Chunks {
    let bytesRead = 0
    for await (const chunk of read()) {
      bytesRead += chunk.length
      onProgress?.(bytesRead, size)
      yield chunk
    }
    // The files of /sys and their like always claim more than they hold.
    if (size !== undefined && bytesRead < size && statSync(path, { throwIfNoEntry: false })?.size !== size)
      throw cutShort("it shrank while it was read", "Run the command again when the file is complete.")
  }
  const close = (): void => {
    signal?.removeEventListener("abort", stop)
    stop()
  }
  return { chunks: chunks(), size, close }
}

async function openStream(path: string): Promise<{ stream: Readable; size?: number }> {
  // Standard input may be a socket, which can't be opened by its path.
  if (path === "-" || path === "/dev/stdin") return { stream: process.stdin }
  const fd = await promisify(open)(path, "r")
  const stats = fstatSync(fd)
  if (stats.isDirectory()) {
    close(fd)
    throw { code: "EISDIR" }
  }
  // As a socket, a silent pipe blocks no thread, so the process can still exit.
  if (stats.isFIFO()) return { stream: new (await import("node:net")).Socket({ fd, writable: false }) }
  const stream = createReadStream(path, { fd, highWaterMark: Math.min(stats.size + 1024, 2 ** 20) })
  return stats.isFile() ? { stream, size: stats.size } : { stream }
}
