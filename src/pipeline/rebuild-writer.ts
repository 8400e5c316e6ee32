/** What a rebuild adds to the writing of any scheme's tables: lasting ports, and a count of what has changed. */
import { portCount, portsOfArcs } from "../graph/lasting.js"
import { sameBytes } from "../tables/codecs/bytes.js"
import { KEPT_PORTS_LAYOUT, writeKeptPorts } from "../tables/kept-ports.js"
import { RecordWriter } from "../tables/record-file.js"
import type { Succession } from "../tables/succession.js"
import type { Block } from "./blocks.js"
import type { Context } from "./stage.js"

/** It notes `changedAddresses` and `changedTables`, among the nodes that both builds have. */
export function rebuildWriter(
  { graph, stretchBound, note }: Context<unknown>,
  previous: Succession,
  block: Block,
  stage: { readonly layout: number; readonly lasting?: true },
): RecordWriter {
  const records = previous.recordsOf(block)
  const layout = stage.lasting ? stage.layout : KEPT_PORTS_LAYOUT
  let [addresses, tables] = [0, 0]
  const out = new RecordWriter(graph, block, layout, stretchBound, (node, shared) => {
    if (!stage.lasting) {
      const inner = out.table.toBytes()
      const ports = portsOfArcs(graph).subarray(graph.firstArc[node], graph.firstArc[node + 1])
      writeKeptPorts(out.table.reset(), stage.layout, portCount(graph, node), ports).raw(inner)
    }
    const before = records[node - block.start]
    const after = { layout, address: out.address.view(), own: out.table.view(), shared }
    if (before && !sameBytes(before.address, after.address)) addresses++
    if (before && !previous.sameTable(node, before, after)) tables++
    if (node + 1 < block.end) return
    note("changedAddresses", addresses)
    note("changedTables", tables)
  })
  return out
}
