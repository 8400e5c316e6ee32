/** Like `regroup`, for records of any length: searches emit bytes for any node, and a later stage reads them by node. */
import { accumulate } from "../base/arrays.js"
import { ByteReader, ByteWriter } from "../tables/codecs/bytes.js"
import type { Block } from "./blocks.js"
import { type FanOut, type Inputs, type ShardedStage, scatter } from "./stage.js"

/** Emits what `record` holds as a record for `node`, and empties it. */
export type EmitBytes = (node: number, record: ByteWriter) => void

/**
 * A block's records. Those of node `block.start + i` are the rows from `first[i]` up to `first[i + 1]`, in order of
 * shard and then of emission. A row is `bytes[start[row]..end[row])`.
 */
type ByteRows = {
  readonly bytes: Uint8Array
  readonly first: Uint32Array
  readonly start: Uint32Array
  readonly end: Uint32Array
}

export interface RegroupedBytes {
  at(block: Block): ByteRows
}

export function regroupBytes<I extends Inputs>(
  stage: FanOut<I, (shard: number, emit: EmitBytes) => void>,
): ShardedStage<RegroupedBytes> {
  const pieces = scatter({
    ...stage,
    run(context, shards) {
      const { blocks } = context
      const work = stage.run(context, shards)
      return (shard) => {
        const outs = Array.from({ length: blocks.count }, (): ByteWriter | undefined => undefined)
        work(shard, (node, record) => {
          const block = blocks.of(node)
          outs[block] ??= new ByteWriter(1024)
          outs[block]
            .varint(node - block * blocks.size)
            .varint(record.length)
            .copy(record.buffer, 0, record.length)
          record.reset()
        })
        return ({ index }) => outs[index]?.view()
      }
    },
  })
  return { ...pieces, view: (results) => ({ at: (block) => sortRows(block, pieces.view(results).at(block)) }) }
}

/** A stable counting sort by node. */
function sortRows(block: Block, pieces: ReadonlyArray<Uint8Array>): ByteRows {
  const joined = new ByteWriter(pieces.reduce((length, piece) => length + piece.length, 0))
  for (const piece of pieces) joined.raw(piece)
  const bytes = joined.view()
  const first = accumulate(countRows(new ByteReader(bytes), new Uint32Array(block.end - block.start + 1)))
  const total = first[first.length - 1]
  const rows = { bytes, first, start: new Uint32Array(total), end: new Uint32Array(total) }
  placeRows(new ByteReader(bytes), first.slice(), rows)
  return rows
}

function countRows(reader: ByteReader, counts: Uint32Array): Uint32Array {
  while (reader.remaining > 0) {
    counts[reader.varint() + 1]++
    const length = reader.varint()
    reader.position += length
  }
  return counts
}

function placeRows(reader: ByteReader, next: Uint32Array, { start, end }: ByteRows): void {
  while (reader.remaining > 0) {
    const row = next[reader.varint()]++
    const length = reader.varint()
    start[row] = reader.position
    reader.position += length
    end[row] = reader.position
  }
}
