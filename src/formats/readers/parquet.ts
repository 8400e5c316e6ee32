/** A Parquet table with an edge a row. */
import { pause } from "../../base/pause.js"
import { limits, overLimit } from "../../graph/limits.js"
import type { Source } from "../bytes/source.js"
import { at } from "../faults.js"
import { toWeight } from "../numbers.js"
import type { Reading } from "../reading.js"
import { namedColumns } from "../records/columns.js"
import { addName } from "../records/node-attributes.js"
import { openParquet } from "../syntax/parquet.js"

export async function readParquet(reading: Reading, file: Source): Promise<void> {
  const table = await openParquet(file)
  if (table.rows > limits.edges) throw overLimit("edges", limits.edges)
  const attributes = table.fields.map(({ name, type, converted_type }) => ({
    name,
    numeric: /^(INT32|INT64|FLOAT|DOUBLE)$/.test(type ?? "") || converted_type === "DECIMAL",
  }))
  const { source, target, weight, reverse } = namedColumns(attributes, reading)
  for (const group of table.groups) {
    const columns: unknown[][] = []
    for (const index of [source, target, weight, reverse])
      if (index >= 0) columns.push(await table.column(index, group))
    await addEdges(reading, group.start, columns)
    reading.options.onProgress?.(Math.round((table.bytes * group.end) / (table.rows || 1)), table.bytes)
  }
}

async function addEdges(
  reading: Reading,
  start: number,
  [from, to, weights, reverseWeights]: unknown[][],
): Promise<void> {
  const { builder } = reading
  for (let row = 0; row < from.length; row++) {
    if (row % 2 ** 18 === 0) await pause(reading.options.signal)
    try {
      builder.addEdge(
        addName(builder.names, from[row]),
        addName(builder.names, to[row]),
        weights && toWeight(weights[row], reverseWeights !== undefined),
      )
      if (reverseWeights) builder.setReverseWeight(toWeight(reverseWeights[row], true))
    } catch (error) {
      throw at(`row ${start + row + 1}`, error)
    }
  }
}
