/** A zip's members, or the workbook that it is. */
import { isUtf8 } from "node:buffer"
import { Readable } from "node:stream"
import { crc32 } from "node:zlib"
import yauzl from "yauzl"
import { InputError } from "../../base/errors.js"
import { type Chunks, collect } from "../bytes/chunks.js"
import { compressions } from "../bytes/compression.js"
import { damagedPacking, Meter } from "../bytes/meter.js"
import { chunksOf, type Ranges, rangesOf, section } from "../bytes/ranges.js"
import type { Bare } from "./layers.js"
import { linkTarget, plainName, withLinks } from "./links.js"
import type { Member, Request } from "./member.js"
import { withMembers } from "./members.js"
import { isOffice, withSheet } from "./workbook.js"

const [STORED, DEFLATED] = [0, 8]
const METHODS: Record<number, string | undefined> = {
  9: "Deflate64",
  12: "bzip2",
  14: "LZMA",
  93: "zstd",
  95: "xz",
  98: "PPMd",
}
const END_MARK = Buffer.from("504b0506", "hex")
const END_BYTES = 22
const UTF8_FLAG = 0x800
/** The end record, with the longest comment. */
const WINDOW = END_BYTES + 2 ** 16

const unread = (message: string): InputError =>
  new InputError({ message, remedy: "Unpack it first, as 7-Zip can, and give the path of what comes out." })

export async function withZip<T>(packed: Bare, request: Request<T>): Promise<T> {
  // All members count toward one limit on what the archive expands to.
  const meter = new Meter("zip", packed.meter)
  const members = await readIndex(packed, meter).catch((cause) => Promise.reject(damagedPacking("zip", cause)))
  return isOffice(members) ? withSheet(members, request) : withMembers(members, "archive", request)
}

class Reader extends yauzl.RandomAccessReader {
  constructor(private readonly ranges: Ranges) {
    super()
  }

  override _readStreamForRange(start: number, end: number): Readable {
    return Readable.from(chunksOf(section(this.ranges, start, end)), { objectMode: false })
  }

  override read(
    into: Buffer,
    offset: number,
    length: number,
    position: number,
    done: (error: Error | null) => void,
  ): void {
    this.ranges.read(position, position + length).then((bytes) => {
      bytes.copy(into, offset)
      done(null)
    }, done)
  }
}

async function readIndex(packed: Bare, meter: Meter): Promise<Member[]> {
  const ranges = await rangesOf(packed)
  const end = await findEnd(ranges)
  if (end === undefined && packed.head[2] === 7) throw unread("The zip is split into several files.")
  if (end === undefined) throw new Error("it lacks the index at its end")
  const options = { autoClose: false, decodeStrings: false, validateEntrySizes: false }
  const file = await yauzl.fromRandomAccessReaderPromise(new Reader(ranges), end, options)
  const [files, links]: [Member[], Map<string, string>] = [[], new Map()]
  for await (const entry of file.eachEntry()) {
    const { generalPurposeBitFlag: flags, fileNameRaw: raw, extraFields, uncompressedSize: size } = entry
    // Many writers use UTF-8 and don't say so. Nothing is written to disk, so any path will do.
    const name = plainName(yauzl.getFileNameLowLevel(isUtf8(raw) ? flags | UTF8_FLAG : flags, raw, extraFields, false))
    const open = (): ReturnType<Member["open"]> => ({ name, meter, chunks: meter.watch(unpack(file, entry, meter)) })
    const isLink = entry.externalFileAttributes >>> 28 === 0o12 && size < 2 ** 12
    if (isLink) links.set(name, linkTarget(name, (await collect(open().chunks)).toString()))
    else if (!name.endsWith("/")) files.push({ name, size, open })
  }
  return withLinks(files, links)
}

/** Where the archive ends, before any zeros or other bytes that tapes, blocks and servers have added. */
async function findEnd(ranges: Ranges): Promise<number | undefined> {
  let filled = ranges.size
  for (let last = -1; filled > 0 && last < 0; ) {
    const start = Math.max(0, filled - WINDOW)
    last = (await ranges.read(start, filled)).findLastIndex((byte) => byte !== 0)
    filled = start + last + 1
  }
  const start = Math.max(0, filled - WINDOW)
  const tail = await ranges.read(start, Math.min(ranges.size, filled + WINDOW))
  for (let at = tail.length; at > 0; ) {
    at = tail.lastIndexOf(END_MARK, at - 1)
    if (at < 0 || at + END_BYTES > tail.length) continue
    const end = at + END_BYTES + tail.readUInt16LE(at + 20)
    const isLarge = at >= 20 && tail.toString("hex", at - 20, at - 16) === "504b0607"
    if (end > tail.length) continue
    if (!isLarge && tail.readUInt16LE(at + 4) > 0) throw unread("The zip is split into several files.")
    // The end of a zip that is stored within this one does not fit its place.
    if (isLarge || tail.readUInt32LE(at + 12) + tail.readUInt32LE(at + 16) === start + at) return start + end
  }
  return undefined
}

/** The library undoes only the commonest method, and checks nothing. */
async function* unpack(file: yauzl.ZipFile, entry: yauzl.Entry, meter: Meter): Chunks {
  const { compressionMethod: method, compressedSize, uncompressedSize } = entry
  const other = compressions.find(({ name }) => name === METHODS[method])
  if (entry.isEncrypted()) throw unread("The member is encrypted.")
  if (!other && method !== STORED && method !== DEFLATED) {
    throw unread(`The member is packed with ${METHODS[method] ?? `zip's method ${method}`}, which is not read.`)
  }
  const stream = await file.openReadStreamPromise(entry, other ? { decodeFileData: false } : {})
  let [checksum, size] = [0, 0]
  for await (const chunk of other ? other.undo(stream, new Meter(other.name, undefined)) : stream) {
    checksum = crc32(chunk, checksum)
    size += chunk.length
    if (size > uncompressedSize) break
    // Members that overlap would count the same bytes without end. A sheet is rightly read up to three times.
    meter.taken = Math.min(meter.taken + (chunk.length * compressedSize) / uncompressedSize, 3 * file.fileSize)
    yield chunk
  }
  if (size !== uncompressedSize) throw new Error("a member is not of the size that it states")
  if (checksum !== entry.crc32) throw new Error("it fails its checksum")
}
