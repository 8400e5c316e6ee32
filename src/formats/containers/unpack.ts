/** From a path to the bytes of one graph or list, through any compressions and archives. Nothing is written to disk. */
import { statSync } from "node:fs"
import { InputError, UsageError } from "../../base/errors.js"
import { limits, overLimit } from "../../graph/limits.js"
import type { LoadOptions } from "../../graph/loaded.js"
import { peek } from "../bytes/chunks.js"
import { compressions } from "../bytes/compression.js"
import { openFile } from "../bytes/file.js"
import { Meter } from "../bytes/meter.js"
import type { Packed, Source } from "../bytes/source.js"
import { within } from "../faults.js"

type Options = Pick<LoadOptions, "member" | "signal" | "onProgress">

const TAR_HEADER = 512

/** For plain text that arrives slowly, it waits for no more than `headBytes` before it calls `read`. */
export async function withSource<T>(
  path: string,
  options: Options,
  headBytes: number,
  read: (source: Source) => Promise<T>,
): Promise<T> {
  const warnings: string[] = []
  async function unpack(packed: Packed): Promise<T> {
    const { meter: outer, member } = packed
    if ((outer?.layers.length ?? 0) > limits.packings) throw overLimit("layers of packing", limits.packings)
    const first = await peek(packed.chunks, headBytes)
    const mayWait = outer !== undefined || first.head.includes(0) || first.head.toString("latin1", 0, 3) === "PAR"
    const { head, chunks } = mayWait ? await peek(first.chunks, TAR_HEADER) : first
    const source = { ...packed, head, chunks, warnings }
    const magic = head.toString("hex", 0, 10)
    const compression = compressions.find((each) => each.magic.test(magic))
    if (compression) {
      // Its decoder serves one stream at a time.
      if (compression.name === "xz" && outer?.layers.includes("xz")) throw xzTwice()
      const meter = new Meter(compression.name, outer)
      const unpacked = meter.watch(compression.undo(chunks, meter)) as AsyncGenerator<Buffer>
      const name = packed.name.replace(/\.(gz|bz2|xz|zstd?)$/i, "")
      return unpack({ name, member, meter, chunks: unpacked }).finally(
        () => void unpacked.return(undefined).catch(() => {}),
      )
    }
    if (/^504b(0304|0506)/.test(magic)) return (await import("./zip.js")).withZipMember(source, options, enter)
    if (head.toString("latin1", 257, 262) === "ustar" && head.subarray(0, TAR_HEADER).includes(0)) {
      return (await import("./tar.js")).withTarMember(source, options, enter)
    }
    if (options.member !== undefined && member === undefined) {
      throw new UsageError({ message: "This is no archive, so it has no --member.", remedy: "Leave it out." })
    }
    return read(source)
  }
  const enter = (packed: Packed): Promise<T> =>
    unpack(packed).catch((error) => Promise.reject(within(packed.member, error)))

  if (isFolder(path)) return (await import("./folder.js")).withFolder(path, options, enter)
  const { chunks, size, close } = await openFile(path, options)
  return unpack({ name: path, chunks, inPlace: size ? { path, size } : undefined }).finally(close)
}

function isFolder(path: string): boolean {
  try {
    return path !== "-" && statSync(path).isDirectory()
  } catch {
    return false
  }
}

const xzTwice = (): InputError =>
  new InputError({ message: "The file is packed with xz twice.", remedy: "Unpack it once." })
