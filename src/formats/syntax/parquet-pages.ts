/**
 * The library takes memory on the word of a page, and looks at no checksum. So a column's pages are unpacked and checked
 * here, and the library gets only sound ones.
 */
import { brotliDecompressSync, crc32, unzipSync } from "node:zlib"
import type { ColumnMetaData } from "hyparquet"
import { compressors } from "hyparquet-compressors"
import { InputError } from "../../base/errors.js"
import { number } from "../../base/format.js"
import { limits } from "../../graph/limits.js"
import { Cursor } from "../bytes/cursor.js"
import type { Ranges } from "../bytes/ranges.js"
import { checkValues, countRuns, PLAIN, RLE, widthOf } from "./parquet-encodings.js"
import { bytesOf, type Leaf } from "./parquet-files.js"
import { readStruct, type Struct, writeStruct } from "./thrift.js"

const [DATA, DICTIONARY, DATA_V2] = [0, 2, 3]
/** The field of a page's header that describes each kind of page. */
const DETAILS: Record<number, number | undefined> = { [DATA]: 5, [DICTIONARY]: 7, [DATA_V2]: 8 }

/** The library reads a last group of eight packed values whole, which some writers leave short. */
const PADDING = Buffer.alloc(32)

interface Page {
  readonly kind: number
  readonly details: Struct
  readonly values: number
  readonly packed: Buffer
  readonly size: number
}

/** The same pages without compression. */
export async function soundPages(file: Ranges, chunk: ColumnMetaData, leaf: Leaf): Promise<Buffer[]> {
  const { start, end } = bytesOf(chunk)
  const pages = pagesOf(new Cursor(await file.read(start, end)), Number(chunk.num_values))
  const limit = ({ free, perByte }: typeof limits.unpackedBytes | typeof limits.unpackedEdges, what: string) => {
    let left = Math.max(free, perByte * file.size)
    return (count: number): void => {
      left -= count
      if (left >= 0) return
      throw new InputError({
        message: `A row group of the Parquet file expands past the limit of ${number(perByte)} ${what} for each of the file's bytes.`,
        remedy: "If this is the table that you meant, write it again with smaller row groups.",
      })
    }
  }
  const spend = limit(limits.unpackedBytes, "bytes")
  limit(limits.unpackedEdges, "values")(Number(chunk.num_values))
  const sound: Buffer[] = []
  let entries: number | undefined
  for (const page of pages) {
    const { bytes, body, present, encoding } = await openPage(page, chunk.codec, leaf, spend)
    if (page.kind === DICTIONARY) entries = present
    checkValues(body, { encoding, count: present, element: leaf.tree.element, entries, spend })
    sound.push(headerOf(page, encoding), bytes, PADDING)
  }
  return sound
}

/** With nothing but what has been checked. */
function headerOf({ kind, details, values, size }: Page, encoding: number): Buffer {
  const stated = (field: number): Struct => ({ [field]: count(details, field) })
  const own =
    kind === DATA_V2
      ? { ...stated(2), ...stated(3), 4: encoding, ...stated(5), ...stated(6) }
      : { 2: encoding, ...(kind === DATA && { 3: RLE, 4: RLE }) }
  const length = size + PADDING.length
  return Buffer.from(writeStruct({ 1: kind, 2: length, 3: length, [DETAILS[kind] as number]: { 1: values, ...own } }))
}

function count(struct: Struct, field: number): number {
  const value = struct[field]
  if (typeof value !== "number" || value < 0 || value >= 2 ** 31) throw new Error("a page has an impossible count")
  return value
}

function pagesOf(chunk: Cursor, stated: number): Page[] {
  const pages: Page[] = []
  let left = stated
  while (left > 0) {
    const header = readStruct(chunk)
    const [kind, size, packed] = [count(header, 1), count(header, 2), chunk.take(count(header, 3))]
    if (typeof header[4] === "number" && crc32(packed) !== header[4] >>> 0) throw new Error("a page fails its checksum")
    const details = header[DETAILS[kind] ?? 0]
    if (typeof details !== "object") throw new Error("a page is of no known kind")
    const values = count(details, 1)
    if (kind !== DICTIONARY) left -= values
    if (kind === DICTIONARY || values > 0) pages.push({ kind, details, values, packed, size })
  }
  if (left < 0) throw new Error("its pages hold more values than its index says")
  return pages
}

interface OpenPage {
  readonly bytes: Buffer
  /** At the values, after the levels that say which are present and how they nest. */
  readonly body: Cursor
  readonly present: number
  readonly encoding: number
}

async function openPage(
  { kind, details, values, packed, size }: Page,
  codec: ColumnMetaData["codec"],
  { definitions, repetitions }: Leaf,
  spend: (bytes: number) => void,
): Promise<OpenPage> {
  const isSecond = kind === DATA_V2
  // The second version states the lengths of its levels in the header, and does not pack them.
  const lengths = isSecond ? [count(details, 6), count(details, 5)] : [0, 0]
  const input = new Cursor(packed)
  const levels = input.take(lengths[0] + lengths[1])
  const isPacked = !isSecond || (details[7] !== false && size > levels.length)
  const rest = await unpack(input.take(input.left), size - levels.length, isPacked ? codec : "UNCOMPRESSED", spend)
  const bytes = isSecond ? Buffer.concat([levels, rest]) : rest
  const body = new Cursor(bytes)
  if (kind === DICTIONARY) return { bytes, body, present: values, encoding: PLAIN }
  const [, present] = [repetitions, definitions].map((most, at) => {
    if (!isSecond && most > 0 && details[4 - at] !== RLE) throw new Error("unsupported: levels that are not in runs")
    const runs = body.take(isSecond || most === 0 ? lengths[at] : body.take(4).readUInt32LE())
    return most === 0 ? values : countRuns(new Cursor(runs), widthOf(most), values, most)
  })
  if (isSecond && present !== values - count(details, 2)) throw new Error("a page miscounts its missing values")
  return { bytes, body, present, encoding: count(details, isSecond ? 4 : 2) }
}

/** No codec but zstd, gzip and Brotli, which are checked as they go, makes more of one byte. */
const MOST_EXPANSION = 256

async function unpack(
  packed: Buffer,
  size: number,
  codec: ColumnMetaData["codec"],
  spend: (bytes: number) => void,
): Promise<Buffer> {
  const wrongSize = (): Error => new Error("a page is not of the size that it states")
  if (size < 0 || (codec === "SNAPPY" && new Cursor(packed).varint() !== size)) throw wrongSize()
  if (/^(SNAPPY|LZ4)/.test(codec) && size > MOST_EXPANSION * packed.length) throw wrongSize()
  let bytes: Uint8Array | undefined = packed
  if (codec !== "UNCOMPRESSED" && size > 0) {
    spend(size)
    if (codec === "GZIP") bytes = unzipSync(packed, { maxOutputLength: size })
    else if (codec === "BROTLI") bytes = brotliDecompressSync(packed, { maxOutputLength: size })
    else if (codec === "ZSTD") bytes = await (await import("../bytes/zstd.js")).unzstdWhole(packed, size)
    else bytes = compressors[codec]?.(packed, size)
  } else if (size === 0) bytes = new Uint8Array()
  if (!bytes) throw new Error(codec ? `unsupported: the compression ${codec}` : "a column has no known compression")
  if (bytes.length !== size) throw wrongSize()
  return Buffer.from(bytes.buffer, bytes.byteOffset, bytes.length)
}
