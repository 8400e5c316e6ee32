/**
 * Level 0: the nodes that a table reaches by shortest paths. They are the node's cluster, {v : d(u, v) < d(v, A₁)}.
 * With odd k a handshake starts from the other end, so they include its bunch too, {v : d(u, v) < d(u, A₁)}.
 */
import { sequence } from "../../../base/arrays.js"
import { degree, type Graph } from "../../../graph/graph.js"
import { clusterFinder } from "../../../metric/search/clusters.js"
import { type Landmarks, landmarksOf } from "../../../metric/search/landmarks.js"
import type { Block } from "../../../pipeline/blocks.js"
import { job, perBlock, repeat, type Shards, type Stage } from "../../../pipeline/stage.js"
import { ByteWriter } from "../../../tables/codecs/bytes.js"
import { writePortMap } from "../../../tables/codecs/key-set.js"
import { oversized, sampleByComponent } from "../landmarks/promotion.js"
import { type CellStages, type Encoded, withCells } from "./cells.js"
import { isSourceLevel } from "./level-table.js"

/** The port maps of one block, and their sizes. */
export type Near = Encoded & { readonly size: Uint32Array }

type Round = CellStages & { readonly near: Stage<Shards<Near>>; readonly done: Stage<boolean> }

/** No near set is larger, in a component of this size. */
const capFor =
  (k: number) =>
  (size: number): number =>
    12 * size ** (1 / k)

/** As in the source's `center` algorithm, a sample of the nodes with oversized sets joins A₁, until there are none. */
export const boundedNearSets = (k: number, landmarks: Stage<Landmarks>): Round =>
  repeat(round(k, landmarks, ""), (previous, index) => {
    const suffix = `, round ${index + 1}`
    return round(k, promote(k, previous, suffix), suffix)
  })

function round(k: number, landmarks: Stage<Landmarks>, suffix: string): Round {
  const { pivots } = withCells(1, landmarks, suffix)
  const near = perBlock({
    name: `near nodes${suffix}`,
    version: 1,
    inputs: { pivots },
    run: ({ graph, inputs }) => nearEncoder(graph, k, inputs.pivots.distance),
  })
  const done = job({
    name: `near set sizes${suffix}`,
    version: 1,
    inputs: { near },
    run: ({ graph, inputs }) => oversized(graph, inputs.near, capFor(k)).length === 0,
  })
  return { landmarks, pivots, near, done }
}

const promote = (k: number, { landmarks, near }: Round, suffix: string): Stage<Landmarks> =>
  job({
    name: `level 1 landmarks${suffix}`,
    version: 1,
    inputs: { landmarks, near },
    run({ graph, inputs, random }) {
      const sample = sampleByComponent(
        graph,
        oversized(graph, inputs.near, capFor(k)),
        random(),
        (size) => size ** (1 - 1 / k) / 4,
      )
      return landmarksOf(graph, [...inputs.landmarks.node, ...sample])
    },
  })

/** `limit` is each node's distance to A₁. */
function nearEncoder(graph: Graph, k: number, limit: Float64Array): (block: Block) => Near {
  const eachSet = clusterFinder(graph, limit, isSourceLevel(0, k) ? "cluster" : "both")
  const out = new ByteWriter()
  return (block) => {
    const size = new Uint32Array(block.end - block.start)
    const start = new Uint32Array(size.length + 1)
    out.reset()
    eachSet(sequence(block.start, block.end), (center, members, ports, count) => {
      writePortMap(out, degree(graph, center), members, ports, count)
      size[center - block.start] = count
      start[center - block.start + 1] = out.length
    })
    return { bytes: out.view(), start, size }
  }
}
