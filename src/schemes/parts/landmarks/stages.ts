/**
 * Stretch-3 tables for any choice of landmarks A (Thorup and Zwick, "Compact routing schemes", 2001; Cowen, 2001).
 *
 * A node keeps a port toward every landmark and every member of its cluster {v : d(u, v) < d(v, A)}. A packet heads
 * for the destination's nearest landmark until it enters a cluster that holds the destination. A leaf keeps no
 * cluster: it has one port, and no packet passes through it. Clusters and landmark trees are found in parallel.
 */

import { type Graph, reachableFrom } from "../../../graph/graph.js"
import type { Landmarks, NearestLandmarks } from "../../../metric/search/landmarks.js"
import type { Block } from "../../../pipeline/blocks.js"
import { legend, tables } from "../../../pipeline/outputs.js"
import type { Plan, Shards } from "../../../pipeline/stage.js"
import type { ByteWriter } from "../../../tables/codecs/bytes.js"
import { writePlace } from "../place.js"
import { type PortRows, portRows, portRowWriter } from "../port-rows.js"
import { type Clusters, type LandmarkStages, storedCluster } from "./clusters.js"
import { type LandmarkAddress, landmarkLayout, writeLandmarkAddress } from "./router.js"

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
  const stored = clusters.at(block.index)
  return (node, out) => {
    const at = node - block.start
    writePlace(out, node, reachableFrom(graph, node)).varint(nearest.distance[node] === 0 ? nearest.index[node] + 1 : 0)
    const landmarkCount = writeRow(node, out)
    out.raw(storedCluster(stored, at))
    return landmarkCount + stored.size[at]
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
