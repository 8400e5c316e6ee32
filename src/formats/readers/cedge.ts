/** The road networks of the spatial-database literature: "edge-id u v length". */

import { unexpected } from "../faults.js"
import type { Reading } from "../reading.js"
import { checkWeightOption, NumberedGraph } from "../records/numbered.js"

const [HASH] = Buffer.from("#")

export async function read(reading: Reading): Promise<void> {
  const graph = new NumberedGraph(reading)
  await reading.eachLine((line) => {
    if (line.first < 0 || line.first === HASH) return
    if (line.count !== 4) throw unexpected("an edge's id, two nodes and a length", line.rest())
    graph.addEdge(line, 1, undefined)
  })
  checkWeightOption(reading)
}
