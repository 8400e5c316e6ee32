/** The compressions that are undone, known by their first bytes. Their libraries load on demand. */
import { createGunzip, type Gunzip } from "node:zlib"
import { type Chunks, collect } from "./chunks.js"
import type { Meter } from "./meter.js"

interface Compression {
  readonly name: string
  /** In hexadecimal. */
  readonly magic: RegExp
  undo(chunks: Chunks, meter: Meter): Chunks
}

export const compressions: ReadonlyArray<Compression> = [
  { name: "gzip", magic: /^1f8b/, undo: gunzip },
  { name: "bzip2", magic: /^425a683[1-9](314159265359|177245385090)/, undo: bunzip2 },
  { name: "xz", magic: /^fd377a585a00/, undo: unxz },
  { name: "zstd", magic: /^(28b52ffd|5.2a4d18)/, undo: unzstd },
]

const PIECE = 2 ** 14

/** zlib takes a zero after a member for the end of the file, so a new decoder goes on with what follows the zeros. */
async function* gunzip(chunks: Chunks, meter: Meter): Chunks {
  const input = chunks[Symbol.asyncIterator]()
  const next = async (): Promise<Buffer | undefined> => (await input.next()).value
  /** Resolves to what the decoder left over, if it ended early. */
  const feed = async (decoder: Gunzip, first: Buffer): Promise<Buffer | undefined> => {
    for (let chunk: Buffer | undefined = first; chunk && !decoder.destroyed; chunk = await next()) {
      const before = decoder.bytesWritten
      await new Promise((resolve) => decoder.write(chunk, resolve))
      if (decoder.bytesWritten - before < chunk.length) return chunk.subarray(decoder.bytesWritten - before)
    }
    return void decoder.end()
  }
  for (let rest = await next(); rest; ) {
    const start = rest.findIndex((byte) => byte !== 0)
    if (start < 0) {
      rest = await next()
      continue
    }
    const decoder = createGunzip({ chunkSize: 2 ** 20, readableHighWaterMark: 2 ** 22 } as object)
    const feeding: Promise<Buffer | undefined> = feed(decoder, rest.subarray(start)).catch(
      (error) => void decoder.destroy(error),
    )
    const before = meter.taken
    for await (const chunk of decoder) {
      meter.taken = before + decoder.bytesWritten
      yield chunk
    }
    rest = await feeding
  }
}

/** The decoder works synchronously, so it gets small pieces: each then releases about one block. */
async function* bunzip2(chunks: Chunks, meter: Meter): Chunks {
  const decoder = (await import("unbzip2-stream")).default()
  const blocks: Buffer[] = []
  let failure: unknown
  decoder.on("data", (block) => blocks.push(block)).on("error", (error) => (failure ??= error))
  for await (const chunk of chunks) {
    for (let from = 0; from < chunk.length && !failure; from += PIECE) {
      decoder.write(meter.take(chunk.subarray(from, from + PIECE)))
      yield* blocks.splice(0)
    }
    if (failure) break
  }
  if (!failure) decoder.end()
  // Past the end of its input the decoder trips over its own feet.
  if (failure) throw failure instanceof TypeError ? new Error("unexpected end of file") : failure
  yield* blocks
}

function* piecesOf(bytes: Buffer, meter: Meter): Generator<Buffer> {
  for (let from = 0; from < bytes.length; from += PIECE) yield meter.take(bytes.subarray(from, from + PIECE))
}

const XZ_MAGIC = Buffer.from("fd377a585a00", "hex")

/** The decoder stops after one stream, so files that were joined are first cut apart. */
async function* unxz(chunks: Chunks, meter: Meter): Chunks {
  const { XzReadableStream } = (await import("xz-decompress")).default
  const bytes = await collect(chunks)
  const followsStream = (at: number): boolean => at % 4 === 0 && /^(595a|0000)$/.test(bytes.toString("hex", at - 2, at))
  for (let start = 0, end = 0; start >= 0; start = end) {
    do end = bytes.indexOf(XZ_MAGIC, end + 1)
    while (end >= 0 && !followsStream(end))
    const stream = bytes.subarray(start, end < 0 ? undefined : end)
    const last = stream.findLastIndex((byte) => byte !== 0)
    if (stream.toString("latin1", last - 1, last + 1) !== "YZ") throw new Error("it lacks its end mark")
    const pieces = piecesOf(stream, meter)
    const input = new ReadableStream({ pull: (out) => out.enqueue(pieces.next().value ?? Buffer.alloc(0)) })
    for await (const chunk of new XzReadableStream(input) as unknown as AsyncIterable<Uint8Array>)
      yield Buffer.from(chunk)
  }
}

/** The decoder can't wait for input, and shows damage only by making no progress. */
async function* unzstd(chunks: Chunks, meter: Meter): Chunks {
  const decoder = new (await import("zstddec/stream")).ZSTDDecoder()
  await decoder.init()
  let [idle, taken] = [0, 0]
  for (const chunk of decoder.decodeStreaming(piecesOf(await collect(chunks), meter))) {
    idle = chunk.length > 0 || meter.taken > taken ? 0 : idle + 1
    taken = meter.taken
    if (idle > 100) throw new Error("it fails a check, or was packed with a window above 128 MB")
    if (chunk.length > 0) yield Buffer.from(chunk.buffer, chunk.byteOffset, chunk.length)
  }
}
