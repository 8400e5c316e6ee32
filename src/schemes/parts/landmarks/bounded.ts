/** Rounds that bound every cluster: find them all, make some nodes with oversized ones landmarks too, and repeat. */
import type { Landmarks } from "../../../metric/search/landmarks.js"
import { type Context, job, repeat, type Stage } from "../../../pipeline/stage.js"
import type { LandmarkStages } from "./clusters.js"
import { type BySize, oversized } from "./promotion.js"

export interface Bounding<L extends Landmarks> {
  readonly first: Stage<L>
  readonly cap: BySize
  /** The landmarks of round 1, 2, …, from those of the round before and the nodes whose clusters were too large. */
  promote(context: Context<{ readonly landmarks: L }>, candidates: number[], round: number): L
}

/** `find` declares a round's stages from landmarks to clusters; the suffix tells the rounds apart. */
export function boundClusters<L extends Landmarks, Stages extends LandmarkStages>(
  find: (landmarks: Stage<L>, suffix: string) => Stages,
  { first, cap, promote }: Bounding<L>,
): Omit<Stages, "landmarks"> & { readonly landmarks: Stage<L> } {
  const round = (landmarks: Stage<L>, suffix: string): Stages & { landmarks: Stage<L>; done: Stage<boolean> } => {
    const stages = find(landmarks, suffix)
    const done = job({
      name: `cluster sizes${suffix}`,
      version: 1,
      inputs: { clusters: stages.clusters },
      run: ({ graph, inputs }) => oversized(graph, inputs.clusters, cap).length === 0,
    })
    return { ...stages, landmarks, done }
  }
  return repeat(round(first, ""), (before, index) => {
    const suffix = ` ${index + 1}`
    const { landmarks, clusters }: { landmarks: Stage<L> } & Pick<LandmarkStages, "clusters"> = before
    const promoted = job({
      name: `landmarks${suffix}`,
      version: 1,
      inputs: { landmarks, clusters },
      run: (context) => promote(context, oversized(context.graph, context.inputs.clusters, cap), index),
    })
    return round(promoted, suffix)
  })
}
