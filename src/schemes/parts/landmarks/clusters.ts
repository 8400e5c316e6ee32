/** From landmarks to every node's cluster, in its stored form. Clusters are found in parallel. */
import { sequence } from "../../../base/arrays.js"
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
interface ClusterSearch {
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
  return (block, { find }) => {
    const centers = sequence(block.start, block.end).filter((node) => keepsCluster(graph, inputs.nearest, node))
    return encodeClusters(block, out, (visit) => find(centers, visit), {
      found: (center, members, ports, count) => writePortMap(out, degree(graph, center), members, ports, count),
      other: () => writeNoCluster(out),
    })
  }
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

/** A landmark has no cluster, and a node with only one of `choices` needs none. */
export const keepsCluster = (choices: Pick<Graph, "firstArc">, { distance }: NearestLandmarks, node: number): boolean =>
  degree(choices, node) > 1 && distance[node] > 0

export function writeNoCluster(out: ByteWriter): number {
  out.varint(0)
  return 0
}

/** Each appends one node's cluster to `out`: one that the search has `found`, or any `other`, of which it returns the size. */
interface ClusterWriters {
  readonly found: ClusterVisitor
  other(node: number): number
}

export function encodeClusters(
  block: Block,
  out: ByteWriter,
  search: (visit: ClusterVisitor) => void,
  { found, other }: ClusterWriters,
): Clusters {
  const [end, size] = [0, 1].map(() => new Uint32Array(block.end - block.start))
  let at = 0
  const skipTo = (node: number): void => {
    for (; block.start + at < node; end[at++] = out.length) size[at] = other(block.start + at)
  }
  out.reset()
  search((center, members, ports, count) => {
    skipTo(center)
    found(center, members, ports, count)
    size[at] = count
    end[at++] = out.length
  })
  skipTo(block.end)
  return { bytes: out.view(), end, size }
}
