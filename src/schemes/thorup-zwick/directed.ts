/**
 * Thorup–Zwick with k = 2 on a directed graph, after Cowen and Wagner, and Roditty, Thorup and Zwick.
 *
 * For a destination, nodes are ordered by their round trip to it. Its landmark is the first in that order, and every
 * node before that keeps a port toward it. The choice of landmarks, the bound on clusters, the tables and forwarding
 * are those of two-levels.ts. Round trips, bunches and clusters are found in parallel.
 */

import { lowestBit } from "../../base/bits.js"
import type { Graph } from "../../graph/graph.js"
import { bunchFinder } from "../../metric/search/bunches.js"
import type { ClusterFinder } from "../../metric/search/clusters.js"
import type { Landmarks } from "../../metric/search/landmarks.js"
import { LANES } from "../../metric/search/port-planes.js"
import {
  LandmarkContest,
  type RoundTripLandmarks,
  roundTripsBySweep,
} from "../../metric/search/round-trip-landmarks.js"
import { type Block, shardCount, shardRange } from "../../pipeline/blocks.js"
import { type Rows, regroup } from "../../pipeline/regroup.js"
import { fanOut, job, type Plan, perBlock, type Stage } from "../../pipeline/stage.js"
import { directedLandmarkLayout } from "../parts/landmarks/router.js"
import { clusterEncoder, type LandmarkStages, landmarkPlan } from "../parts/landmarks/stages.js"
import { batchCount, elimination, lanesOf } from "../parts/port-rows.js"
import { directedSketchStage } from "./sketches.js"
import { boundedClusters } from "./two-levels.js"

/** Each shard of round trips stores 24 bytes a node. */
const MOST_SHARDS = 16

/** A row says that its node holds node `batch + i` for each bit i of `lanes`. */
const columns = { batch: Uint32Array, lanes: Uint16Array, port: Uint32Array }

export function plan(distances: boolean): Plan {
  const stages = boundedClusters(findDirectedClusters)
  const routing = landmarkPlan(stages, directedLandmarkLayout)
  return distances ? { ...routing, sketches: directedSketchStage(stages.landmarks, stages.nearest) } : routing
}

export function findDirectedClusters(landmarks: Stage<Landmarks>, suffix: string): LandmarkStages<RoundTripLandmarks> {
  const roundTrips = fanOut({
    name: `round trips${suffix}`,
    version: 1,
    inputs: { landmarks, elimination },
    shards: ({ inputs }) => Math.min(MOST_SHARDS, batchCount(inputs.landmarks)),
    run({ graph, inputs: { landmarks, elimination } }, shards) {
      const offerLanes = roundTripsBySweep(graph, elimination)
      return (shard) => {
        const contest = new LandmarkContest(graph, landmarks)
        const { start, end } = shardRange(batchCount(landmarks), shards, shard)
        for (let batch = start; batch < end; batch++) offerLanes(lanesOf(landmarks, batch), batch * LANES, contest)
        return contest.best
      }
    },
  })
  const nearest = job({
    name: `nearest landmarks${suffix}`,
    version: 1,
    inputs: { landmarks, roundTrips },
    run({ graph, inputs, note }) {
      note("landmarks", inputs.landmarks.node.length)
      const contest = new LandmarkContest(graph, inputs.landmarks)
      for (const winners of inputs.roundTrips) contest.merge(winners)
      return contest.best
    },
  })
  const bunches = regroup({
    name: `bunches${suffix}`,
    version: 1,
    inputs: { nearest },
    columns,
    shards: ({ graph: { nodeCount } }) => shardCount(nodeCount, nodeCount ** 1.5 / 2),
    run({ graph, inputs }, shards) {
      const finder = bunchFinder(graph, inputs.nearest)
      return (shard, emit) => finder.ports(shardRange(graph.nodeCount, shards, shard), emit)
    },
  })
  const clusters = perBlock({
    name: `clusters${suffix}`,
    version: 1,
    inputs: { nearest, bunches },
    run({ graph, inputs }) {
      const read = clusterReader(graph)
      return (block) => clusterEncoder(graph, inputs.nearest.distance, read(block, inputs.bunches.at(block)))(block)
    },
  })
  return { landmarks, nearest, clusters }
}

/** A node's rows come in order of batch, and one batch has a row for each port that it takes. */
function clusterReader({ nodeCount }: Graph): (block: Block, rows: Rows<typeof columns>) => ClusterFinder {
  const [members, ports] = [new Uint32Array(nodeCount), new Uint32Array(nodeCount)]
  const portOfLane = new Uint32Array(16)
  return (block, { first, batch, lanes, port }) =>
    (centers, visit) => {
      for (const center of centers) {
        let count = 0
        for (let row = first[center - block.start], end = first[center - block.start + 1]; row < end; ) {
          const base = batch[row]
          let all = 0
          for (; row < end && batch[row] === base; all |= lanes[row++]) {
            for (let rest = lanes[row]; rest !== 0; rest &= rest - 1) portOfLane[lowestBit(rest)] = port[row]
          }
          for (; all !== 0; all &= all - 1) {
            members[count] = base + lowestBit(all)
            ports[count++] = portOfLane[lowestBit(all)]
          }
        }
        visit(center, members, ports, count)
      }
    }
}
