/**
 * Thorup–Zwick with k = 2: landmark routing, with landmarks that suit the graph and no cluster above 4√n.
 *
 * The bound is reached as in the source's `center` algorithm: find all clusters, make a sample of the nodes with
 * oversized ones landmarks too, and repeat. The first choice anticipates this, so that one round is the rule.
 */
import { components } from "../../graph/graph.js"
import { landmarksOf } from "../../metric/search/landmarks.js"
import { job, repeat, type Stage } from "../../pipeline/stage.js"
import { clusterCap, LandmarkChooser } from "../parts/landmarks/choose.js"
import { oversized, sampleByComponent } from "../parts/landmarks/promotion.js"
import { findClusters, type LandmarkStages } from "../parts/landmarks/stages.js"

type Round = LandmarkStages & { readonly done: Stage<boolean> }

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

export const boundedClusters = (first: LandmarkStages["landmarks"] = suitable): LandmarkStages =>
  repeat(round(first, ""), (previous, index) => round(promote(previous, ` ${index + 1}`), ` ${index + 1}`))

function round(landmarks: LandmarkStages["landmarks"], suffix: string): Round {
  const stages = findClusters(landmarks, suffix)
  const done = job({
    name: `cluster sizes${suffix}`,
    version: 1,
    inputs: { clusters: stages.clusters },
    run: ({ graph, inputs }) => oversized(graph, inputs.clusters, clusterCap).length === 0,
  })
  return { ...stages, done }
}

const promote = ({ landmarks, clusters }: Round, suffix: string): LandmarkStages["landmarks"] =>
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
