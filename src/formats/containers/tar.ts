/** A tar has no index. The first member that could be the graph is read as it passes, and the rest only show if it was alone. */
import { Readable } from "node:stream"
import { createTarDecoder, type ParsedTarEntry } from "modern-tar"
import type { LoadOptions } from "../../graph/loaded.js"
import type { Chunks } from "../bytes/chunks.js"
import { damagedPacking, Meter } from "../bytes/meter.js"
import type { Packed } from "../bytes/source.js"
import { chooseMember, couldBeChosen } from "./choice.js"

/** More are of no use in a message. */
const MOST_NAMES = 10_000

export async function withTarMember<T>(
  packed: Packed,
  { member, signal }: LoadOptions,
  read: (member: Packed) => Promise<T>,
): Promise<T> {
  const input = Readable.toWeb(Readable.from(packed.chunks, { highWaterMark: 1 }), {
    strategy: { highWaterMark: 1 },
  }) as ReadableStream
  const entries = input.pipeThrough(createTarDecoder({ strict: true })) as unknown as AsyncIterable<ParsedTarEntry>
  const names: string[] = []
  let outcome: { readonly result: Promise<T> } | undefined
  try {
    for await (const { header, body } of entries) {
      signal?.throwIfAborted()
      const name = header.name.replace(/^(\.\/)+/, "")
      const isFile = header.type === "file" && header.size > 0
      const isCandidate = isFile && couldBeChosen(name, member)
      if (isFile && names.length < (isCandidate ? 2 : 1) * MOST_NAMES) names.push(name)
      const reader = body.getReader()
      if (isCandidate && !outcome) {
        const meter = new Meter("tar", packed.meter)
        outcome = { result: read({ name, member: name, meter, chunks: meter.watch(chunksOf(reader, meter)) }) }
        await outcome.result.catch(() => {})
      }
      await reader.cancel()
    }
  } catch (cause) {
    await outcome?.result
    throw damagedPacking("tar", cause)
  }
  // Without an exact name to prefer, this throws unless the member that was read is the only one.
  chooseMember(member === undefined ? names : names.map((name) => `./${name}`), member, "archive")
  return outcome?.result as Promise<T>
}

async function* chunksOf(reader: ReadableStreamDefaultReader<Uint8Array>, meter: Meter): Chunks {
  for (let next = await reader.read(); !next.done; next = await reader.read()) {
    yield meter.take(Buffer.from(next.value.buffer, next.value.byteOffset, next.value.length))
  }
}
