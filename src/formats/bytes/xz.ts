/**
 * The xz decoder knows one stream, one filter, two checks and small dictionaries, and reports all else as damage.
 * So the file's structure is read here, and the decoder gets each block as a stream of its own, in the form that it knows.
 */
import { createHash } from "node:crypto"
import { crc32 } from "node:zlib"
import xz from "xz-decompress"
import { type Chunks, collect } from "./chunks.js"
import { Cursor, varint } from "./cursor.js"
import { type Meter, notUnpacked } from "./meter.js"

const MAGIC = Buffer.from("fd377a585a00", "hex")
const [NO_CHECK, CRC32, CRC64, SHA256] = [0, 1, 4, 10]
const [DELTA, LZMA2] = [0x03, 0x21]
/** The code of 64 MiB, the largest dictionary that the decoder takes. */
const MOST_DICTIONARY = 28
const COMMAND = "xz -dc"

interface Block {
  /** Its code; see dictionaryBytes. */
  readonly dictionary: number
  readonly data: Buffer
  readonly size: number
  readonly kind: number
  readonly check: Buffer
}

const dictionaryBytes = (code: number): number => (2 + (code & 1)) * 2 ** ((code >> 1) + 11)

export async function* unxz(chunks: Chunks, meter: Meter): Chunks {
  for (const block of blocksOf(new Cursor(await collect(chunks)))) {
    const hash = block.kind === SHA256 ? createHash("sha256") : undefined
    const pieces = meter.pieces(asStream(block))
    const input = new ReadableStream({ pull: (out) => out.enqueue(pieces.next().value ?? Buffer.alloc(0)) })
    for await (const chunk of new xz.XzReadableStream(input) as unknown as AsyncIterable<Uint8Array>) {
      hash?.update(chunk)
      if (chunk.length > 0) yield Buffer.from(chunk.buffer, chunk.byteOffset, chunk.length)
    }
    if (hash && !hash.digest().equals(block.check)) throw new Error("it fails its checksum")
  }
}

/** Of all the streams that were joined, with any zeros between them. */
function* blocksOf(file: Cursor): Generator<Block> {
  for (; file.left > 0; file.skipZeros()) {
    if (!file.take(MAGIC.length).equals(MAGIC)) throw new Error("other bytes follow its end")
    const flags = file.take(2)
    expectSum(file, flags)
    const kind = flags[1]
    if (![NO_CHECK, CRC32, CRC64, SHA256].includes(kind))
      throw notUnpacked("xz", `has a check of type ${kind}`, COMMAND)
    const sizes: number[] = []
    while (file.bytes[file.at] !== 0) {
      const block = readBlock(file, kind)
      sizes.push(block.size)
      yield block
    }
    const start = file.at++
    const agrees = file.varint() === sizes.length && sizes.every((size) => file.varint() > 0 && file.varint() === size)
    if (!agrees) throw new Error("its index lists other blocks")
    file.take((start - file.at) & 3)
    expectSum(file, file.bytes.subarray(start, file.at))
    if (file.take(12).toString("latin1", 10) !== "YZ") throw new Error("it lacks its end mark")
  }
}

function expectSum(file: Cursor, bytes: Buffer): void {
  if (file.take(4).readUInt32LE() !== crc32(bytes)) throw new Error("a header fails its checksum")
}

function readBlock(file: Cursor, kind: number): Block {
  const header = new Cursor(file.take(4 * (file.bytes[file.at] ?? 1)))
  expectSum(file, header.bytes)
  const flags = header.take(2)[1]
  for (const statesSize of [0x40, 0x80]) if (flags & statesSize) header.varint()
  const filter = header.varint()
  if (filter !== LZMA2) {
    throw notUnpacked(
      "xz",
      `was packed with ${filter === DELTA ? "the delta filter" : "a filter for programs"}`,
      COMMAND,
    )
  }
  const dictionary = header.take(2)[1]
  const start = file.at
  let size = 0
  for (let control = file.byte(); control !== 0; control = file.byte()) {
    const length = file.take(2).readUInt16BE() + 1
    const isPacked = control >= 0x80
    size += length + (isPacked ? (control & 0x1f) << 16 : 0)
    file.take(isPacked ? file.take(2).readUInt16BE() + 1 + Number(control >= 0xc0) : length)
  }
  const data = file.bytes.subarray(start, file.at)
  file.take(-data.length & 3)
  return { dictionary, data, size, kind, check: file.take(kind === NO_CHECK ? 0 : 4 << ((kind - 1) / 3)) }
}

function asStream({ dictionary: stated, data, size, kind, check }: Block): Buffer {
  // No match reaches further back than the block is long.
  let dictionary = 0
  while (dictionary < stated && dictionaryBytes(dictionary) < size) dictionary++
  if (dictionary > MOST_DICTIONARY) throw notUnpacked("xz", "needs a dictionary above 64 MiB", COMMAND)
  const [flags, kept] = kind === SHA256 ? [Buffer.of(0, NO_CHECK), Buffer.alloc(0)] : [Buffer.of(0, kind), check]
  const header = summed(padded(Buffer.of(2, 0, LZMA2, 1, dictionary)))
  const index = summed(padded(Buffer.of(0, 1, ...varint(header.length + data.length + kept.length), ...varint(size))))
  const footer = Buffer.concat([word(index.length / 4 - 1), flags])
  const end = [word(crc32(footer)), footer, Buffer.from("YZ")]
  return Buffer.concat([MAGIC, summed(flags), header, data, Buffer.alloc(-data.length & 3), kept, index, ...end])
}

function word(value: number): Buffer {
  const bytes = Buffer.alloc(4)
  bytes.writeUInt32LE(value)
  return bytes
}

const padded = (bytes: Buffer): Buffer => Buffer.concat([bytes, Buffer.alloc(-bytes.length & 3)])

const summed = (bytes: Buffer): Buffer => Buffer.concat([bytes, word(crc32(bytes))])
