export type Chunks = AsyncIterable<Buffer>

export interface Peeked {
  /** At least the bytes asked for, unless the stream is shorter. */
  readonly head: Buffer
  /** The head is the whole stream. */
  readonly complete: boolean
  /** The stream from its start. */
  readonly chunks: Chunks
}

/** Looks at the start of a stream that can be read only once. */
export async function peek(stream: Chunks, length: number): Promise<Peeked> {
  const iterator = stream[Symbol.asyncIterator]()
  const taken: Buffer[] = []
  let complete = false
  for (let size = 0; size <= length && !complete; ) {
    const next = await iterator.next()
    complete = next.done === true
    if (!complete) size += taken[taken.push(next.value) - 1].length
  }
  const head = taken.length === 1 ? taken[0] : Buffer.concat(taken)
  async function* chunks(): Chunks {
    yield head
    if (!complete) yield* { [Symbol.asyncIterator]: () => iterator }
  }
  return { head, complete, chunks: chunks() }
}

/** The first place from `at` on where UTF-8 can be cut. */
export function characterEnd(chunk: Buffer, at: number): number {
  let end = Math.min(at, chunk.length)
  while (end < chunk.length && (chunk[end] & 0xc0) === 0x80) end++
  return end
}

export async function collect(chunks: Chunks): Promise<Buffer> {
  const parts: Buffer[] = []
  for await (const chunk of chunks) parts.push(chunk)
  return Buffer.concat(parts)
}
