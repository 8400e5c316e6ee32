/**
 * A tar has no index, so which member is read shows only at its end. Those that may be needed are held in memory till then,
 * but for a large file that stands alone: that is read as it passes, and the rest only show whether it was the right one.
 */
import { Readable } from "node:stream"
import { createTarDecoder, type ParsedTarEntry } from "modern-tar"
import { InputError, quote } from "../../base/errors.js"
import { overLimit } from "../../graph/limits.js"
import type { Chunks } from "../bytes/chunks.js"
import { damagedPacking, Meter } from "../bytes/meter.js"
import type { Packed } from "../bytes/source.js"
import { chooseTable } from "./choice.js"
import { linkTarget, plainName, withLinks } from "./links.js"
import { isLog } from "./logs.js"
import type { Member, Request } from "./member.js"
import { withMembers } from "./members.js"
import { couldBeRead, familyOf, matcher, mayBeData } from "./names.js"

const MOST_MEMBERS = 1_000_000
/** So much of any members is held, whatever they are. */
const SPARE_BYTES = 2 ** 24

/** As in "graph500.txt", which is seldom a part. */
const GLUED_NUMBER = /^[^=]*[a-z][1-9]\d*\.[^/=]*$/i

export async function withTar<T>(packed: Packed, request: Request<T>): Promise<T> {
  const { wanted, options } = request
  const input = Readable.toWeb(Readable.from(packed.chunks, { highWaterMark: 1 }), {
    strategy: { highWaterMark: 1 },
  }) as ReadableStream
  const entries = input.pipeThrough(createTarDecoder({ strict: true })) as unknown as AsyncIterable<ParsedTarEntry>
  const meter = new Meter("tar", packed.meter)
  const opened = (name: string, chunks: Chunks): ReturnType<Member["open"]> => ({
    name,
    meter,
    chunks: meter.watch(metered(chunks, meter)),
  })
  const matches = wanted === undefined ? mayBeData : matcher(wanted)
  const mayHold = couldBeRead(wanted)
  const [files, links] = [new Map<string, Member>(), new Map<string, string>()]
  let [spare, candidates] = [SPARE_BYTES, 0]
  let passing: { readonly file: Member; readonly result: Promise<T> } | undefined
  try {
    for await (const { header, body } of entries) {
      options.signal?.throwIfAborted()
      if (files.size + links.size > MOST_MEMBERS) throw overLimit("members of an archive", MOST_MEMBERS)
      const { type, size, linkname = "" } = header
      const name = plainName(header.name)
      const reader = body.getReader()
      if (type === "link") links.set(name, plainName(linkname))
      else if (type === "symlink") links.set(name, linkTarget(name, linkname))
      else if (type === "file") {
        const isCandidate = size > 0 && matches(name)
        const isNamed = wanted === undefined || `/${name}`.endsWith(`/${wanted}`)
        const mayBePart = familyOf(name) !== undefined || !isNamed
        const isNeeded = isLog(name) || (isCandidate ? mayBePart || name === wanted : mayHold(name))
        const isAlone = isNamed && (!mayBePart || GLUED_NUMBER.test(name))
        let file = passed(name, size)
        if (size > spare && isCandidate && isAlone && candidates === 0) {
          passing = { file, result: request.enter({ ...opened(name, chunksOf(reader)), member: name }) }
          await passing.result.catch(() => {})
        } else if (size <= spare || isNeeded) {
          const held: Buffer[] = []
          for await (const chunk of chunksOf(reader)) held.push(Buffer.from(chunk))
          if (!isNeeded) spare -= size
          file = { name, size, open: () => opened(name, Readable.from(held)) }
        }
        candidates += Number(isCandidate)
        files.set(name, file)
      }
      await reader.cancel()
    }
  } catch (cause) {
    await passing?.result
    throw (cause as Error).message === "Invalid EOF." ? overrun() : damagedPacking("tar", cause)
  }
  const members = withLinks([...files.values()], links)
  if (!passing) return withMembers(members, "archive", request)
  const [name, ...more] = chooseTable(members, request, "archive").files
  if (more.length > 0 || files.get(name) !== passing.file) throw outOfOrder(name)
  return passing.result
}

const overrun = (): InputError =>
  new InputError({
    message: "More data follows the end of the tar archive, as when several are joined.",
    remedy: "Unpack it first, with tar -xif FILE, and give the path of what comes out.",
  })

const outOfOrder = (name: string): InputError =>
  new InputError({
    message: `The member ${quote(name, 200)} can't be told from the others in one pass through the archive.`,
    remedy: "Unpack the archive, and give the path of the file or folder.",
  })

const passed = (name: string, size: number): Member => ({
  name,
  size,
  open() {
    throw outOfOrder(name)
  },
})

async function* chunksOf(reader: ReadableStreamDefaultReader<Uint8Array>): Chunks {
  for (let next = await reader.read(); !next.done; next = await reader.read()) {
    yield Buffer.from(next.value.buffer, next.value.byteOffset, next.value.length)
  }
}

async function* metered(chunks: Chunks, meter: Meter): Chunks {
  for await (const chunk of chunks) yield meter.take(chunk)
}
