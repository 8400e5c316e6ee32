import { InputError, isHopwiseError, printable } from "../../base/errors.js"
import { number } from "../../base/format.js"
import { limits } from "../../graph/limits.js"
import type { Chunks } from "./chunks.js"

const PIECE = 2 ** 14

/** Watches one layer of packing, so that a small file can't expand without bound. */
export class Meter {
  /** The packed bytes that the decoder has had. */
  taken = 0
  private given = 0

  constructor(
    readonly name: string,
    readonly outer: Meter | undefined,
  ) {}

  take(piece: Buffer): Buffer {
    this.taken += piece.length
    return piece
  }

  /** For a decoder that works synchronously, and so must be given little at a time. */
  *pieces(bytes: Buffer): Generator<Buffer> {
    for (let from = 0; from < bytes.length; from += PIECE) yield this.take(bytes.subarray(from, from + PIECE))
  }

  /** How many bytes of the user's file account for what has been unpacked. */
  private get stored(): number {
    return Math.max(1, this.outer ? (this.taken * this.outer.stored) / Math.max(1, this.outer.given) : this.taken)
  }

  /** Outermost first. */
  get layers(): string[] {
    return [...(this.outer?.layers ?? []), this.name]
  }

  /** The decoder's output, with its failures as typed errors. */
  async *watch(unpacked: Chunks): AsyncGenerator<Buffer> {
    try {
      for await (const chunk of unpacked) {
        this.given += chunk.length
        this.check(this.given, limits.unpackedBytes, "bytes")
        yield chunk
      }
    } catch (cause) {
      throw damagedPacking(this.name, cause)
    }
  }

  check(count: number, { free, perByte }: { free: number; perByte: number }, what: string): void {
    if (count <= free || count <= perByte * this.stored) return
    throw new InputError({
      message: `The ${this.name} data expands past the limit of ${number(perByte)} ${what} for each of its own bytes.`,
      remedy: "If this is the graph that you meant, unpack it first.",
    })
  }
}

export const damagedPacking = (name: string, cause: unknown): unknown =>
  isHopwiseError(cause)
    ? cause
    : new InputError({
        message: `The ${name} data is cut short or damaged (${printable(String((cause as Error).message))}).`,
        remedy: "Download or copy the file again.",
        cause,
      })

/** For data that may well be sound. `command` writes it, unpacked, to standard output. */
export const notUnpacked = (name: string, reason: string, command: string): InputError =>
  new InputError({
    message: `The ${name} data ${reason}, which is not read.`,
    remedy: `Unpack it first: ${command} FILE > UNPACKED`,
  })
