import { closeSync } from "node:fs"
import { join } from "node:path"
import { crc32 } from "node:zlib"
import { BoundedCache } from "../base/cache.js"
import { fileError, readInto } from "../base/files.js"
import { processLimit } from "../base/machine.js"
import { ByteReader } from "./codecs/bytes.js"
import { type RecordIndex, readIndex } from "./record-file.js"
import { type Contents, damaged, type HeadedFile, openStored } from "./stored-file.js"

/** For one reader. Every thread has its own, and they share the process's limit. */
const openFiles = (): number => Math.max(2, Math.min(256, (processLimit("open files") ?? 1024) / 128))
/** How often one table may hold the same shared part, or a run of entries about the same nodes. */
const MOST_REPEATS = 256
/** Records with at most this many bytes between them are read in one call. */
const NEARBY_BYTES = 4096
const SHARED_CACHE_BYTES = 64 << 20

export interface NodeRecord {
  readonly layout: number
  readonly address: Uint8Array
  readonly own: Uint8Array
  readonly shared: ReadonlyArray<Uint8Array>
}

/** Random access to a series of record files. Every byte that it returns has passed a checksum. */
export class RecordReader {
  private readonly indexes: Array<RecordIndex | undefined> = []
  private readonly open = new BoundedCache<number, number>(openFiles(), closeSync)
  private readonly sharedParts = new BoundedCache<number, Uint8Array>(SHARED_CACHE_BYTES)

  constructor(
    private readonly dir: string,
    private readonly files: ReadonlyArray<HeadedFile>,
    private readonly nodeCount: number,
    private readonly blockSize: number,
    private readonly contents?: Contents,
  ) {}

  /** One number from the index. */
  fact(column: "stretchBound" | "entries" | "tableBytes", node: number): number {
    return this.index(Math.floor(node / this.blockSize))[column][node % this.blockSize]
  }

  /** That number for every node. */
  column(column: "stretchBound" | "entries" | "tableBytes"): Float64Array {
    const values = new Float64Array(this.nodeCount)
    for (let block = 0; block < this.files.length; block++)
      values.set(this.index(block)[column], block * this.blockSize)
    return values
  }

  address(node: number): Uint8Array {
    return new ByteReader(this.record(Math.floor(node / this.blockSize), node % this.blockSize)).bytes()
  }

  /** A record that fits in `room` is read into it, and lasts until that is used again. */
  node(node: number, room?: Uint8Array): NodeRecord {
    return this.parse(node, this.record(Math.floor(node / this.blockSize), node % this.blockSize, room))
  }

  /** Visits the records of many nodes, which must ascend, in few reads. */
  nodes(nodes: Uint32Array, visit: (node: number, record: NodeRecord) => void): void {
    for (let at = 0; at < nodes.length; ) {
      const block = Math.floor(nodes[at] / this.blockSize)
      const { firstNode, entries, recordEnd, recordChecksum } = this.index(block)
      const startOf = (node: number): number => (node === firstNode ? 0 : recordEnd[node - firstNode - 1])
      const isNearby = (next: number): boolean =>
        nodes[next] < firstNode + entries.length && startOf(nodes[next]) - startOf(nodes[next - 1] + 1) <= NEARBY_BYTES
      let end = at + 1
      while (end < nodes.length && isNearby(end)) end++
      const start = startOf(nodes[at])
      const position = this.files[block].headBytes + start
      const run = this.read(block, position, startOf(nodes[end - 1] + 1) - start)
      for (; at < end; at++) {
        const from = startOf(nodes[at]) - start
        const bytes = run.subarray(from, startOf(nodes[at] + 1) - start)
        visit(
          nodes[at],
          this.parse(nodes[at], this.checked(block, position + from, bytes, recordChecksum[nodes[at] - firstNode])),
        )
      }
    }
  }

  close(): void {
    this.open.clear()
  }

  private parse(node: number, bytes: Uint8Array): NodeRecord {
    const block = Math.floor(node / this.blockSize)
    const reader = new ByteReader(bytes)
    const address = reader.bytes()
    // Parts that are listed over and over would make a huge table of a small file.
    let room = this.fact("tableBytes", node)
    const shared: Uint8Array[] = []
    for (let left = reader.count(); left > 0; left--) {
      const part = this.sharedPart(block, reader.varint())
      room -= part.length
      if (room < 0) throw damaged(this.dir, this.files[block].path, "a table is larger than its index says")
      shared.push(part)
    }
    return { layout: this.index(block).layout, address, shared, own: reader.raw(reader.remaining) }
  }

  private sharedPart(block: number, part: number): Uint8Array {
    const key = part * this.files.length + block
    const known = this.sharedParts.get(key)
    if (known) return known
    const bytes = this.record(block, this.index(block).entries.length + part)
    return this.sharedParts.add(key, bytes, bytes.length + 200)
  }

  private record(block: number, record: number, room?: Uint8Array): Uint8Array {
    const { recordEnd, recordChecksum } = this.index(block)
    const start = record === 0 ? 0 : recordEnd[record - 1]
    const position = this.files[block].headBytes + start
    return this.checked(
      block,
      position,
      this.read(block, position, recordEnd[record] - start, room),
      recordChecksum[record],
    )
  }

  private index(block: number): RecordIndex {
    const known = this.indexes[block]
    if (known) return known
    const { path, bytes, headBytes, headCrc32 } = this.files[block]
    const index = readIndex(this.checked(block, 0, this.read(block, 0, headBytes), headCrc32))
    const firstNode = block * this.blockSize
    if (
      index?.firstNode !== firstNode ||
      index.entries.length !== Math.min(this.blockSize, this.nodeCount - firstNode)
    ) {
      throw damaged(this.dir, path, "it does not hold the nodes that the manifest says")
    }
    if (!this.isPlausible(index, bytes)) throw damaged(this.dir, path, "its index is wrong")
    this.indexes[block] = index
    return index
  }

  /** Readers size their work by these numbers, so none may be out of all proportion to the file. */
  private isPlausible({ stretchBound, entries, tableBytes }: RecordIndex, fileBytes: number): boolean {
    for (let at = 0; at < entries.length; at++) {
      if (!(stretchBound[at] >= 1) || tableBytes[at] > MOST_REPEATS * fileBytes) return false
      if (entries[at] > 8 * tableBytes[at] + MOST_REPEATS * this.nodeCount) return false
    }
    return true
  }

  private read(block: number, position: number, length: number, room?: Uint8Array): Uint8Array {
    const stored = this.files[block]
    if (this.contents) return this.contents[stored.path].slice(position, position + length)
    const file = this.open.get(block) ?? this.open.add(block, openStored(this.dir, stored))
    if (!(length >= 0 && position + length <= stored.bytes)) throw damaged(this.dir, stored.path, "its index is wrong")
    const bytes = room && length <= room.length ? room.subarray(0, length) : new Uint8Array(length)
    try {
      return readInto(file, bytes, position)
    } catch (error) {
      throw fileError(error, "read", join(this.dir, stored.path))
    }
  }

  private checked(block: number, position: number, bytes: Uint8Array, checksum: number): Uint8Array {
    if (crc32(bytes) === checksum) return bytes
    throw damaged(this.dir, this.files[block].path, `the bytes from ${position} on fail their checksum`)
  }
}
