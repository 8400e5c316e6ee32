/**
 * The file that holds the tables, or the distance sketches, of one block of nodes: an index, then a record a node,
 * then the parts that its nodes share. Each record has its own checksum, so one can be read alone. See docs/format.md.
 */
import { crc32 } from "node:zlib"
import { Growable, type Range } from "../base/arrays.js"
import type { Graph } from "../graph/graph.js"
import { portCount } from "../graph/lasting.js"
import { ByteWriter } from "./codecs/bytes.js"
import { TABLE_VERSION, tableLength } from "./envelope.js"

const MAGIC = 0x54504f48 // "HOPT"
const HEADER_WORDS = 6

export interface RecordIndex {
  readonly layout: number
  readonly firstNode: number
  /** By node. */
  readonly stretchBound: Float64Array
  readonly entries: Uint32Array
  readonly tableBytes: Uint32Array
  /** By record: the nodes', then the shared parts'. Ends count from the end of the index. */
  readonly recordEnd: Uint32Array
  readonly recordChecksum: Uint32Array
}

const indexLength = (nodes: number, records: number): number => 4 * HEADER_WORDS + 16 * nodes + 8 * records

/** Views of an index, or undefined if `head` is not one. */
export function readIndex(head: Uint8Array): RecordIndex | undefined {
  if (head.length < 4 * HEADER_WORDS) return undefined
  const [magic, version, layout, firstNode, nodes, records] = new Uint32Array(head.buffer, 0, HEADER_WORDS)
  if (magic !== MAGIC || version !== TABLE_VERSION) return undefined
  if (records < nodes || head.length !== indexLength(nodes, records)) return undefined
  const words = new Uint32Array(head.buffer, 4 * HEADER_WORDS + 8 * nodes, 2 * nodes + 2 * records)
  return {
    layout,
    firstNode,
    stretchBound: new Float64Array(head.buffer, 4 * HEADER_WORDS, nodes),
    entries: words.subarray(0, nodes),
    tableBytes: words.subarray(nodes, 2 * nodes),
    recordEnd: words.subarray(2 * nodes, 2 * nodes + records),
    recordChecksum: words.subarray(2 * nodes + records),
  }
}

/** What a scheme says of a node besides its bytes. */
export interface NodeFacts {
  /** Its stored records about other nodes, clusters, blocks or names, those in shared parts included. */
  readonly entries: number
  /** Parts that other nodes hold too. The file stores each array once, by identity; every holder pays for it. */
  readonly shared?: ReadonlyArray<Uint8Array>
  /** The promise for packets from this node, where it is not the scheme's. */
  readonly stretchBound?: number
}

/** For each node of the block, in order: write to `table` and `address`, then call `finishNode`. */
export class RecordWriter {
  readonly table = new ByteWriter(1024)
  /** Left empty where the address is the node's name. */
  readonly address = new ByteWriter()

  private readonly body = new ByteWriter(1 << 16)
  private readonly recordEnd = new Growable(Uint32Array)
  private readonly stretchBound = new Growable(Float64Array)
  private readonly entries = new Growable(Uint32Array)
  private readonly tableBytes = new Growable(Uint32Array)
  private readonly sharedIndex = new Map<Uint8Array, number>()

  constructor(
    private readonly graph: Graph,
    private readonly nodes: Range,
    private readonly layout: number,
    private readonly promise: number,
    /** Sees each node's bytes before they are stored, and may rewrite its table. */
    private readonly onNode?: (node: number, shared: ReadonlyArray<Uint8Array>) => void,
  ) {}

  finishNode({ entries, shared = [], stretchBound = this.promise }: NodeFacts): void {
    const { body, table, address, sharedIndex } = this
    const node = this.nodes.start + this.entries.length
    this.onNode?.(node, shared)
    body.bytes(address.view()).varint(shared.length)
    for (const part of shared) {
      if (!sharedIndex.has(part)) sharedIndex.set(part, sharedIndex.size)
      body.varint(sharedIndex.get(part) as number)
    }
    this.recordEnd.push(body.raw(table.view()).length)
    this.stretchBound.push(stretchBound)
    this.entries.push(entries)
    this.tableBytes.push(tableLength(portCount(this.graph, node), table.length, shared))
    table.reset()
    address.reset()
  }

  finish(): { head: Uint8Array; body: Uint8Array } {
    const nodes = this.nodes.end - this.nodes.start
    if (this.entries.length !== nodes) throw new RangeError(`${this.entries.length} tables for ${nodes} nodes`)
    for (const part of this.sharedIndex.keys()) this.recordEnd.push(this.body.raw(part).length)
    const records = this.recordEnd.length
    const body = this.body.view()
    const head = new Uint8Array(indexLength(nodes, records))
    new Uint32Array(head.buffer).set([MAGIC, TABLE_VERSION, this.layout, this.nodes.start, nodes, records])
    const index = readIndex(head) as RecordIndex
    for (const column of ["stretchBound", "entries", "tableBytes", "recordEnd"] as const) {
      index[column].set(this[column].view())
    }
    for (let record = 0, start = 0; record < records; start = index.recordEnd[record++]) {
      index.recordChecksum[record] = crc32(body.subarray(start, index.recordEnd[record]))
    }
    return { head, body }
  }
}
