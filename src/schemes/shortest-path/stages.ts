/**
 * Full tables: a port toward every other node of the component. One shortest-path tree a node, in parallel.
 * Of several shortest paths a node takes the one behind its lowest port.
 */

import { sequence } from "../../base/arrays.js"
import { reachableFrom } from "../../graph/graph.js"
import { tables } from "../../pipeline/outputs.js"
import { job, type Plan } from "../../pipeline/stage.js"
import { writePlace } from "../parts/place.js"
import { portRows, portRowWriter } from "../parts/port-rows.js"
import { directedShortestPathLayout, shortestPathLayout } from "./router.js"

export function plan(directed: boolean): Plan {
  const destinations = job({
    name: "destinations",
    version: 1,
    inputs: {},
    run: ({ graph }) => ({ node: sequence(0, graph.nodeCount), first: graph.componentStart }),
  })
  return {
    tables: tables({
      version: 1,
      layout: (directed ? directedShortestPathLayout : shortestPathLayout).code,
      inputs: { destinations, trees: portRows("trees", destinations) },
      run:
        ({ graph, inputs }) =>
        (block, out) => {
          const writeRow = portRowWriter(graph, inputs.destinations, inputs.trees, block)
          for (let node = block.start; node < block.end; node++) {
            out.address.varint(node)
            writePlace(out.table, node, reachableFrom(graph, node))
            out.finishNode({ entries: writeRow(node, out.table) - 1 })
          }
        },
    }),
  }
}
