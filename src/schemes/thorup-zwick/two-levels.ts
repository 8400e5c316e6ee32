/**
 * Thorup–Zwick with k = 2: landmark routing, with landmarks that suit the graph and no cluster above 4√n.
 *
 * The bound is reached as in the source's `center` algorithm: find all clusters, make a sample of the nodes with
 * oversized ones landmarks too, and repeat. The first choice anticipates this, so that one round is the rule.
 */
import { shuffle } from "../../base/random.js"
import { components, type Graph, reachableFrom } from "../../graph/graph.js"
import { landmarksOf } from "../../metric/landmarks.js"
import type { Blocks } from "../../pipeline/blocks.js"
import { job, type Plan, repeat, type Shards, type Stage } from "../../pipeline/stage.js"
import { type Clusters, findClusters, type LandmarkStages, landmarkPlan } from "../landmarks/stages.js"
import { clusterCap, LandmarkChooser } from "./choose-landmarks.js"

type Round = LandmarkStages & { readonly done: Stage<boolean> }

export const plan = (): Plan => landmarkPlan(boundedClusters())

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
    run: ({ graph, blocks, inputs }) => oversized(graph, blocks, inputs.clusters).length === 0,
  })
  return { ...stages, done }
}

const promote = ({ landmarks, clusters }: Round, suffix: string): LandmarkStages["landmarks"] =>
  job({
    name: `landmarks${suffix}`,
    version: 1,
    inputs: { landmarks, clusters },
    run({ graph, blocks, inputs, random }) {
      const promoted = new Map<number, number>()
      const sample = shuffle(oversized(graph, blocks, inputs.clusters), random()).filter((node) => {
        const { start, end } = reachableFrom(graph, node)
        const before = promoted.get(start) ?? 0
        promoted.set(start, before + 1)
        return before < Math.sqrt(end - start) / 4
      })
      return landmarksOf(graph, [...inputs.landmarks.node, ...sample])
    },
  })

function oversized(graph: Graph, blocks: Blocks, clusters: Shards<Clusters>): number[] {
  const nodes: number[] = []
  for (const block of blocks) {
    clusters.at(block.index).size.forEach((size, at) => {
      if (size > 0 && size > clusterCap(reachableFrom(graph, block.start + at))) nodes.push(block.start + at)
    })
  }
  return nodes
}
