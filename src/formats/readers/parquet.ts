/** A Parquet table with an edge a row. */
import type { SchemaElement } from "hyparquet"
import { pause } from "../../base/pause.js"
import { limits, overLimit } from "../../graph/limits.js"
import type { Source } from "../bytes/source.js"
import { at } from "../faults.js"
import { toNumber } from "../numbers.js"
import type { Reading } from "../reading.js"
import { columnsToSample, namedColumns } from "../records/columns.js"
import { SAMPLE_ROWS } from "../records/heading.js"
import { chooseMembers, pathsIn } from "../records/nested-ends.js"
import { addName } from "../records/node-attributes.js"
import { TableEdges } from "../records/table-edges.js"
import { isQuantity } from "../records/weight-cells.js"
import { type Attribute, mayBeTimestamps } from "../records/weight-choice.js"
import { follow, NESTED } from "../records/words.js"
import { isDecimal, openParquet, type ParquetTable } from "../syntax/parquet.js"

type Group = ParquetTable["groups"][number]

/** A column of the file, or a member of the records in one. */
interface Column extends Attribute {
  read(group: Group): Promise<unknown[]>
  readonly first?: unknown
}

/** Of one column of records, as a map of tags may have thousands. */
const MOST_MEMBERS = 200

export async function readParquet(reading: Reading, file: Source): Promise<void> {
  const table = await openParquet(file)
  if (table.rows > limits.edges) throw overLimit("edges", limits.edges)
  if (table.files > (file.parts?.length ?? 1)) {
    reading.warn(`The file is ${table.files} Parquet files that were joined. All were read; other tools see only one.`)
  }
  const all = await columnsOf(table, reading)
  const roles = namedColumns(all, reading)
  const chosen = [all[roles.source], all[roles.target]]
  const ends = chosen.every(({ nested }) => nested)
    ? chooseMembers(
        chosen.map(({ name, first }) => [name, first]),
        reading,
      ).map((path, end) => memberOf(chosen[end], path))
    : chosen
  const edges = new TableEdges(reading, roles, "row")
  for (const group of table.groups) {
    const [from, to] = [await ends[0].read(group), await ends[1].read(group)]
    const cells: unknown[][] = []
    for (const index of edges.needed) cells[index] = await all[index].read(group)
    await addEdges(reading, edges, { start: group.start, from, to, cells })
    reading.options.onProgress?.(Math.round((table.bytes * group.end) / (table.rows || 1)), table.bytes)
  }
  edges.finish()
}

/** The file's own, and then the members that their first records show. */
async function columnsOf({ fields, groups }: ParquetTable, { options }: Reading): Promise<Column[]> {
  const names = fields.map(({ name }) => name)
  const doubtful = new Set(columnsToSample(names, options))
  const group = groups.find(({ start, end }) => end > start)
  const [own, members]: Column[][] = [[], []]
  for (const [index, field] of fields.entries()) {
    const { name, type } = field
    const kind = `${field.converted_type} ${field.logical_type?.type}`
    const tick = tickOf(field)
    const read = async (from: Group): Promise<unknown[]> => {
      const values = await from.column(index)
      return tick ? values.map((value) => (value === null ? null : asClock(Number(value) / tick))) : values
    }
    const isRecords = type === undefined && !/LIST/.test(kind)
    // A column that can't be read is a fault only if it is chosen.
    const wanted = isRecords || (type !== undefined && doubtful.has(index))
    const values = wanted && group ? (await read(group).catch(() => [])).slice(0, SAMPLE_ROWS) : []
    const sample = isRecords ? [] : values.map(asText)
    const isNumber = (/^(INT32|INT64|FLOAT|DOUBLE)$/.test(type ?? "") && !/DATE|TIME/.test(kind)) || isDecimal(field)
    const numeric = isNumber || (mayBeTimestamps(name) && sample.some(isQuantity))
    const column = { name, numeric, sample, read, nested: isRecords, first: values[0] }
    own.push(column)
    const paths = isRecords ? [...new Set(values.flatMap((value) => pathsIn(name, value)))] : []
    for (const path of paths.slice(0, MOST_MEMBERS)) members.push(memberOf(column, path, values))
  }
  return [...own, ...members.slice(0, limits.columns)]
}

function memberOf(column: Column, path: string, records: ReadonlyArray<unknown> = []): Column {
  const keys = path.slice(column.name.length + NESTED.length).split(NESTED)
  const values = records.map((record) => follow(record, keys))
  return {
    name: path,
    numeric: values.some((value) => !Number.isNaN(toNumber(value))),
    sample: values.map(asText),
    read: async (group) => (await column.read(group)).map((record) => follow(record, keys)),
  }
}

const asText = (value: unknown): string => (value instanceof Date ? String(value.toJSON()) : String(value ?? ""))

/** For a column of times of day: how many of its units make a second. */
function tickOf({ converted_type: converted, logical_type: logical }: SchemaElement): number | undefined {
  const unit = logical?.type === "TIME" ? logical.unit : /^TIME_(\w+)/.exec(converted ?? "")?.[1]
  return unit === "MILLIS" ? 1e3 : unit === "MICROS" ? 1e6 : unit === "NANOS" ? 1e9 : undefined
}

/** As CSV would have it. */
function asClock(seconds: number): string {
  const [hours, minutes] = [seconds / 3600, (seconds / 60) % 60].map((part) =>
    String(Math.floor(part)).padStart(2, "0"),
  )
  return `${hours}:${minutes}:${(seconds % 60).toFixed(9).padStart(12, "0")}`
}

interface Rows {
  readonly start: number
  readonly from: ReadonlyArray<unknown>
  readonly to: ReadonlyArray<unknown>
  /** By column, for those that are needed. */
  readonly cells: ReadonlyArray<ReadonlyArray<unknown>>
}

async function addEdges(reading: Reading, edges: TableEdges, { start, from, to, cells }: Rows): Promise<void> {
  const { names } = reading.builder
  const own: unknown[] = []
  for (let row = 0; row < from.length; row++) {
    if (row % 2 ** 18 === 0) await pause(reading.options.signal)
    for (const column of edges.needed) own[column] = cells[column][row]
    try {
      edges.add(addName(names, from[row]), addName(names, to[row]), own, start + row + 1)
    } catch (error) {
      throw at(`row ${start + row + 1}`, error)
    }
  }
}
