/** JSON Lines, an edge a line. */
import { scanJson } from "../input/json-values.js"
import { AttributedGraph } from "./attributed.js"
import { jsonEdges } from "./json-edges.js"
import type { Reading } from "./reading.js"

export async function read(reading: Reading): Promise<void> {
  const graph = new AttributedGraph(reading)
  const addEdge = jsonEdges(graph, reading)
  await scanJson(reading.text, (value, parents, line) => {
    if (parents.length === 0) addEdge(value, line)
    return false
  })
  reading.builder.edges.directed.fill(0)
  graph.finish()
}
