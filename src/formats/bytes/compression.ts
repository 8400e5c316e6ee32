import { pipeline } from "node:stream"
import { createGunzip } from "node:zlib"
import { InputError, isHopwiseError } from "../../base/errors.js"
import { type Chunks, peek } from "./chunks.js"

const BZIP2 = /^425a683[1-9](314159265359|177245385090)/
const UNREAD: ReadonlyArray<readonly [magic: RegExp, name: string, command: string]> = [
  [/^fd377a585a00/, "xz", "xz -dc FILE"],
  [/^28b52ffd/, "zstd", "zstd -dc FILE"],
  [/^504b0304/, "zip (as spreadsheets are; save those as CSV)", "unzip -p FILE MEMBER"],
]

/** Undoes gzip or bzip2, which are known by their first bytes. */
export async function decompress(stored: Chunks): Promise<{ compression: string | null; chunks: Chunks }> {
  const { head, chunks } = await peek(stored, 10)
  const magic = head.toString("hex", 0, 10)
  if (magic.startsWith("1f8b")) return { compression: "gzip", chunks: explained("gzip", gunzip(chunks)) }
  if (BZIP2.test(magic)) return { compression: "bzip2", chunks: explained("bzip2", bunzip2(chunks)) }
  for (const [pattern, name, command] of UNREAD) {
    if (!pattern.test(magic)) continue
    throw new InputError({
      message: `The file is packed with ${name}, and only gzip and bzip2 are read.`,
      remedy: `Unpack it, or pipe it in: ${command} | hopwise info -`,
    })
  }
  return { compression: null, chunks }
}

// The stream that `pipeline` returns throws any failure to its reader, so the callback has nothing to do.
const gunzip = (chunks: Chunks): Chunks =>
  pipeline(chunks, createGunzip({ chunkSize: 2 ** 20, readableHighWaterMark: 2 ** 22 } as object), () => {})

/** The decoder works synchronously, so it gets small pieces: each then releases about one block. */
async function* bunzip2(chunks: Chunks): Chunks {
  const decoder = (await import("unbzip2-stream")).default()
  const blocks: Buffer[] = []
  let failure: unknown
  decoder.on("data", (block) => blocks.push(block)).on("error", (error) => (failure ??= error))
  for await (const chunk of chunks) {
    for (let from = 0; from < chunk.length && !failure; from += 2 ** 14) {
      decoder.write(chunk.subarray(from, from + 2 ** 14))
      yield* blocks.splice(0)
    }
    if (failure) break
  }
  if (!failure) decoder.end()
  // Past the end of its input the decoder trips over its own feet.
  if (failure) throw failure instanceof TypeError ? new Error("unexpected end of file") : failure
  yield* blocks
}

async function* explained(compression: string, chunks: Chunks): Chunks {
  try {
    yield* chunks
  } catch (cause) {
    if (isHopwiseError(cause)) throw cause
    throw new InputError({
      message: `The ${compression} data is cut short or damaged (${(cause as Error).message}).`,
      remedy: "Download or copy the file again.",
      cause,
    })
  }
}
