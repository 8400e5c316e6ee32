/** A matrix as the rows of a tidy table, a block at a time. */
import { type Batch, BatchEncoder } from "../../formats/writers/table.js"
import type { Cell, Column, Row, TableFormat } from "../../formats/writers/tidy.js"

export interface Side {
  /** -1 for a name that the graph lacks. */
  readonly nodes: Int32Array
  readonly names: ReadonlyArray<string>
  /** Each node's cells that pass through; empty if none do. */
  readonly kept: ReadonlyArray<Row>
}

export type MatrixBlock = { readonly from: Side; readonly to: Side }
export type MatrixTable = { readonly columns: ReadonlyArray<Column>; readonly format: TableFormat }

const BLOCK_ROWS = 250_000
/** With more sources than targets a block sweeps from its targets, so this bounds its sweeps either way. */
const SWEPT = 128

const part = ({ nodes, names, kept }: Side, start: number, count: number): Side => ({
  nodes: nodes.slice(start, start + count),
  names: names.slice(start, start + count),
  kept: kept.slice(start, start + count),
})

/** Blocks whose rows follow one another. They depend on the two sides alone. */
export function cutMatrix({ from, to }: MatrixBlock): { count: number; block(index: number): MatrixBlock } {
  const width = Math.max(1, Math.min(to.nodes.length, BLOCK_ROWS))
  const fitting = Math.floor(BLOCK_ROWS / width)
  const height = width <= SWEPT ? fitting : Math.min(SWEPT, fitting < 16 ? fitting : fitting - (fitting % 16))
  const across = Math.ceil(to.nodes.length / width)
  return {
    count: across * Math.ceil(from.nodes.length / height),
    block: (index) => ({
      from: part(from, height * Math.floor(index / across), height),
      to: part(to, width * (index % across), width),
    }),
  }
}

/** It reuses one array for the rows. */
export function* blockRows({ from, to }: MatrixBlock, distances: Float64Array): Generator<Row> {
  const row: Cell[] = []
  for (let source = 0, at = 0; source < from.names.length; source++) {
    row.splice(0, row.length, from.names[source], null, null, ...(from.kept[source] ?? []))
    const width = row.length
    for (let target = 0; target < to.names.length; target++, at++) {
      row[1] = to.names[target]
      row[2] = distances[at] < Infinity ? distances[at] : null
      if (to.kept.length > 0) row.splice(width, row.length, ...to.kept[target])
      yield row
    }
  }
}

export function encodeBlock(block: MatrixBlock, distances: Float64Array, { columns, format }: MatrixTable): Batch {
  const encoder = new BatchEncoder(columns, format)
  for (const row of blockRows(block, distances)) encoder.add(row)
  return encoder.flush()
}
