/**
 * Stretch-3 tables for any choice of landmarks A (Thorup and Zwick, "Compact routing schemes", 2001; Cowen, 2001).
 *
 * A node keeps a port toward every landmark and every member of its cluster {v : d(u, v) < d(v, A)}. A packet heads
 * for the destination's nearest landmark until it enters a cluster that holds the destination. A leaf keeps no
 * cluster: it has one port, and no packet passes through it. Clusters and landmark trees are found in parallel.
 */

import { Growable, sequence } from "../../../base/arrays.js"
import { degree, type Graph, reachableFrom } from "../../../graph/graph.js"
import { type ClusterFinder, clusterFinder } from "../../../metric/search/clusters.js"
import { type Landmarks, type NearestLandmarks, nearestHubs } from "../../../metric/search/landmarks.js"
import type { Block } from "../../../pipeline/blocks.js"
import { legend, tables } from "../../../pipeline/outputs.js"
import { job, type Plan, perBlock, type Shards, type Stage } from "../../../pipeline/stage.js"
import { ByteWriter } from "../../../tables/codecs/bytes.js"
import { writePortMap } from "../../../tables/codecs/key-set.js"
import { writePlace } from "../place.js"
import { type PortRows, portRows, portRowWriter } from "../port-rows.js"
import { type LandmarkAddress, landmarkLayout, writeLandmarkAddress } from "./router.js"

/** The clusters of one block, each already in its stored form. */
export type Clusters = {
  readonly bytes: Uint8Array
  readonly end: Uint32Array
  readonly size: Uint32Array
}

export type LandmarkStages<Nearest extends NearestLandmarks = NearestLandmarks> = {
  readonly landmarks: Stage<Landmarks>
  readonly nearest: Stage<Nearest>
  readonly clusters: Stage<Shards<Clusters>>
}

/** From landmarks to clusters. `suffix` tells apart the stages of several rounds. */
export function findClusters(landmarks: Stage<Landmarks>, suffix = ""): LandmarkStages {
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
    run: ({ graph, inputs }) =>
      clusterEncoder(graph, inputs.nearest.distance, clusterFinder(graph, inputs.nearest.distance)),
  })
  return { landmarks, nearest, clusters }
}

/** `toLandmark` is 0 at the landmarks, which have no clusters. */
export function clusterEncoder(
  graph: Graph,
  toLandmark: Float64Array,
  eachCluster: ClusterFinder,
): (block: Block) => Clusters {
  const out = new ByteWriter()
  return ({ start, end: blockEnd }) => {
    const end = new Growable(Uint32Array, blockEnd - start)
    const size = new Uint32Array(blockEnd - start)
    const skipTo = (node: number): void => {
      while (start + end.length < node) end.push(out.varint(0).length)
    }
    out.reset()
    const centers = sequence(start, blockEnd).filter((node) => degree(graph, node) > 1 && toLandmark[node] > 0)
    eachCluster(centers, (center, members, ports, count) => {
      skipTo(center)
      writePortMap(out, degree(graph, center), members, ports, count)
      end.push(out.length)
      size[center - start] = count
    })
    skipTo(blockEnd)
    return { bytes: out.view(), end: end.view(), size }
  }
}

const landmarkAddress = ({ index, port }: NearestLandmarks, node: number): LandmarkAddress => ({
  node,
  landmark: index[node],
  port: port[node],
})

interface LandmarkInputs {
  readonly landmarks: Landmarks
  readonly nearest: NearestLandmarks
  readonly clusters: Shards<Clusters>
  readonly trees: PortRows
}

/** Writes a block's tables as `LandmarkRouter` reads them. Call it for each node in order; it returns the entries. */
function landmarkTableWriter(
  graph: Graph,
  { landmarks, nearest, clusters, trees }: LandmarkInputs,
  block: Block,
): (node: number, out: ByteWriter) => number {
  const writeRow = portRowWriter(graph, landmarks, trees, block)
  const { bytes, end, size } = clusters.at(block.index)
  return (node, out) => {
    const at = node - block.start
    writePlace(out, node, reachableFrom(graph, node)).varint(nearest.distance[node] === 0 ? nearest.index[node] + 1 : 0)
    const landmarkCount = writeRow(node, out)
    out.raw(bytes.subarray(at === 0 ? 0 : end[at - 1], end[at]))
    return landmarkCount + size[at]
  }
}

export const landmarkPlan = ({ landmarks, nearest, clusters }: LandmarkStages, layout = landmarkLayout): Plan => ({
  tables: tables({
    version: 1,
    layout: layout.code,
    inputs: { landmarks, nearest, clusters, trees: portRows("landmark trees", landmarks) },
    run:
      ({ graph, inputs }) =>
      (block, out) => {
        const writeTable = landmarkTableWriter(graph, inputs, block)
        for (let node = block.start; node < block.end; node++) {
          writeLandmarkAddress(out.address, landmarkAddress(inputs.nearest, node))
          out.finishNode({ entries: writeTable(node, out.table) })
        }
      },
  }),
  legend: legend({ version: 1, inputs: { landmarks }, run: ({ inputs }) => ({ landmark: inputs.landmarks }) }),
})
