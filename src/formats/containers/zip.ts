/** Zip's index is at its end, so a stream is held in memory as it is packed; a plain file is read in place. */
import { crc32 } from "node:zlib"
import yauzl from "yauzl"
import { InputError, quote } from "../../base/errors.js"
import type { LoadOptions } from "../../graph/loaded.js"
import { type Chunks, collect } from "../bytes/chunks.js"
import { damagedPacking, Meter } from "../bytes/meter.js"
import type { Packed } from "../bytes/source.js"
import { chooseMember } from "./choice.js"
import { openSheet, type Zip } from "./xlsx.js"

export async function withZipMember<T>(
  packed: Packed,
  { member }: LoadOptions,
  read: (member: Packed) => Promise<T>,
): Promise<T> {
  const { file, entries } = await readIndex(packed).catch((cause) => Promise.reject(damagedPacking("zip", cause)))
  const opened: Array<AsyncGenerator<Buffer>> = []
  const zip: Zip = {
    has: (name) => entries.has(name),
    open(name) {
      const meter = new Meter("zip", packed.meter)
      const chunks = meter.watch(unpack(file, entries.get(name), name, meter)) as AsyncGenerator<Buffer>
      opened.push(chunks)
      return { name, member: name, meter, chunks }
    },
  }
  try {
    if (zip.has("xl/workbook.xml")) return await read(await openSheet(zip, member))
    if (zip.has("[Content_Types].xml") || (zip.has("mimetype") && zip.has("content.xml"))) {
      throw new InputError({
        message: "The file seems to be an office document, but no .xlsx workbook.",
        remedy: "Save it as .xlsx or CSV.",
      })
    }
    return await read(zip.open(chooseMember([...entries.keys()], member, "archive")))
  } finally {
    await Promise.allSettled(opened.map((chunks) => chunks.return(undefined)))
    file.close()
  }
}

async function readIndex({
  chunks,
  inPlace,
}: Packed): Promise<{ file: yauzl.ZipFile; entries: Map<string, yauzl.Entry> }> {
  const options = { autoClose: false }
  const file = await (inPlace
    ? yauzl.openPromise(inPlace.path, options)
    : yauzl.fromBufferPromise(await collect(chunks), options))
  const entries = new Map<string, yauzl.Entry>()
  try {
    for await (const entry of file.eachEntry()) if (entry.uncompressedSize > 0) entries.set(entry.fileName, entry)
  } catch (error) {
    file.close()
    throw error
  }
  return { file, entries }
}

/** The library checks the size, and leaves the checksum. */
async function* unpack(file: yauzl.ZipFile, entry: yauzl.Entry | undefined, name: string, meter: Meter): Chunks {
  if (!entry) throw new Error(`it lacks ${quote(name)}`)
  if (entry.isEncrypted() || ![0, 8].includes(entry.compressionMethod)) {
    const how = entry.isEncrypted()
      ? "encrypted"
      : `packed by zip's method ${entry.compressionMethod}, which is not read`
    throw new InputError({
      message: `The member is ${how}.`,
      remedy: "Pipe it in: unzip -p FILE MEMBER | hopwise info -",
    })
  }
  let checksum = 0
  for await (const chunk of await file.openReadStreamPromise(entry)) {
    checksum = crc32(chunk, checksum)
    meter.taken += (chunk.length * Math.min(entry.compressedSize, file.fileSize)) / entry.uncompressedSize
    yield chunk
  }
  if (checksum !== entry.crc32) throw new Error("it fails its checksum")
}
