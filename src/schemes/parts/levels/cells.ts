/** A level's cells: each node belongs to its nearest landmark, its *pivot*, and a cell is one shortest-path tree. */
import { sequence } from "../../../base/arrays.js"
import { degree, type Graph } from "../../../graph/graph.js"
import { Search } from "../../../metric/search/dijkstra.js"
import { type Landmarks, type NearestLandmarks, nearestHubs } from "../../../metric/search/landmarks.js"
import { heavyPathLabel, heavyPathRecord } from "../../../metric/trees/heavy-paths.js"
import { Tree } from "../../../metric/trees/tree.js"
import { job, type Stage } from "../../../pipeline/stage.js"
import { ByteWriter } from "../../../tables/codecs/bytes.js"
import { writeHeavyPathLabel, writeHeavyPathRecord } from "../trees/heavy-paths.js"

/** Item i is `bytes[start[i]..start[i + 1])`. */
export type Encoded = { readonly bytes: Uint8Array; readonly start: Uint32Array }

function encodeEach(count: number, write: (index: number, out: ByteWriter) => void): Encoded {
  const out = new ByteWriter(8 * count)
  const start = new Uint32Array(count + 1)
  for (let index = 0; index < count; index++) {
    write(index, out)
    start[index + 1] = out.length
  }
  return { bytes: out.view(), start }
}

export const copyItem = (out: ByteWriter, { bytes, start }: Encoded, index: number): ByteWriter =>
  out.copy(bytes, start[index], start[index + 1])

/** By node: the distance to its pivot and that pivot's number, and its record and label in the cell's tree. */
export type Cells = Pick<NearestLandmarks, "distance" | "index"> & {
  readonly records: Encoded
  readonly labels: Encoded
}

export function findCells(graph: Graph, landmarks: Landmarks): Cells {
  const search = new Search(graph)
  const { distance, index } = nearestHubs(graph, landmarks, search)
  // In order of node, not of distance, the tree is read with far fewer cache misses.
  const tree = new Tree(graph).ofPorts(sequence(0, graph.nodeCount), search.portToOrigin)
  const records = encodeEach(graph.nodeCount, (node, out) =>
    writeHeavyPathRecord(out, degree(graph, node), heavyPathRecord(tree, tree.indexOf(node))),
  )
  const labels = encodeEach(graph.nodeCount, (node, out) =>
    writeHeavyPathLabel(out, heavyPathLabel(tree, tree.indexOf(node))),
  )
  return { distance, index, records, labels }
}

export type CellStages = { readonly landmarks: Stage<Landmarks>; readonly pivots: Stage<Cells> }

/** `suffix` tells apart the stages of several rounds. */
export const withCells = (level: number, landmarks: Stage<Landmarks>, suffix = ""): CellStages => ({
  landmarks,
  pivots: job({
    name: `level ${level} cells${suffix}`,
    version: 1,
    inputs: { landmarks },
    run({ graph, inputs, note }) {
      note(`level${level}Landmarks`, inputs.landmarks.node.length)
      return findCells(graph, inputs.landmarks)
    },
  }),
})
