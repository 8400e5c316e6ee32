// Plans made for tests of the pipeline.
import { tables } from "#pipeline/outputs.js"
import { buildInline } from "./builds.js"
import { gridEdges } from "./graphs.js"

/** 225 nodes, in four blocks. */
export const grid = gridEdges(15, 15)

/** A plan that ends in tables which hold `write(inputs, node, block)`, a number, for each node. */
export const planOver = (inputs, write = () => 0) => ({
  tables: tables({
    version: 1,
    layout: 1,
    inputs,
    run: (context) => (block, out) => {
      for (let node = block.start; node < block.end; node++) {
        out.table.varint(write(context.inputs, node, block) ?? 0)
        out.finishNode({ entries: 0 })
      }
    },
  }),
})

export const buildPlan = (plan, options = {}) => buildInline(grid, { planOf: async () => plan, ...options })

/** A progress listener that ends the build, as a crash would, once `stage` has finished `shards` shards. */
export const crashIn =
  (stage, shards = 1) =>
  (event) => {
    if (event._tag === "StageAdvanced" && event.stage === stage && event.done === shards) throw new Error("crash")
  }
