/** The compressions that are undone, known by their first bytes. Their libraries load on demand. */
import { createGunzip, type Gunzip } from "node:zlib"
import type { Chunks } from "./chunks.js"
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
  { name: "xz", magic: /^fd377a585a00/, undo: onDemand(async () => (await import("./xz.js")).unxz) },
  { name: "zstd", magic: /^(28b52ffd|5.2a4d18)/, undo: onDemand(async () => (await import("./zstd.js")).unzstd) },
]

function onDemand(load: () => Promise<Compression["undo"]>): Compression["undo"] {
  return async function* (chunks, meter) {
    yield* (await load())(chunks, meter)
  }
}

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
  for await (const chunk of withoutPadding(chunks)) {
    for (const piece of meter.pieces(chunk)) {
      if (failure) break
      decoder.write(piece)
      yield* blocks.splice(0)
    }
    if (failure) break
  }
  if (!failure) decoder.end()
  // Past the end of its input the decoder trips over its own feet.
  if (failure) throw failure instanceof TypeError ? new Error("unexpected end of file") : failure
  yield* blocks
}

const BZIP2_END = 0x177245385090n

/** Drops the zeros after a bzip2 stream. It ends in a mark and a checksum at any bit, and that may end in zeros itself. */
async function* withoutPadding(chunks: Chunks): Chunks {
  let [tail, zeros] = [Buffer.alloc(0), 0]
  for await (const chunk of chunks) {
    const filled = chunk.findLastIndex((byte) => byte !== 0) + 1
    if (filled > 0) {
      tail = Buffer.concat([
        tail,
        Buffer.alloc(Math.min(zeros, 11)),
        chunk.subarray(Math.max(0, filled - 11), filled),
      ]).subarray(-11)
      for (; zeros > 0; zeros -= Math.min(zeros, 2 ** 16)) yield Buffer.alloc(Math.min(zeros, 2 ** 16))
      yield chunk.subarray(0, filled)
    }
    zeros += chunk.length - filled
  }
  const bits = BigInt(`0x0${tail.toString("hex")}`)
  for (let own = 1; own <= Math.min(zeros, 6); own++) {
    const endsAt = (spare: number): boolean =>
      BigInt.asUintN(48, (bits << BigInt(8 * own)) >> BigInt(32 + spare)) === BZIP2_END
    if ([0, 1, 2, 3, 4, 5, 6, 7].some(endsAt)) yield Buffer.alloc(own)
  }
}
