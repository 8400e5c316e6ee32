/** The last stages of schemes A, B and C: the tables, and the legend of their landmarks. */

import type { Graph } from "../../../graph/graph.js"
import type { Block } from "../../../pipeline/blocks.js"
import { legend, tables } from "../../../pipeline/outputs.js"
import type { Inputs, OutputsOf, Plan } from "../../../pipeline/stage.js"
import type { Common, CommonStages } from "./stages.js"
import { type LegWriter, TableWriter } from "./table-writer.js"

/** `legOf` runs once in each worker, and what it returns once for each block of nodes. */
export const dictionaryPlan = <I extends Inputs>(
  layout: number,
  inputs: CommonStages & I,
  legOf: (graph: Graph, inputs: Common & OutputsOf<I>) => (block: Block) => LegWriter,
): Plan => ({
  tables: tables({
    version: 1,
    layout,
    inputs,
    run(context) {
      const outputs = context.inputs as Common & OutputsOf<I>
      const writer = new TableWriter(context.graph, outputs)
      const legFor = legOf(context.graph, outputs)
      return (block, out) => writer.write(block, legFor(block), out)
    },
  }),
  legend: legend({
    version: 1,
    inputs: { landmarks: inputs.landmarks },
    run: ({ inputs: { landmarks } }) => ({ landmark: landmarks }),
  }),
})
