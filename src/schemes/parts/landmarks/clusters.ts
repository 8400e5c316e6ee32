/** From landmarks to every node's cluster, in its stored form. Clusters are found in parallel. */
import { Growable, sequence } from "../../../base/arrays.js"
import { degree, type Graph } from "../../../graph/graph.js"
import {
  type Claims,
  type ClusterFinder,
  type ClusterVisitor,
  checkPorts,
  clusterFinder,
} from "../../../metric/search/clusters.js"
import { type Landmarks, type NearestLandmarks, nearestHubs } from "../../../metric/search/landmarks.js"
import type { Block } from "../../../pipeline/blocks.js"
import { type Context, job, perBlock, type Shards, type Stage } from "../../../pipeline/stage.js"
import { ByteWriter } from "../../../tables/codecs/bytes.js"
import { writePortMap } from "../../../tables/codecs/key-set.js"

/** The clusters of one block, each already in its stored form. */
export type Clusters = {
  readonly bytes: Uint8Array
  readonly end: Uint32Array
  readonly size: Uint32Array
}

/** The bytes of the block's node number `at`. */
export const storedCluster = ({ bytes, end }: Clusters, at: number): Uint8Array =>
  bytes.subarray(at === 0 ? 0 : end[at - 1], end[at])

export type LandmarkStages<Nearest extends NearestLandmarks = NearestLandmarks> = {
  readonly landmarks: Stage<Landmarks>
  readonly nearest: Stage<Nearest>
  readonly clusters: Stage<Shards<Clusters>>
}

/** What can be asked about the clusters of a block. */
export interface ClusterSearch {
  readonly find: ClusterFinder
  /** Whether each port begins a shortest path to its member. Only a rebuild may ask. */
  check(claims: Claims): boolean[]
}

/** Runs once in each worker; what it returns puts a block's clusters into their stored form. */
export type ClusterStorage = (
  context: Context<{ readonly nearest: NearestLandmarks }>,
) => (block: Block, search: ClusterSearch) => Clusters

/** Declares the stages from landmarks to clusters. `suffix` tells apart those of several rounds. */
export type FindClusters<Nearest extends NearestLandmarks = NearestLandmarks> = (
  landmarks: Stage<Landmarks>,
  suffix?: string,
  storage?: ClusterStorage,
) => LandmarkStages<Nearest>

export const freshStorage: ClusterStorage = ({ graph, inputs }) => {
  const out = new ByteWriter()
  const write: ClusterVisitor = (center, members, ports, count) =>
    writePortMap(out, degree(graph, center), members, ports, count)
  return (block, { find }) => encodeClusters(graph, inputs.nearest, block, find, out, write)
}

export const findClusters: FindClusters = (landmarks, suffix = "", storage = freshStorage) => {
  const nearest = job({
    name: `nearest landmarks${suffix}`,
    version: 1,
    inputs: { landmarks },
    run({ graph, inputs, note }) {
      note("landmarks", inputs.landmarks.node.length)
      return nearestHubs(graph, inputs.landmarks)
    },
  })
  const clusters = perBlock({
    name: `clusters${suffix}`,
    version: 1,
    inputs: { nearest },
    run(context) {
      const { graph, inputs } = context
      const find = clusterFinder(graph, inputs.nearest.distance)
      const store = storage(context)
      return (block) => store(block, { find, check: (claims) => checkPorts(graph, find, claims) })
    },
  })
  return { landmarks, nearest, clusters }
}

/** `write` appends one cluster to `out`. A landmark has none, and nor has a node with one of `choices` or none. */
export function encodeClusters(
  choices: Pick<Graph, "firstArc">,
  { distance }: NearestLandmarks,
  { start, end: blockEnd }: Block,
  find: ClusterFinder,
  out: ByteWriter,
  write: ClusterVisitor,
): Clusters {
  const end = new Growable(Uint32Array, blockEnd - start)
  const size = new Uint32Array(blockEnd - start)
  const skipTo = (node: number): void => {
    while (start + end.length < node) end.push(out.varint(0).length)
  }
  out.reset()
  const centers = sequence(start, blockEnd).filter((node) => degree(choices, node) > 1 && distance[node] > 0)
  find(centers, (center, members, ports, count) => {
    skipTo(center)
    write(center, members, ports, count)
    end.push(out.length)
    size[center - start] = count
  })
  skipTo(blockEnd)
  return { bytes: out.view(), end: end.view(), size }
}
