/** The index of a Parquet file. The library takes it on trust, so it is checked before and after the library reads it. */
import { type ColumnMetaData, type FileMetaData, parquetMetadata, parquetSchema, type SchemaTree } from "hyparquet"
import type { Range } from "../../base/arrays.js"
import { limits, overLimit } from "../../graph/limits.js"
import { Cursor } from "../bytes/cursor.js"
import { type Ranges, section } from "../bytes/ranges.js"
import { readStruct } from "./thrift.js"

export interface ParquetFile {
  readonly file: Ranges
  readonly metadata: FileMetaData
  readonly fields: ReadonlyArray<Field>
}

/** A column of the table. */
export interface Field {
  readonly tree: SchemaTree
  /** What is stored of it: the column itself, or each of the values that are nested in it. */
  readonly leaves: ReadonlyArray<Leaf>
}

export interface Leaf {
  readonly tree: SchemaTree
  /** Its place among the chunks of a row group. */
  readonly chunk: number
  /** How many steps of its path may be absent, and how many may repeat. */
  readonly definitions: number
  readonly repetitions: number
}

const JOINT = "PAR1PAR1"
const WINDOW = 1 << 22

/** Files that were joined by `cat` look like the last one alone, with room to spare before its index. */
export async function parquetFiles(whole: Ranges): Promise<ParquetFile[]> {
  const found: ParquetFile[] = []
  for (let end = whole.size; end > 0; ) {
    const metadata = await readIndex(whole, end)
    const fields = fieldsOf(metadata)
    const dataEnd = checkGroups(metadata, fields)
    const spare = end - 8 - metadata.metadata_length - dataEnd
    if (spare < 0) throw new Error("its index points beyond its data")
    const start = await lastJoint(whole, spare)
    found.push({ file: section(whole, start, end), metadata, fields })
    end = start
  }
  return found.reverse()
}

async function readIndex(file: Ranges, end: number): Promise<FileMetaData> {
  const tail = await file.read(Math.max(0, end - 8), end)
  if (tail.toString("latin1", 4) !== "PAR1") throw new Error("it lacks its end mark")
  const length = tail.readUInt32LE()
  const index = await file.read(end - 8 - length, end)
  readStruct(new Cursor(index.subarray(0, length)))
  return parquetMetadata(new Uint8Array(index).buffer, { geoparquet: false })
}

function fieldsOf(metadata: FileMetaData): Field[] {
  const { schema } = metadata
  // How many children each group that is open still lacks.
  const open = [1]
  for (const [at, { name, type, num_children: children = 0, repetition_type }] of schema.entries()) {
    if (typeof name !== "string") throw new Error("a column has no name")
    if (at > 0 && (!repetition_type || (children === 0 && !type))) throw new Error("a column has no type")
    if (open.length === 0 || !(children >= 0)) throw new Error("its columns are miscounted")
    open[open.length - 1]--
    if (open.push(children) > limits.nesting) throw overLimit("levels of nesting", limits.nesting)
    while (open.at(-1) === 0) open.pop()
  }
  if (open.length > 0) throw new Error("its columns are miscounted")
  let chunk = 0
  const leavesOf = (tree: SchemaTree, above: Pick<Leaf, "definitions" | "repetitions">): Leaf[] => {
    const definitions = above.definitions + Number(tree.element.repetition_type !== "REQUIRED")
    const repetitions = above.repetitions + Number(tree.element.repetition_type === "REPEATED")
    if (tree.children.length === 0) return [{ tree, chunk: chunk++, definitions, repetitions }]
    return tree.children.flatMap((child) => leavesOf(child, { definitions, repetitions }))
  }
  const { children } = parquetSchema(metadata)
  if (children.length > limits.columns) throw overLimit("columns", limits.columns)
  return children.map((tree) => ({ tree, leaves: leavesOf(tree, { definitions: 0, repetitions: 0 }) }))
}

/** Returns where the data ends. */
function checkGroups({ row_groups: groups, num_rows: stated }: FileMetaData, fields: ReadonlyArray<Field>): number {
  const leaves = fields.flatMap((field) => field.leaves)
  let [rows, dataEnd] = [0, 4]
  for (const { columns, num_rows } of groups) {
    const count = Number(num_rows)
    if (!(count >= 0)) throw new Error("its rows are miscounted")
    if (columns.length !== leaves.length) throw new Error("its columns are miscounted")
    rows += count
    for (const { tree, chunk: at, repetitions } of leaves) {
      const { meta_data: chunk, file_path, crypto_metadata } = columns[at]
      if (file_path) throw new Error("unsupported: data in other files")
      // An encrypted column is a fault only if it is read.
      if (!chunk && crypto_metadata) continue
      if (!chunk || chunk.type !== tree.element.type) throw new Error("its index gives a column two types")
      if (repetitions === 0 ? Number(chunk.num_values) !== count : !(Number(chunk.num_values) >= count)) {
        throw new Error("its rows are miscounted")
      }
      if (count === 0) continue
      const { start, end } = bytesOf(chunk)
      if (!(start >= 4 && end > start)) throw new Error("its index points beyond its data")
      dataEnd = Math.max(dataEnd, end)
    }
  }
  // Some writers leave the total at 0.
  if (Number(stated) !== rows && Number(stated) !== 0) throw new Error("its rows are miscounted")
  return dataEnd
}

/** The last place up to `most` where one file ends and another starts; else 0. */
async function lastJoint(file: Ranges, most: number): Promise<number> {
  for (let end = most + 4; end >= JOINT.length; end -= WINDOW) {
    const start = Math.max(0, end - WINDOW - JOINT.length)
    const at = (await file.read(start, end)).lastIndexOf(JOINT)
    if (at >= 0) return start + at + 4
  }
  return 0
}

export function bytesOf({ dictionary_page_offset, data_page_offset, total_compressed_size }: ColumnMetaData): Range {
  const start = Number(dictionary_page_offset || data_page_offset)
  return { start, end: start + Number(total_compressed_size) }
}
