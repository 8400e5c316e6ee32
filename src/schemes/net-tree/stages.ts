/** The net tree as a scheme of its own. The slack schemes route with the same tables, so its stages are in parts/nets/. */

import { tables } from "../../pipeline/outputs.js"
import type { Plan } from "../../pipeline/stage.js"
import { netsStage } from "../parts/nets/stages.js"
import { netTreeStages, rangeTableWriter } from "../parts/nets/tree-stages.js"
import { intervalLayout } from "../parts/ranges/router.js"

export const plan = (epsilon: number): Plan => ({
  tables: tables({
    version: 2,
    layout: intervalLayout.code,
    inputs: netTreeStages(netsStage(), epsilon),
    run:
      ({ graph, inputs }) =>
      (block, out) => {
        const writeTable = rangeTableWriter(graph, inputs, block)
        for (let node = block.start; node < block.end; node++) {
          out.address.varint(inputs.tree.label[node])
          out.finishNode({ entries: writeTable(node, out.table) })
        }
      },
  }),
})
