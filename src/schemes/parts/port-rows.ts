/** The stage that gives every node its port toward every landmark of its component, and the writer of that row. */
import { bitsFor } from "../../base/bits.js"
import { componentOf, degree, type Graph } from "../../graph/graph.js"
import { eliminate } from "../../metric/search/elimination.js"
import type { Landmarks } from "../../metric/search/landmarks.js"
import { firstPlanes, LANES, type Lanes, type WhichPorts } from "../../metric/search/port-planes.js"
import { planesBySweep } from "../../metric/search/sweep.js"
import { type Block, shardRange } from "../../pipeline/blocks.js"
import { job, type Scattered, type Stage, scatter } from "../../pipeline/stage.js"
import type { ByteWriter } from "../../tables/codecs/bytes.js"
import { planeBytes } from "../../tables/codecs/port-row.js"

/** For each batch of 32 landmarks in a shard, the planes of one block's nodes. */
export type PortRows = Scattered<Uint32Array[]>

/** Every block reads a piece of every shard, so there are more only where a shard would sweep too many nodes. */
const USUAL_SHARDS = 256
const SWEPT_A_SHARD = 2 ** 24

/** How many shards to make of the batches' sweeps. */
function sweepShards({ nodeCount }: Graph, batches: number): number {
  return Math.min(batches, Math.max(USUAL_SHARDS, Math.ceil((batches * nodeCount) / SWEPT_A_SHARD)))
}

export function batchCount({ first }: Landmarks): number {
  let most = 1
  for (let component = 1; component < first.length; component++)
    most = Math.max(most, first[component] - first[component - 1])
  return Math.ceil(most / LANES)
}

/** Lane i of batch b is landmark number 32·b + i of every component that has so many. */
export function lanesOf({ node, first }: Landmarks, batch: number): Lanes {
  const lanes: number[][] = []
  for (let component = 0; component + 1 < first.length; component++) {
    const start = first[component] + batch * LANES
    for (let lane = 0; lane < Math.min(LANES, first[component + 1] - start); lane++) {
      lanes[lane] ??= []
      lanes[lane].push(node[start + lane])
    }
  }
  return lanes
}

/** It depends on the graph alone, so it runs beside a scheme's first stages, and once however many stages sweep. */
export const elimination = job({ name: "elimination", version: 3, inputs: {}, run: ({ graph }) => eliminate(graph) })

/** A full shortest-path tree for each landmark, regrouped by node. */
export const portRows = (name: string, landmarks: Stage<Landmarks>, ports: WhichPorts = "lowest"): Stage<PortRows> =>
  scatter({
    name,
    version: 1,
    inputs: { landmarks, elimination },
    shards: ({ graph, inputs }) => sweepShards(graph, batchCount(inputs.landmarks)),
    run({ graph, inputs: { landmarks, elimination } }, shards) {
      const findPlanes = planesBySweep(graph, elimination, ports)
      const firstPlane = firstPlanes(graph, ports)
      return (shard) => {
        const { start, end } = shardRange(batchCount(landmarks), shards, shard)
        const batches = Array.from({ length: end - start }, (_, at) => findPlanes(lanesOf(landmarks, start + at)))
        return (block) => batches.map((planes) => planes.subarray(firstPlane[block.start], firstPlane[block.end]))
      }
    },
  })

/** Writes the rows of a block as `PortRow` reads them. Call it for each node in order; it returns the row's size. */
export function portRowWriter(
  graph: Graph,
  { first }: Landmarks,
  rows: PortRows,
  block: Block,
): (node: number, out: ByteWriter) => number {
  const batches = rows.at(block).flat()
  let plane = 0
  let view: DataView = new DataView(new ArrayBuffer(0))
  return (node, out) => {
    const component = componentOf(graph, node)
    const size = first[component + 1] - first[component]
    const stride = planeBytes(size)
    const width = bitsFor(degree(graph, node))
    // The last word of a plane may reach up to three bytes past it; the next write covers them.
    out.varint(size).reserve(width * stride + 4)
    if (view.byteLength !== out.buffer.length) view = new DataView(out.buffer.buffer)
    for (const end = plane + width; plane < end; plane++, out.length += stride) {
      for (let batch = 0; 4 * batch < stride; batch++)
        view.setUint32(out.length + 4 * batch, batches[batch][plane], true)
    }
    return size
  }
}
