/** A Parquet table as columns of values, a row group at a time. Only those that are asked for are decoded. */
import type { SchemaElement } from "hyparquet"
import type { Range } from "../../base/arrays.js"
import { InputError, isHopwiseError, printable, quote } from "../../base/errors.js"
import { rangesOf } from "../bytes/ranges.js"
import { differentColumns, type Part, type Source } from "../bytes/source.js"
import { within } from "../faults.js"
import { readColumn } from "./parquet-column.js"
import { type ParquetFile, parquetFiles } from "./parquet-files.js"

export { isDecimal } from "./parquet-column.js"

/** Rows count through all files. */
interface Group extends Range {
  /** A decimal is its exact digits, and bytes that are not text are hexadecimal. */
  column(index: number): Promise<unknown[]>
}

export interface ParquetTable {
  /** Those of the files, and then those that the folders of partitions give. */
  readonly fields: ReadonlyArray<SchemaElement>
  readonly bytes: number
  readonly files: number
  readonly rows: number
  readonly groups: ReadonlyArray<Group>
}

const namesOf = ({ fields }: ParquetFile): string[] => fields.map(({ tree }) => tree.element.name)

export async function openParquet(source: Source): Promise<ParquetTable> {
  if (source.head.toString("latin1", 0, 4) === "PARE") throw unread("The Parquet file is encrypted.")
  const parts: ReadonlyArray<Part> = source.parts ?? [{ ranges: await rangesOf(source), partition: new Map() }]
  const files: Array<ParquetFile & Part> = []
  for (const part of parts) {
    for (const file of await explained(part, () => parquetFiles(part.ranges))) files.push({ ...part, ...file })
  }
  const names = namesOf(files[0])
  const keys = [...parts[0].partition.keys()].filter((key) => !names.includes(key))
  const added = keys.map((key) => partitionField(key, parts))
  let rows = 0
  const groups = files.flatMap((file) => {
    const own = namesOf(file)
    const places = names.map((name, at) => (own[at] === name ? at : own.indexOf(name)))
    if (own.length !== names.length || places.includes(-1)) throw within(file.name, differentColumns(names, own))
    return file.metadata.row_groups.map(({ num_rows }, group): Group => {
      const [start, end] = [rows, rows + Number(num_rows)]
      rows = end
      const stored = async (index: number): Promise<unknown[]> => {
        const field = file.fields[places[index]]
        if (field.tree.element.converted_type === "INTERVAL") {
          throw unread(`The column ${quote(names[index])} holds intervals, which are not read.`)
        }
        return readColumn(file, field, group)
      }
      const constant = async ({ name, type }: SchemaElement): Promise<unknown[]> => {
        // A stored column shows that the rows are there, before memory is taken for them.
        const values = await stored(
          Math.max(
            0,
            file.fields.findIndex(({ tree }) => tree.children.length === 0),
          ),
        )
        const text = file.partition.get(name) ?? null
        return values.fill(
          text === null || type === "BYTE_ARRAY" ? text : type === "INT64" ? BigInt(text) : Number(text),
        )
      }
      const column = (index: number): Promise<unknown[]> =>
        explained(file, () => (index < names.length ? stored(index) : constant(added[index - names.length])))
      return { start, end, column }
    })
  })
  return {
    fields: [...files[0].fields.map(({ tree }) => tree.element), ...added],
    files: files.length,
    bytes: files.reduce((total, { file }) => total + file.size, 0),
    rows,
    groups,
  }
}

/** A partition's values are numbers only if nothing of their spelling is lost by that. */
function partitionField(name: string, parts: ReadonlyArray<Part>): SchemaElement {
  const values = parts.flatMap(({ partition }) => partition.get(name) ?? [])
  const all = (test: (value: string) => boolean): boolean => values.length > 0 && values.every(test)
  if (all((value) => /^(0|-?[1-9]\d{0,17})$/.test(value))) return { name, type: "INT64" }
  if (all((value) => /\d/.test(value) && String(Number(value)) === value.replace(/\.0+$/, ""))) {
    return { name, type: "DOUBLE" }
  }
  return { name, type: "BYTE_ARRAY", converted_type: "UTF8" }
}

const unread = (message: string): InputError =>
  new InputError({ message, remedy: "Write it again with plain numbers and text, packed with Snappy or zstd." })

async function explained<T>({ name }: Part, read: () => Promise<T>): Promise<T> {
  try {
    return await read()
  } catch (cause) {
    throw within(name, isHopwiseError(cause) ? cause : explain(cause))
  }
}

function explain(cause: unknown): InputError {
  const { message } = cause as Error
  const isCrash = cause instanceof TypeError || cause instanceof RangeError
  const reason = isCrash ? "its structure is not Parquet's" : printable(String(message).slice(0, 200))
  if (/not supported|unsupported/i.test(reason)) {
    return unread(`The Parquet file uses a feature that is not read: ${reason.replace(/^unsupported: /, "")}.`)
  }
  return new InputError({
    message: `The Parquet file is cut short or damaged: ${reason}.`,
    remedy: "Write or copy the file again.",
    cause,
  })
}
