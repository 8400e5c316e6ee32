/** A Parquet table with an edge a row. */
import { pause } from "../../base/pause.js"
import { limits, overLimit } from "../../graph/limits.js"
import type { LoadOptions } from "../../graph/loaded.js"
import type { Source } from "../bytes/source.js"
import { at } from "../faults.js"
import type { Reading } from "../reading.js"
import { columnsToSample, namedColumns } from "../records/columns.js"
import { SAMPLE_ROWS } from "../records/heading.js"
import { chooseMembers, follow, pathsIn } from "../records/nested-ends.js"
import { addName } from "../records/node-attributes.js"
import { TableEdges } from "../records/table-edges.js"
import { isQuantity } from "../records/weight-cells.js"
import { type Attribute, mayBeTimestamps } from "../records/weight-choice.js"
import { NESTED } from "../records/words.js"
import { isDecimal, openParquet } from "../syntax/parquet.js"

export async function readParquet(reading: Reading, file: Source): Promise<void> {
  const table = await openParquet(file)
  if (table.rows > limits.edges) throw overLimit("edges", limits.edges)
  if (table.files > (file.parts?.length ?? 1)) {
    reading.warn(`The file is ${table.files} Parquet files that were joined. All were read; other tools see only one.`)
  }
  const names = table.fields.map(({ name }) => name)
  const doubtful = columnsToSample(names, reading.options)
  const attributes: Attribute[] = []
  for (const [index, field] of table.fields.entries()) {
    const isTime = /DATE|TIME/.test(`${field.converted_type} ${field.logical_type?.type}`)
    const numeric = (/^(INT32|INT64|FLOAT|DOUBLE)$/.test(field.type ?? "") && !isTime) || isDecimal(field)
    const group =
      doubtful.includes(index) && field.type ? table.groups.find(({ start, end }) => end > start) : undefined
    // A column that can't be read is a fault only if it is chosen.
    const values = (await group?.column(index).catch(() => [])) ?? []
    const sample = values
      .slice(0, SAMPLE_ROWS)
      .map((value) => (value instanceof Date ? value.toJSON() : String(value ?? "")))
    attributes.push({
      name: field.name,
      numeric: numeric || (mayBeTimestamps(field.name) && sample.some(isQuantity)),
      sample,
    })
  }
  const paths = endPaths(reading.options, names)
  const columns = namedColumns(attributes, reading, { ...reading.options, ...paths?.columns })
  const edges = new TableEdges(reading, columns, "row")
  let members = paths?.members
  for (const group of table.groups) {
    const ends = [await group.column(columns.source), await group.column(columns.target)]
    if (group.end > group.start) members ??= membersOf(ends, reading)
    const cells: unknown[][] = []
    for (const index of edges.needed) cells[index] = await group.column(index)
    const [from, to] = ends.map((values, end) => {
      const keys = members?.[end] ?? []
      return keys.length > 0 ? values.map((value) => follow(value, keys)) : values
    })
    await addEdges(reading, edges, { start: group.start, from, to, cells })
    reading.options.onProgress?.(Math.round((table.bytes * group.end) / (table.rows || 1)), table.bytes)
  }
  if (paths) reading.ends = [String(reading.options.source), String(reading.options.target)]
  edges.finish()
}

type Members = ReadonlyArray<ReadonlyArray<string>>

/** Where `--source` and `--target` are paths: their columns, and the keys within each. */
function endPaths(
  { source, target }: LoadOptions,
  names: ReadonlyArray<string>,
): { columns: Pick<LoadOptions, "source" | "target">; members: Members } | undefined {
  const ends = [source, target].map(String)
  if (!ends.some((end) => end.includes(NESTED) && !names.includes(end))) return undefined
  const [[from, ...fromKeys], [to, ...toKeys]] = ends.map((end) => end.split(NESTED))
  return { columns: { source: from, target: to }, members: [fromKeys, toKeys] }
}

function membersOf(ends: ReadonlyArray<unknown[]>, reading: Reading): Members {
  const firsts = ends.map(([first], end) => [reading.ends?.[end] ?? "", first] as const)
  if (firsts.some(([name, first]) => pathsIn(name, first).length === 0)) return [[], []]
  return chooseMembers(firsts, reading).map((path) => path.split(NESTED).slice(1))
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
