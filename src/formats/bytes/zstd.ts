/** The zstd decoder shows any failure only by making no progress, so the frames are read here first. */
import { ZSTDDecoder } from "zstddec/stream"
import { InputError } from "../../base/errors.js"
import { type Chunks, collect } from "./chunks.js"
import { Cursor } from "./cursor.js"
import { type Meter, notUnpacked } from "./meter.js"

const MAGIC = 0xfd2fb528
const BLOCK_BYTES = 2 ** 17
/** The decoder takes no larger window. */
const MOST_WINDOW = 2 ** 27
const RUN = 1

interface Frame {
  readonly bytes: Buffer
  readonly window: number
  /** False where the window is simply the size of the content. */
  readonly statesWindow: boolean
  /** Its blocks can't hold more. */
  readonly most: number
}

async function newDecoder(): Promise<ZSTDDecoder> {
  const decoder = new ZSTDDecoder()
  await decoder.init()
  return decoder
}

export async function* unzstd(chunks: Chunks, meter: Meter): Chunks {
  const decoder = await newDecoder()
  const tooFar = (): Error => notUnpacked("zstd", "needs a window above 128 MiB", "zstd -dc --long=31")
  for (const { bytes, window, statesWindow, most } of framesOf(await collect(chunks))) {
    if (window > MOST_WINDOW && !statesWindow) throw tooFar()
    // No match reaches further back than the frame is long, whatever window a writer that knew no length declared.
    const needed = Math.min(Math.max(most, BLOCK_BYTES), MOST_WINDOW)
    if (statesWindow && window > needed) bytes[5] = (Math.ceil(Math.log2(needed)) - 10) << 3
    let [idle, taken, given] = [0, 0, 0]
    for (const chunk of decoder.decodeStreaming(meter.pieces(bytes))) {
      idle = chunk.length > 0 || meter.taken > taken ? 0 : idle + 1
      taken = meter.taken
      given += chunk.length
      if (idle > 100) throw failed()
      if (window > MOST_WINDOW && given > MOST_WINDOW) throw tooFar()
      if (chunk.length > 0) yield Buffer.from(chunk.buffer, chunk.byteOffset, chunk.length)
    }
  }
}

/** A frame need not say that it was packed with a dictionary. */
const failed = (): InputError =>
  new InputError({
    message: "The zstd data fails a check: it is damaged, or was packed with a dictionary, which is not read.",
    remedy: "Download or copy the file again, or unpack it first: zstd -dc -D DICTIONARY FILE > UNPACKED",
  })

/** For data whose size is stated elsewhere. Damage gives another size. */
export async function unzstdWhole(bytes: Buffer, size: number): Promise<Uint8Array> {
  const most = [...framesOf(bytes)].reduce((sum, frame) => sum + frame.most, 0)
  return size > most ? new Uint8Array() : (await newDecoder()).decode(bytes, size)
}

/** Without the frames that are meant to be skipped, and zeros. */
function* framesOf(bytes: Buffer): Generator<Frame> {
  for (const file = new Cursor(bytes); file.left > 0; file.skipZeros()) {
    const start = file.at
    const magic = file.take(4).readUInt32LE()
    if (magic >>> 4 === 0x184d2a5) {
      file.skip(file.take(4).readUInt32LE())
      continue
    }
    if (magic !== MAGIC) throw new Error("other bytes follow its end")
    const flags = file.byte()
    const statesWindow = (flags & 0x20) === 0
    const code = statesWindow ? file.byte() : 0
    const needsDictionary = file.take([0, 1, 2, 4][flags & 3]).some((byte) => byte !== 0)
    const sizeBytes = file.take([Number(!statesWindow), 2, 4, 8][flags >> 6])
    const size = sizeBytes.reduceRight((sum, byte) => 256 * sum + byte, 0) + (sizeBytes.length === 2 ? 256 : 0)
    let most = 0
    for (let isLast = false; !isLast; ) {
      const header = file.take(3).readUIntLE(0, 3)
      const [kind, length] = [(header >> 1) & 3, header >> 3]
      isLast = (header & 1) === 1
      file.skip(kind === RUN ? 1 : length)
      most += kind > RUN ? BLOCK_BYTES : Math.min(length, BLOCK_BYTES)
    }
    if (flags & 4) file.skip(4)
    if (size > most) throw new Error("it states more bytes than it has")
    if (needsDictionary) throw notUnpacked("zstd", "was packed with a dictionary", "zstd -dc -D DICTIONARY")
    const window = statesWindow ? 2 ** (10 + (code >> 3)) * (1 + (code & 7) / 8) : size
    yield { bytes: bytes.subarray(start, file.at), window, statesWindow, most }
  }
}
