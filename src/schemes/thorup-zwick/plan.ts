/** Two levels need no trees, so they have a layout of their own, which cowen shares. */

import { legend, tables } from "../../pipeline/outputs.js"
import type { Plan } from "../../pipeline/stage.js"
import { findClusters } from "../parts/landmarks/clusters.js"
import { landmarkLayout } from "../parts/landmarks/router.js"
import type { Level } from "../parts/levels/bunches.js"
import { levelWriter } from "../parts/levels/level-writer.js"
import { type LevelStages, levelStages } from "../parts/levels/stages.js"
import { levelLayout } from "./router.js"
import { sketchStage } from "./sketches.js"
import { type TwoLevelOptions, twoLevels } from "./two-levels.js"

export function plan(k: number, options: TwoLevelOptions): Plan {
  const complete = (routing: Plan, levels: ReadonlyArray<Level>): Plan =>
    options.distances ? { ...routing, sketches: sketchStage(levels) } : routing
  if (k === 2) {
    const { routing, landmarks, nearest } = twoLevels(findClusters, landmarkLayout, options)
    return complete(routing, [{ landmarks, pivots: nearest }])
  }
  const stages = levelStages(k)
  return complete(levelPlan(k, stages), stages.levels)
}

const levelPlan = (k: number, stages: LevelStages): Plan => ({
  tables: tables({
    version: 1,
    layout: levelLayout.code,
    inputs: stages.inputs,
    run:
      ({ graph, inputs }) =>
      (block, out) => {
        const writer = levelWriter(graph, k, inputs, block)
        for (let node = block.start; node < block.end; node++) {
          writer.address(node, out.address)
          out.finishNode({ entries: writer.table(node, out.table) })
        }
      },
  }),
  legend: legend({ version: 1, inputs: { keys: stages.legend }, run: ({ inputs }) => inputs.keys }),
})
