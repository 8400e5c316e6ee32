/**
 * Thorup–Zwick with k = 2: landmark routing, with landmarks that suit the graph and no cluster above 4√n.
 *
 * The bound is reached as in the source's `center` algorithm: find all clusters, make a sample of the nodes with
 * oversized ones landmarks too, and repeat. The first choice anticipates this, so that one round is the rule.
 */

import { components } from "../../graph/graph.js"
import { type Landmarks, landmarksOf } from "../../metric/search/landmarks.js"
import { job, repeat, type Stage } from "../../pipeline/stage.js"
import { clusterCap, LandmarkChooser } from "../parts/landmarks/choose.js"
import { oversized, sampleByComponent } from "../parts/landmarks/promotion.js"
import type { LandmarkStages } from "../parts/landmarks/stages.js"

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

/** `find` declares a round's stages from landmarks to clusters; the suffix tells the rounds apart. */
export const boundedClusters = <Stages extends LandmarkStages>(
  find: (landmarks: Stage<Landmarks>, suffix: string) => Stages,
  first: Stage<Landmarks> = suitable,
): Stages =>
  repeat(round(find(first, ""), ""), (previous, index) => {
    const suffix = ` ${index + 1}`
    return round(find(promote(previous, suffix), suffix), suffix)
  })

function round<Stages extends LandmarkStages>(
  stages: Stages,
  suffix: string,
): Stages & { readonly done: Stage<boolean> } {
  const done = job({
    name: `cluster sizes${suffix}`,
    version: 1,
    inputs: { clusters: stages.clusters },
    run: ({ graph, inputs }) => oversized(graph, inputs.clusters, clusterCap).length === 0,
  })
  return { ...stages, done }
}

const promote = ({ landmarks, clusters }: LandmarkStages, suffix: string): Stage<Landmarks> =>
  job({
    name: `landmarks${suffix}`,
    version: 1,
    inputs: { landmarks, clusters },
    run({ graph, inputs, random }) {
      const candidates = oversized(graph, inputs.clusters, clusterCap)
      const sample = sampleByComponent(graph, candidates, random(), (size) => Math.sqrt(size) / 4)
      return landmarksOf(graph, [...inputs.landmarks.node, ...sample])
    },
  })
