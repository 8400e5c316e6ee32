/** A Parquet table with an edge a row. */
import { pause } from "../../base/pause.js"
import { limits, overLimit } from "../../graph/limits.js"
import type { Source } from "../bytes/source.js"
import { at } from "../faults.js"
import { toWeight } from "../numbers.js"
import type { Reading } from "../reading.js"
import { columnsToSample, namedColumns } from "../records/columns.js"
import { SAMPLE_ROWS } from "../records/heading.js"
import { addName } from "../records/node-attributes.js"
import { WeightCells } from "../records/weight-cells.js"
import type { Attribute } from "../records/weight-choice.js"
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
    attributes.push({ name: field.name, numeric, sample })
  }
  const { source, target, weight, reverse } = namedColumns(attributes, reading)
  const cells = new WeightCells(reverse >= 0)
  for (const group of table.groups) {
    const columns: unknown[][] = []
    for (const index of [source, target, weight, reverse]) if (index >= 0) columns.push(await group.column(index))
    await addEdges(reading, group.start, columns, cells)
    reading.options.onProgress?.(Math.round((table.bytes * group.end) / (table.rows || 1)), table.bytes)
  }
  cells.finish(reading, false)
}

async function addEdges(
  reading: Reading,
  start: number,
  [from, to, weights, reverseWeights]: unknown[][],
  cells: WeightCells,
): Promise<void> {
  const { builder } = reading
  const weightOf = (value: unknown, row: number): number =>
    typeof value === "string"
      ? cells.parse(value, `row ${start + row + 1}`)
      : toWeight(value, reverseWeights !== undefined)
  for (let row = 0; row < from.length; row++) {
    if (row % 2 ** 18 === 0) await pause(reading.options.signal)
    try {
      builder.addEdge(
        addName(builder.names, from[row]),
        addName(builder.names, to[row]),
        weights && weightOf(weights[row], row),
      )
      if (reverseWeights) builder.setReverseWeight(weightOf(reverseWeights[row], row))
    } catch (error) {
      throw at(`row ${start + row + 1}`, error)
    }
  }
}
