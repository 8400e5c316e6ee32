/** How work is cut up. Cuts depend on the graph and the parameters alone, never on workers or memory. */
import type { Range } from "../base/arrays.js"

/** A run of nodes whose tables are put together, and stored, together. */
export interface Block extends Range {
  readonly index: number
}

export class Blocks {
  readonly count: number

  constructor(
    readonly nodeCount: number,
    readonly size: number,
  ) {
    this.count = Math.ceil(nodeCount / size)
  }

  at(index: number): Block {
    return { index, start: index * this.size, end: Math.min((index + 1) * this.size, this.nodeCount) }
  }

  /** The index of the block that holds a node. */
  of(node: number): number {
    return Math.floor(node / this.size)
  }

  *[Symbol.iterator](): Generator<Block> {
    for (let index = 0; index < this.count; index++) yield this.at(index)
  }
}

const SMALLEST_BLOCK = 64
const BLOCK_ENTRIES = 4 << 20

/** A power of two that gives 32 to 64 blocks, or more where a block would hold over four million entries. */
export function blockSizeFor(nodeCount: number, entriesPerNode: number): number {
  const wanted = Math.min(nodeCount / 32, BLOCK_ENTRIES / Math.max(1, entriesPerNode))
  return Math.max(SMALLEST_BLOCK, 2 ** Math.floor(Math.log2(wanted)))
}

/**
 * How many shards to make of `items` that together yield about `records` records (or touch that many nodes): enough
 * to share out and to keep a shard near two million records, but none too small to be worth a file.
 */
export function shardCount(items: number, records: number): number {
  const wanted = Math.max(Math.min(32, records / 4096), records / (2 << 20))
  return Math.max(1, Math.min(items, Math.ceil(wanted)))
}

/** The items of one shard, when `items` are cut into `shards` even runs. */
export const shardRange = (items: number, shards: number, shard: number): Range => ({
  start: Math.floor((items * shard) / shards),
  end: Math.floor((items * (shard + 1)) / shards),
})
