/**
 * One finished shard on disk: two words (the header's length and checksum), a JSON header, then a bundle a section.
 * The header names the shard and holds each section's checksum, so that a file that was cut, changed or moved is noticed.
 */
import { fstatSync } from "node:fs"
import { join } from "node:path"
import { crc32 } from "node:zlib"
import { type Draft, writeDraft } from "../../base/durable.js"
import { EnvironmentError, quote } from "../../base/errors.js"
import { chunksOf, errorCode, fileError, READ_STORED, readInto, withFile } from "../../base/files.js"
import { chunksLength, joinChunks, packBundle } from "../../tables/codecs/bundle.js"
import { shardFile, WORK } from "../../tables/file-names.js"
import type { Remarks } from "../task.js"

interface Header extends Remarks {
  readonly key: string
  readonly shard: number
  /** Where each section ends, from the end of the header. A section without data is empty. */
  readonly ends: number[]
  readonly checksums: number[]
}

export const stageFolder = (dir: string, key: string): string => join(dir, WORK, key.slice(0, 24))

function checksumOf(chunks: Iterable<Uint8Array>): number {
  let checksum = 0
  // An empty array may have no memory behind it, which zlib takes as a request to start again.
  for (const chunk of chunks) if (chunk.length > 0) checksum = crc32(chunk, checksum)
  return checksum
}

export class Checkpoint {
  readonly path: string
  private known: { readonly header: Header; readonly start: number } | undefined

  constructor(
    dir: string,
    private readonly key: string,
    private readonly shard: number,
  ) {
    this.path = join(stageFolder(dir, key), shardFile(shard))
  }

  draft(sections: ReadonlyArray<unknown>, remarks: Remarks): Draft {
    const bundles = sections.map((data) => (data === undefined ? [] : packBundle(data)))
    let end = 0
    const ends = bundles.map((bundle) => {
      end += chunksLength(bundle)
      return end
    })
    const header: Header = { ...remarks, key: this.key, shard: this.shard, ends, checksums: bundles.map(checksumOf) }
    const text = Buffer.from(JSON.stringify(header))
    const words = new Uint8Array(Uint32Array.of(text.length, crc32(text)).buffer)
    // A system call for each small array would cost more than the copy.
    const chunks = bundles.flatMap((bundle) => (chunksLength(bundle) < 1 << 16 ? [joinChunks(bundle)] : bundle))
    return writeDraft(this.path, [words, text, ...chunks])
  }

  /** The remarks of a checkpoint that is there and whole in every section; else undefined. */
  check(): Remarks | undefined {
    return this.use((file) => {
      const known = this.readHeader(file)
      if (!known) return undefined
      const { ends, checksums, notes, warnings, file: output } = known.header
      const whole = ends.every(
        (end, at) => checksumOf(chunksOf(file, known.start + (ends[at - 1] ?? 0), known.start + end)) === checksums[at],
      )
      return whole ? { notes, warnings, file: output } : undefined
    })
  }

  /** The bundle of one section; empty if the section has no data. */
  read(section: number, allocate = (length: number): Uint8Array => new Uint8Array(length)): Uint8Array {
    const { ends } = this.known?.header ?? {}
    if (ends && ends[section] === (ends[section - 1] ?? 0)) return new Uint8Array(0)
    const bytes = this.use((file) => {
      this.known ??= this.readHeader(file)
      if (!this.known) return undefined
      const { header, start } = this.known
      const from = header.ends[section - 1] ?? 0
      const bytes = readInto(file, allocate(header.ends[section] - from), start + from)
      return checksumOf([bytes]) === header.checksums[section] ? bytes : undefined
    })
    if (bytes) return bytes
    throw new EnvironmentError({
      message: `The checkpoint ${quote(this.path, 400)} was changed or removed during the build.`,
      remedy: "Run the same command again: it recomputes what is damaged.",
    })
  }

  private readHeader(file: number): Checkpoint["known"] {
    const { size } = fstatSync(file)
    if (size < 8) return undefined
    const [length, checksum] = new Uint32Array(readInto(file, new Uint8Array(8), 0).buffer)
    if (length === 0 || 8 + length > size) return undefined
    const text = readInto(file, new Uint8Array(length), 8)
    if (crc32(text) !== checksum) return undefined
    const header: Header = JSON.parse(new TextDecoder().decode(text))
    const fits =
      header.key === this.key && header.shard === this.shard && 8 + length + (header.ends.at(-1) ?? 0) === size
    return fits ? { header, start: 8 + length } : undefined
  }

  private use<T>(read: (file: number) => T): T | undefined {
    try {
      return withFile(this.path, READ_STORED, read)
    } catch (error) {
      if (errorCode(error) === "ENOENT" || errorCode(error) === "ELOOP") return undefined
      throw (error as NodeJS.ErrnoException).syscall ? fileError(error, "read", this.path) : error
    }
  }
}
