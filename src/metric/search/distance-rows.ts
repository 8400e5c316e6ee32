/** Every node's distance from or to many nodes, a row of lanes at a time. */
import { sequence } from "../../base/arrays.js"
import type { Direction } from "../../graph/directions.js"
import type { Graph } from "../../graph/graph.js"
import { Search } from "./dijkstra.js"
import type { Elimination } from "./elimination.js"
import type { Lanes } from "./port-planes.js"
import { Sweep } from "./sweep.js"

export type DistanceRows = Pick<Sweep, "lanes" | "rankOf" | "rows" | "far"> & { run(lanes: Lanes): void }

/** A sweep, or one plain search at a time where the graph is too large for that. */
export const distanceRows = (graph: Graph, elimination: Elimination, direction: Direction): DistanceRows =>
  Sweep.open(graph, elimination, direction, {}) ?? rowsBySearch(graph, direction)

function rowsBySearch(graph: Graph, direction: Direction): DistanceRows {
  const search = new Search(graph, direction)
  const rankOf = sequence(0, graph.nodeCount)
  return { lanes: 1, rankOf, rows: search.distance, far: Infinity, run: ([sources]) => void search.run(sources) }
}
