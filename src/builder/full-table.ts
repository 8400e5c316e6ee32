/** The baseline that compact tables are set against. */
import { groupAt, groupBy } from "../base/arrays.js"
import { bitsFor } from "../base/bits.js"
import { componentCount, componentNodes, componentOf, degree, type Graph } from "../graph/graph.js"
import { NameSetWriter } from "../schemes/parts/names/name-set.js"
import { ByteWriter } from "../tables/codecs/bytes.js"

/** The mean size of a table with an entry for every other reachable node, packed as tightly as ours. */
export interface FullTable {
  readonly entries: number
  readonly bytes: number
}

/** One that routes by name must hold the names too. */
export function fullTable(graph: Graph, addressing: "label" | "name"): FullTable {
  const nameBytes = addressing === "name" ? nameSetSizes(graph) : () => 0
  let entries = 0
  let bytes = 0
  for (let component = 0; component < componentCount(graph); component++) {
    const { start, end } = componentNodes(graph, component)
    entries += (end - start) * (end - start - 1)
    bytes += (end - start) * nameBytes(component)
    for (let node = start; node < end; node++) bytes += bitsFor(degree(graph, node)) * Math.ceil((end - start) / 8)
  }
  return { entries: Math.round(entries / graph.nodeCount), bytes: Math.round(bytes / graph.nodeCount) }
}

function nameSetSizes(graph: Graph): (component: number) => number {
  const sorted = groupBy(graph.names.sorted, componentCount(graph), (node) => componentOf(graph, node))
  const [names, out] = [new NameSetWriter(graph.names), new ByteWriter()]
  return (component) => {
    names.write(out.reset(), groupAt(sorted, component))
    return out.length
  }
}
