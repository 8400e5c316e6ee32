/** Two levels need no trees, so they have a layout of their own, which cowen shares. */
import type { Plan } from "../../pipeline/stage.js"
import { landmarkPlan } from "../landmarks/stages.js"
import type { Level } from "./bunches.js"
import { levelPlan, levelStages } from "./levels.js"
import { sketchStage } from "./sketches.js"
import { boundedClusters } from "./two-levels.js"

export function plan(k: number, distances: boolean): Plan {
  const complete = (routing: Plan, levels: ReadonlyArray<Level>): Plan =>
    distances ? { ...routing, sketches: sketchStage(levels) } : routing
  if (k === 2) {
    const stages = boundedClusters()
    return complete(landmarkPlan(stages), [{ landmarks: stages.landmarks, pivots: stages.nearest }])
  }
  const stages = levelStages(k)
  return complete(levelPlan(k, stages), stages.levels)
}
