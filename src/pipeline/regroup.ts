/** Regrouping: searches emit records for any node in any order, and a later stage reads them node by node. */
import { accumulate, Growable, type NumberArray } from "../base/arrays.js"
import type { Block, Blocks } from "./blocks.js"
import { type FanOut, type Inputs, type ShardedStage, scatter } from "./stage.js"

type ColumnTypes = Readonly<Record<string, new (length: number) => NumberArray>>
type Columns<C extends ColumnTypes> = { readonly [K in keyof C]: InstanceType<C[K]> }

/** Emits a record for `node`: a value for each column, in the order of their declaration (six at most). */
export type Emit = (node: number, a?: number, b?: number, c?: number, d?: number, e?: number, f?: number) => void

/**
 * A block's records. Those of node `block.start + i` are the rows from `first[i]` up to `first[i + 1]`, in order of
 * shard and then of emission.
 */
export type Rows<C extends ColumnTypes> = Columns<C> & { readonly first: Uint32Array }

export interface Regrouped<C extends ColumnTypes> {
  at(block: Block): Rows<C>
}

/** One shard's records for one block. `offset` is each record's node, counted from the block's start. */
type Piece = { readonly offset: NumberArray; readonly columns: NumberArray[] }

/** A scatter of fixed-width records, such as `columns: { center: Uint32Array, distance: Float64Array }`. */
export function regroup<I extends Inputs, C extends ColumnTypes>(
  stage: FanOut<I, (shard: number, emit: Emit) => void> & { readonly columns: C },
): ShardedStage<Regrouped<C>> {
  const pieces = scatter({
    ...stage,
    run(context, shards) {
      const work = stage.run(context, shards)
      return (shard) => collect(context.blocks, Object.values(stage.columns), (emit) => work(shard, emit))
    },
  })
  return {
    ...pieces,
    view: (results) => ({ at: (block) => merge(stage.columns, block, pieces.view(results).at(block)) }),
  }
}

function collect(
  blocks: Blocks,
  types: ReadonlyArray<ColumnTypes[string]>,
  work: (emit: Emit) => void,
): (block: Block) => Piece | undefined {
  const offsetType: ColumnTypes[string] = blocks.size <= 1 << 16 ? Uint16Array : Uint32Array
  const buffers = Array.from({ length: blocks.count }, (): Array<Growable<NumberArray>> | undefined => undefined)
  const width = types.length
  work((node, a = 0, b = 0, c = 0, d = 0, e = 0, f = 0) => {
    const block = blocks.of(node)
    buffers[block] ??= [offsetType, ...types].map((type) => new Growable(type))
    const columns = buffers[block]
    columns[0].push(node - block * blocks.size)
    if (width > 0) columns[1].push(a)
    if (width > 1) columns[2].push(b)
    if (width > 2) columns[3].push(c)
    if (width > 3) columns[4].push(d)
    if (width > 4) columns[5].push(e)
    if (width > 5) columns[6].push(f)
  })
  return ({ index }) => {
    const [offset, ...columns] = buffers[index]?.map((buffer) => buffer.view()) ?? []
    return offset && { offset, columns }
  }
}

/** A stable counting sort of the pieces by node. */
function merge<C extends ColumnTypes>(types: C, block: Block, pieces: ReadonlyArray<Piece>): Rows<C> {
  const first = new Uint32Array(block.end - block.start + 1)
  for (const { offset } of pieces) for (let at = 0; at < offset.length; at++) first[offset[at] + 1]++
  const total = accumulate(first)[first.length - 1]
  const columns = Object.entries(types).map(([name, type], column) => {
    const merged = new type(total)
    const next = first.slice()
    for (const { offset, columns } of pieces) place(columns[column], offset, next, merged)
    return [name, merged]
  })
  return { ...Object.fromEntries(columns), first }
}

function place(values: NumberArray, offset: NumberArray, next: Uint32Array, merged: NumberArray): void {
  for (let at = 0; at < offset.length; at++) merged[next[offset[at]]++] = values[at]
}
