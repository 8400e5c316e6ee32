/** JSON Lines, an edge a line. */

import type { Reading } from "../reading.js"
import { AttributedGraph } from "../records/attributed.js"
import { jsonEdges } from "../records/json-edges.js"
import { scanJson } from "../syntax/json-values.js"

export async function read(reading: Reading): Promise<void> {
  const graph = new AttributedGraph(reading)
  const addEdge = jsonEdges(graph, reading)
  await scanJson(reading.text, (value, parents, line) => {
    if (parents.length === 0) addEdge(value, line)
    return false
  })
  graph.finish()
}
