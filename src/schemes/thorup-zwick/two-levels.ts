/**
 * Thorup–Zwick with k = 2: landmark routing, with landmarks that suit the graph and no cluster above 4√n.
 *
 * The bound is reached as in the source's `center` algorithm: find all clusters, make a sample of the nodes with
 * oversized ones landmarks too, and repeat. The first choice anticipates this, so that one round is the rule.
 */

import { components } from "../../graph/graph.js"
import { type Landmarks, landmarksOf, type NearestLandmarks } from "../../metric/search/landmarks.js"
import { job, type Stage } from "../../pipeline/stage.js"
import type { Layout } from "../../tables/router.js"
import { boundClusters } from "../parts/landmarks/bounded.js"
import { clusterCap, LandmarkChooser } from "../parts/landmarks/choose.js"
import type { FindClusters, LandmarkStages } from "../parts/landmarks/clusters.js"
import { sampleByComponent } from "../parts/landmarks/promotion.js"
import { landmarkPlan } from "../parts/landmarks/stages.js"
import { lastingRouting, type Routing } from "../parts/lasting/stages.js"
import type { PlanOptions } from "../scheme.js"
import { explainCount, steeredLandmarks } from "./steered.js"

const suitable = job({
  name: "landmarks",
  version: 1,
  inputs: {},
  run({ graph, random }) {
    const chooser = new LandmarkChooser(graph, random())
    return landmarksOf(
      graph,
      [...components(graph)].flatMap((nodes) => chooser.choose(nodes)),
    )
  },
})

export const boundedClusters = <Stages extends LandmarkStages>(
  find: (landmarks: Stage<Landmarks>, suffix: string) => Stages,
  first: Stage<Landmarks> = suitable,
): Omit<Stages, "landmarks"> & Pick<LandmarkStages, "landmarks"> =>
  boundClusters(find, {
    first,
    cap: clusterCap,
    promote({ graph, inputs, random }, candidates) {
      const sample = sampleByComponent(graph, candidates, random(), (size) => Math.sqrt(size) / 4)
      return landmarksOf(graph, [...inputs.landmarks.node, ...sample])
    },
  })

export type TwoLevelOptions = PlanOptions & { readonly landmarks?: number | undefined }

/** The tables of a fresh build, which have `layout`, or of a rebuild; and the stages that sketches go on from. */
export function twoLevels<Nearest extends NearestLandmarks>(
  find: FindClusters<Nearest>,
  layout: Layout,
  { previous, landmarks: count, required = [] }: TwoLevelOptions,
): Routing<Nearest> {
  const first = count === undefined && required.length === 0 ? suitable : steeredLandmarks({ count, required })
  if (previous !== undefined) return lastingRouting(find, { landmarks: first, cap: clusterCap, count, required })
  const stages = boundedClusters(find, first)
  const landmarks = count === undefined ? stages.landmarks : explainCount(stages.landmarks, { count, required })
  return { ...stages, routing: landmarkPlan({ ...stages, landmarks }, layout) }
}
