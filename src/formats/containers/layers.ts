/** Undoes the compressions around a file, one within another. */
import { InputError } from "../../base/errors.js"
import { limits, overLimit } from "../../graph/limits.js"
import { peek } from "../bytes/chunks.js"
import { compressions } from "../bytes/compression.js"
import { Meter } from "../bytes/meter.js"
import { rangesOf } from "../bytes/ranges.js"
import type { Packed } from "../bytes/source.js"
import { withoutPacking } from "./names.js"

export type Bare = Packed & { readonly head: Buffer }

const TAR_HEADER = 512

export class Layers {
  private readonly decoders: Array<AsyncGenerator<Buffer>> = []
  /** Files that are read as one share their meters, and so the limit on what they expand to. */
  private readonly meters = new Map<string, Meter>()

  /** For plain text that arrives slowly, it waits for no more than `headBytes`. */
  async undo(packed: Packed, headBytes: number): Promise<Bare> {
    const { meter: outer, member } = packed
    const layers = outer?.layers ?? []
    if (layers.length > limits.packings) throw overLimit("layers of packing", limits.packings)
    const first = await peek(packed.chunks, headBytes)
    const mayWait = outer !== undefined || first.head.includes(0) || first.head.toString("latin1", 0, 3) === "PAR"
    const { head, chunks } = mayWait ? await peek(first.chunks, TAR_HEADER) : first
    const compression = compressions.find(({ magic }) => magic.test(head.toString("hex", 0, 10)))
    if (!compression) return { ...packed, head, chunks }
    // Its decoder serves one stream at a time.
    if (compression.name === "xz" && layers.includes("xz")) {
      throw new InputError({ message: "The file is packed with xz twice.", remedy: "Unpack it once." })
    }
    const key = [...layers, compression.name].join()
    const meter = this.meters.get(key) ?? new Meter(compression.name, outer)
    this.meters.set(key, meter)
    const decoder = meter.watch(compression.undo(chunks, meter))
    this.decoders.push(decoder)
    return this.undo({ name: withoutPacking(packed.name), member, meter, chunks: decoder }, headBytes)
  }

  /** Stops the decoders. One that waits for a silent pipe stops when that is closed. */
  async close(): Promise<void> {
    await Promise.allSettled(this.decoders.splice(0).map((decoder) => decoder.return(undefined)))
  }
}

/** A split zip starts with a mark of its own. */
export const isZip = (head: Buffer): boolean => /^(504b(0708|3030))?504b(0304|0506)/.test(head.toString("hex", 0, 8))

/** The last piece of a split zip has no mark at its start. */
export async function endsAsZip(bare: Bare): Promise<boolean> {
  if (!bare.inPlace || !/\.zip$/i.test(bare.name) || !bare.head.includes(0)) return false
  const { size, read } = await rangesOf(bare)
  return (await read(Math.max(0, size - 22), size)).toString("hex", 0, 4) === "504b0506"
}

/** The oldest tars have no mark, but their headers have a checksum too. */
export function isTar(head: Buffer): boolean {
  const header = head.subarray(0, TAR_HEADER)
  if (!header.includes(0)) return false
  const sum = header.reduce((total, byte, at) => total + (at >= 148 && at < 156 ? 0x20 : byte), 0)
  return (
    header.toString("latin1", 257, 262) === "ustar" || sum === Number.parseInt(header.toString("latin1", 148, 156), 8)
  )
}
