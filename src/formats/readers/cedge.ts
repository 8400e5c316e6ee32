/** The road networks of the spatial-database literature: "edge-id u v length". */

import { unexpected } from "../faults.js"
import { type Evidence, type Format, likely } from "../format.js"
import type { Reading } from "../reading.js"
import { looksNumeric, most } from "../records/heading.js"
import { checkWeightOption, NumberedGraph } from "../records/numbered.js"

const [HASH] = Buffer.from("#")

export const cedge: Format = {
  id: "cedge",
  claim: (evidence) => isCedge(evidence) && likely("its four numbers a line, of which the first is an id"),
  read,
}

/** The first number counts the lines from 0. So it does in a path with two attributes: "0 1 …", "1 2 …". */
function isCedge({ fields, name }: Evidence): boolean {
  if (!most(fields, (row) => row.length === 4 && /^\d+$/.test(row[1] + row[2]) && looksNumeric(row[3]))) return false
  const counts = fields.every(([id], line) => id === String(line))
  return (
    /\.cedge(\.\w+)?$/i.test(name) ||
    (counts && fields.length > 2 && fields.some((row, line) => row[1] !== String(line + 1)))
  )
}

async function read(reading: Reading): Promise<void> {
  const graph = new NumberedGraph(reading)
  await reading.eachLine((line) => {
    if (line.first < 0 || line.first === HASH) return
    if (line.count !== 4) throw unexpected("an edge's id, two nodes and a length", line.rest())
    graph.addEdge(line, 1, undefined)
  })
  checkWeightOption(reading)
}
