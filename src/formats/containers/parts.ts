/** Several files as one source: Parquet as a list of files, and text as one stream. */
import { InputError } from "../../base/errors.js"
import { pacer } from "../../base/pause.js"
import type { LoadOptions } from "../../graph/loaded.js"
import { chunksOf, rangesOf } from "../bytes/ranges.js"
import { isParquet, type Part, type Partition } from "../bytes/source.js"
import { inPart, within } from "../faults.js"
import { type Bare, isTar, isZip, Layers } from "./layers.js"
import type { Member, Request } from "./member.js"
import { joinTexts, type TextPart } from "./text-parts.js"

const LF = 0x0a
/** Hadoop's codecs whose files have no mark at their start. */
const UNMARKED = /\.(snappy|deflate|lz4|br)$/i

/** Such a partition tells when its rows were written, and as a column would be taken for the time that a link takes. */
const CLOCK = /^(hour|minute)$/i

type MemberPart = Member & { readonly partition: Partition }

export async function withParts<T>(members: ReadonlyArray<MemberPart>, request: Request<T>): Promise<T> {
  const { options, wanted } = request
  const layers = new Layers()
  const pace = pacer(options.signal)
  let current: AsyncGenerator<Buffer> | undefined
  const close = async (): Promise<void> => {
    await layers.close()
    await current?.return(undefined).catch(() => {})
  }
  /** Closes the part before, so that only one is open at a time. */
  const open = async (part: Member, onProgress?: LoadOptions["onProgress"]): Promise<Bare> => {
    await close()
    await pace()
    const packed = part.open(onProgress)
    current = packed.chunks
    const bare = await layers.undo(packed, 200)
    if (!isZip(bare.head) && !isTar(bare.head) && !UNMARKED.test(packed.name)) return bare
    throw new InputError({
      message: "A part is read if it is plain, or packed with gzip, bzip2, xz or zstd, and this one is not.",
      remedy: "Unpack the parts, or write them again as Parquet or CSV.",
    })
  }
  const keys = [...new Set(members.flatMap(({ partition }) => [...partition.keys()]))].filter(
    (key) => !CLOCK.test(key) || key === options.weight,
  )
  const parts = members.map((part) => ({
    ...part,
    partition: new Map(keys.map((key) => [key, part.partition.get(key) ?? null])),
  }))
  const about = <U>({ name }: Member, work: Promise<U>): Promise<U> =>
    work.catch((error) => Promise.reject(within(name, error)))
  try {
    const first = await about(parts[0], open(parts[0]))
    const member = parts.length === 1 ? parts[0].name : wanted
    // A folder's parts may each be packed in another way, so none of their meters speaks for all.
    const whole = { name: first.name, meter: parts[0].open().meter && first.meter }
    const enter = (more: Pick<Bare, "chunks" | "parts">): Promise<T> =>
      request.enter({ ...whole, ...more, member, isJoined: true })
    if (isParquet(first.head)) {
      const files: Part[] = []
      for (const part of parts) {
        files.push({ name: part.name, partition: part.partition, ranges: await about(part, open(part).then(rangesOf)) })
      }
      return await enter({ chunks: chunksOf(files[0].ranges), parts: files })
    }
    const total = parts.reduce((sum, { size }) => sum + size, 0)
    let before = 0
    const texts = parts.map((part): TextPart => {
      const start = before
      before += part.size
      return {
        ...part,
        open: (counts) => open(part, counts ? (done) => options.onProgress?.(start + done, total) : undefined),
      }
    })
    return await withLines(joinTexts(texts, request), enter)
  } finally {
    await close()
  }
}

/** Counts the lines of each part as they pass, so that an error names the part. */
async function withLines<T>(
  pieces: AsyncGenerator<Buffer | string>,
  read: (text: Pick<Bare, "chunks">) => Promise<T>,
): Promise<T> {
  const starts: Array<{ name: string; after: number }> = []
  async function* chunks(): AsyncGenerator<Buffer> {
    let lines = 0
    for await (const piece of pieces) {
      if (typeof piece === "string") starts.push({ name: piece, after: lines })
      else {
        for (let at = piece.indexOf(LF); at >= 0; at = piece.indexOf(LF, at + 1)) lines++
        yield piece
      }
    }
  }
  try {
    return await read({ chunks: chunks() })
  } catch (error) {
    throw inPart(error, (line) => {
      const { name, after } = starts.findLast((start) => start.after < line) ?? starts[0]
      return { name, line: line - after }
    })
  } finally {
    await pieces.return(undefined).catch(() => {})
  }
}
