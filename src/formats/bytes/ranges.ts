/** Zip and Parquet have their index at the end, and are read out of order. */
import { open } from "node:fs/promises"
import { type Chunks, collect } from "./chunks.js"
import { unreadable } from "./file.js"

export interface Ranges {
  readonly size: number
  /** A copy that the caller may change. Throws unless the range is within the file. */
  read(start: number, end: number): Promise<Buffer>
}

export interface Bytes {
  readonly chunks: Chunks
  /** Only for a plain file, which can also be read out of order. */
  readonly inPlace?: { readonly path: string; readonly size: number } | undefined
}

const PIECE = 2 ** 20

/** A plain file is read in place; a stream is held in memory. */
export async function rangesOf({ chunks, inPlace }: Bytes): Promise<Ranges> {
  if (inPlace) return bounded(inPlace.size, (start, end) => fromDisk(inPlace.path, start, end))
  const bytes = await collect(chunks)
  return bounded(bytes.length, async (start, end) => Buffer.from(bytes.subarray(start, end)))
}

export const section = (whole: Ranges, from: number, to: number): Ranges =>
  bounded(to - from, (start, end) => whole.read(from + start, from + end))

export async function* chunksOf(ranges: Ranges): Chunks {
  for (let start = 0; start < ranges.size; start += PIECE)
    yield ranges.read(start, Math.min(start + PIECE, ranges.size))
}

const bounded = (size: number, read: Ranges["read"]): Ranges => ({
  size,
  read: (start, end) =>
    start >= 0 && start <= end && end <= size
      ? read(start, end)
      : Promise.reject(new Error("it points beyond its end")),
})

async function fromDisk(path: string, start: number, end: number): Promise<Buffer> {
  const handle = await open(path).catch((cause) => Promise.reject(unreadable(cause)))
  try {
    const bytes = Buffer.allocUnsafe(end - start)
    for (let done = 0; done < bytes.length; ) {
      const { bytesRead } = await handle.read(bytes, done, Math.min(bytes.length - done, 2 ** 30), start + done)
      if (bytesRead === 0) throw new Error("it shrank while it was read")
      done += bytesRead
    }
    return bytes
  } finally {
    await handle.close()
  }
}
