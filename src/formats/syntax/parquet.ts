/** A Parquet table as columns of values, a row group at a time. Only those that are asked for are decoded. */
import { isUtf8 } from "node:buffer"
import { type ColumnData, parquetRead, parquetSchema, type SchemaElement } from "hyparquet"
import { compressors } from "hyparquet-compressors"
import type { Range } from "../../base/arrays.js"
import { InputError, isHopwiseError, listed, quote } from "../../base/errors.js"
import type { Source } from "../bytes/source.js"
import { checkPages, type ParquetFile, parquetFiles } from "./parquet-files.js"

/** Rows count through all files. */
interface Group extends Range {
  /** A decimal is its exact digits, and bytes that are not text are hexadecimal. */
  column(index: number): Promise<unknown[]>
}

export interface ParquetTable {
  readonly fields: ReadonlyArray<SchemaElement>
  readonly bytes: number
  readonly files: number
  readonly rows: number
  readonly groups: ReadonlyArray<Group>
}

const fieldsOf = ({ metadata }: ParquetFile): SchemaElement[] =>
  parquetSchema(metadata).children.map(({ element }) => element)

export const openParquet = (source: Source): Promise<ParquetTable> =>
  explained(async () => {
    if (source.head.toString("latin1", 0, 4) === "PARE") throw unread("The Parquet file is encrypted.")
    const files = await parquetFiles(source)
    const fields = fieldsOf(files[0])
    const names = fields.map(({ name }) => name)
    let rows = 0
    const groups = files.flatMap((part) => {
      const own = fieldsOf(part)
      const places = names.map((name) => own.findIndex((field) => field.name === name))
      if (own.length !== names.length || places.includes(-1)) {
        const message = `The parts have different columns: ${listed(names)}, and ${listed(own.map(({ name }) => name))}.`
        throw new InputError({ message, remedy: "Keep one table's parts together." })
      }
      const first = rows
      return part.metadata.row_groups.map(({ num_rows }, group): Group => {
        const [start, end] = [rows, rows + Number(num_rows)]
        rows = end
        const within = { start: start - first, end: end - first }
        return { start, end, column: (index) => explained(() => readColumn(part, own[places[index]], group, within)) }
      })
    })
    return {
      fields,
      files: files.length,
      bytes: files.reduce((total, { file }) => total + file.byteLength, 0),
      rows,
      groups,
    }
  })

const unread = (message: string): InputError =>
  new InputError({ message, remedy: "Write it again with plain numbers and text." })

async function explained<T>(read: () => Promise<T>): Promise<T> {
  try {
    return await read()
  } catch (cause) {
    if (isHopwiseError(cause)) throw cause
    const reason = quote(String((cause as Error).message))
    if (/not supported|unsupported/i.test(reason))
      throw unread(`The Parquet file uses a feature that is not read: ${reason}.`)
    throw new InputError({
      message: `The Parquet file is cut short or damaged: ${reason}.`,
      remedy: "Write or copy the file again.",
      cause,
    })
  }
}

export const isDecimal = ({ converted_type, logical_type }: SchemaElement): boolean =>
  converted_type === "DECIMAL" || logical_type?.type === "DECIMAL"

async function readColumn(
  { file, metadata }: ParquetFile,
  field: SchemaElement,
  group: number,
  { start, end }: Range,
): Promise<unknown[]> {
  const { name, type, converted_type, logical_type, ...plain } = field
  if (converted_type === "INTERVAL") throw unread(`The column ${quote(name)} holds intervals, which are not read.`)
  for (const { meta_data: chunk } of metadata.row_groups[group].columns) {
    if (chunk?.path_in_schema[0] === name) await checkPages(file, chunk)
  }
  // The library would turn a decimal into a double, so it is shown the column as plain integers or bytes.
  const decimal = isDecimal(field)
  const schema = metadata.schema.map((each) =>
    decimal && each === field ? { ...plain, name, ...(type && { type }) } : each,
  )
  const chunks: ColumnData[] = []
  await parquetRead({
    ...{
      file,
      metadata: { ...metadata, schema },
      columns: [name],
      rowStart: start,
      rowEnd: end,
      compressors,
      utf8: !decimal,
    },
    parsers: {
      stringFromBytes: (bytes: Uint8Array | undefined) =>
        bytes && asText(bytes, converted_type === undefined && !logical_type),
    },
    onChunk: (chunk) => void chunks.push(chunk),
  })
  const scale = logical_type?.type === "DECIMAL" ? logical_type.scale : (field.scale ?? 0)
  const values: unknown[] = []
  for (const { columnData } of chunks.sort((first, second) => first.rowStart - second.rowStart)) {
    for (const value of columnData) {
      if (value === null || value === undefined) values.push(null)
      else if (decimal) values.push(digitsOf(value, scale))
      else if (type === "FLOAT") values.push(asWritten(value))
      else values.push(value instanceof Uint8Array ? asText(value, true) : value)
    }
  }
  if (values.length !== end - start) throw new Error("a column has the wrong number of values")
  return values
}

const strictUtf8 = new TextDecoder("utf-8", { fatal: true, ignoreBOM: true })

function asText(bytes: Uint8Array, mayBeBinary: boolean): string {
  const isBinary = mayBeBinary && (!isUtf8(bytes) || bytes.some((byte) => byte < 9))
  return isBinary ? `0x${Buffer.from(bytes).toString("hex")}` : strictUtf8.decode(bytes)
}

function digitsOf(unscaled: number | bigint | Uint8Array, scale: number): string {
  const whole =
    unscaled instanceof Uint8Array
      ? BigInt.asIntN(8 * unscaled.length, BigInt(`0x0${Buffer.from(unscaled).toString("hex")}`))
      : BigInt(unscaled)
  if (!(scale >= 0 && scale <= 400)) throw new Error(`a decimal has the scale ${scale}`)
  const digits = String(whole < 0n ? -whole : whole).padStart(scale + 1, "0")
  const fraction = digits.slice(digits.length - scale).replace(/0+$/, "")
  return `${whole < 0n ? "-" : ""}${digits.slice(0, digits.length - scale)}${fraction && `.${fraction}`}`
}

/** The decimal that was meant: 0.1 in single precision is not the double 0.1. */
function asWritten(value: number): number {
  for (let digits = 6; digits <= 9; digits++) {
    const short = Number(value.toPrecision(digits))
    if (Math.fround(short) === value) return short
  }
  return value
}
