/**
 * Thorup–Zwick with k = 2 on a directed graph, after Cowen and Wagner, and Roditty, Thorup and Zwick.
 *
 * For a destination, nodes are ordered by their round trip to it. Its landmark is the first in that order, and every
 * node before that keeps a port toward it. The choice of landmarks, the bound on clusters, the tables and forwarding
 * are those of two-levels.ts. Round trips, bunches and clusters are found in parallel.
 */

import { lowerBound } from "../../base/arrays.js"
import { lowestBit } from "../../base/bits.js"
import type { Graph } from "../../graph/graph.js"
import { bunchFinder } from "../../metric/search/bunches.js"
import type { Claims, ClusterFinder } from "../../metric/search/clusters.js"
import { LANES } from "../../metric/search/port-planes.js"
import {
  LandmarkContest,
  type RoundTripLandmarks,
  roundTripsBySweep,
} from "../../metric/search/round-trip-landmarks.js"
import { type Block, shardCount, shardRange } from "../../pipeline/blocks.js"
import { type Rows, regroup } from "../../pipeline/regroup.js"
import { fanOut, job, type Plan, perBlock } from "../../pipeline/stage.js"
import { type FindClusters, freshStorage } from "../parts/landmarks/clusters.js"
import { directedLandmarkLayout } from "../parts/landmarks/router.js"
import { batchCount, elimination, lanesOf } from "../parts/port-rows.js"
import { directedSketchStage } from "./sketches.js"
import { type TwoLevelOptions, twoLevels } from "./two-levels.js"

/** Each shard of round trips stores 24 bytes a node. */
const MOST_SHARDS = 16

/** A row says that its node holds node `batch + i` for each bit i of `lanes`. */
const columns = { batch: Uint32Array, lanes: Uint16Array, port: Uint32Array }
const ROW_LANES = 16

export function plan(options: TwoLevelOptions): Plan {
  const { routing, landmarks, nearest } = twoLevels(findDirectedClusters, directedLandmarkLayout, options)
  return options.distances ? { ...routing, sketches: directedSketchStage(landmarks, nearest) } : routing
}

export const findDirectedClusters: FindClusters<RoundTripLandmarks> = (
  landmarks,
  suffix = "",
  storage = freshStorage,
) => {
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
      const which = graph.lasting ? "all" : "lowest"
      return (shard, emit) => finder.ports(shardRange(graph.nodeCount, shards, shard), emit, which)
    },
  })
  const clusters = perBlock({
    name: `clusters${suffix}`,
    version: 1,
    inputs: { nearest, bunches },
    run(context) {
      const read = clusterReader(context.graph)
      const store = storage(context)
      return (block) => {
        const rows = context.inputs.bunches.at(block)
        return store(block, { find: read(block, rows), check: (claims) => checkInRows(block, rows, claims) })
      }
    },
  })
  return { landmarks, nearest, clusters }
}

/** A node's rows come in order of batch, and one batch has a row for each port that it takes. */
function clusterReader({ nodeCount }: Graph): (block: Block, rows: Rows<typeof columns>) => ClusterFinder {
  const [members, ports] = [new Uint32Array(nodeCount), new Uint32Array(nodeCount)]
  const portOfLane = new Uint32Array(ROW_LANES)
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

/** In a rebuild the rows list every port that ties. */
const checkInRows = (block: Block, { first, batch, lanes, port }: Rows<typeof columns>, claims: Claims): boolean[] =>
  Array.from(claims.center, (center, at) => {
    const member = claims.member[at]
    const end = first[center - block.start + 1]
    let row = lowerBound(batch, member - ROW_LANES + 1, first[center - block.start], end)
    for (; row < end && batch[row] <= member; row++) {
      if (port[row] === claims.port[at] && (lanes[row] >>> (member - batch[row])) & 1) return true
    }
    return false
  })
