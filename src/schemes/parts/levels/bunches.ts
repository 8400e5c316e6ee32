/**
 * The levels between the lowest and the top. The cluster of a landmark w of level i is {v : d(w, v) < d(v, A_(i+1))},
 * and the bunch of v is the landmarks whose clusters hold it. Clusters are searched in parallel, and regrouped.
 */
import { Growable } from "../../../base/arrays.js"
import { bitsFor } from "../../../base/bits.js"
import { componentOf, degree, type Graph } from "../../../graph/graph.js"
import { Search } from "../../../metric/search/dijkstra.js"
import type { Landmarks } from "../../../metric/search/landmarks.js"
import { heavyPort } from "../../../metric/trees/heavy-paths.js"
import { Tree } from "../../../metric/trees/tree.js"
import { type Block, shardCount, shardRange } from "../../../pipeline/blocks.js"
import { type EmitBytes, type RegroupedBytes, regroupBytes } from "../../../pipeline/regroup-bytes.js"
import type { Stage } from "../../../pipeline/stage.js"
import { ByteReader, ByteWriter } from "../../../tables/codecs/bytes.js"
import { writePortMap } from "../../../tables/codecs/key-set.js"
import { writeRun } from "../trees/descents.js"
import { ARRIVED } from "../trees/step.js"

/** The landmarks of one level, and each node's distance to them with its pivot's number. */
export interface Level {
  readonly landmarks: Stage<Landmarks>
  readonly pivots: Stage<{ readonly distance: Float64Array; readonly index: Uint32Array }>
}

/** Emits a record for each member of the cluster that `search` has just found. `landmark` is its centre's number. */
export type ClusterWriter = (search: Search, landmark: number, emit: EmitBytes) => void

/** A stage that searches every cluster of a level. A node's records come in ascending order of landmark. */
export const clusterRecords = (
  name: string,
  { landmarks }: Level,
  above: Level,
  writer: (graph: Graph) => ClusterWriter,
): Stage<RegroupedBytes> =>
  regroupBytes({
    name,
    version: 1,
    inputs: { landmarks, higher: above.landmarks, pivots: above.pivots },
    shards({ graph, inputs }) {
      const count = inputs.landmarks.node.length
      return shardCount(count, (graph.nodeCount * inputs.landmarks.first[1]) / inputs.higher.first[1])
    },
    run({ graph, inputs: { landmarks, pivots } }, shards) {
      const search = new Search(graph)
      const bounds = { limit: pivots.distance }
      const write = writer(graph)
      return (shard, emit) => {
        const { start, end } = shardRange(landmarks.node.length, shards, shard)
        for (let at = start; at < end; at++) {
          const center = landmarks.node[at]
          if (bounds.limit[center] === 0) continue
          write(search.run(center, bounds), at - landmarks.first[componentOf(graph, center)], emit)
        }
      }
    },
  })

/** Records of a landmark and the port toward it. */
export function portRecords(): ClusterWriter {
  const record = new ByteWriter()
  return ({ settled, count, portToOrigin }, landmark, emit) => {
    for (let at = 0; at < count; at++) {
      emit(settled[at], record.varint(landmark).varint(at === 0 ? 0 : portToOrigin[settled[at]]))
    }
  }
}

/** The same, followed by the heavy port and the descent. */
export function treeRecords(graph: Graph): ClusterWriter {
  const record = new ByteWriter()
  const tree = new Tree(graph)
  // The nodes of a heavy path share the descent to its top, so that is encoded once.
  const ways = new ByteWriter()
  const wayEnd = new Uint32Array(graph.nodeCount + 1)
  const writeWay = (out: ByteWriter, to: number, port: number): void => {
    const top = tree.pathTop[to]
    writeRun(out.copy(ways.buffer, wayEnd[top], wayEnd[top + 1]), tree.number[to] - tree.number[top], port)
  }
  return (search, landmark, emit) => {
    const { count, node, parent, pathTop, portUp, portDown } = tree.ofSearch(search)
    ways.reset()
    for (let at = 0; at < count; at++) {
      if (at > 0 && pathTop[at] === at) writeWay(ways, parent[at], portDown[at])
      wayEnd[at + 1] = ways.length
      writeWay(record.varint(landmark).varint(portUp[at]).varint(heavyPort(tree, at)), at, ARRIVED)
      emit(node[at], record)
    }
  }
}

/** Writes the bunches of a block as `LevelTable` reads them, and returns each one's size. */
export function bunchWriter(
  graph: Graph,
  records: RegroupedBytes,
  block: Block,
  hasTrees: boolean,
): (node: number, out: ByteWriter) => number {
  const { bytes, first, start, end } = records.at(block)
  const reader = new ByteReader(bytes)
  const columns = [0, 1, 2].map(() => new Growable(Uint32Array))
  const descents = new ByteWriter()
  return (node, out) => {
    const from = first[node - block.start]
    const size = first[node - block.start + 1] - from
    for (const column of columns) column.reserve(size)
    const [{ values: landmarks }, { values: ports }, { values: heavyPorts }] = columns
    descents.reset()
    for (let at = 0; at < size; at++) {
      reader.position = start[from + at]
      landmarks[at] = reader.varint()
      ports[at] = reader.varint()
      if (!hasTrees) continue
      heavyPorts[at] = reader.varint()
      descents.copy(bytes, reader.position, end[from + at])
    }
    writePortMap(out, degree(graph, node), landmarks, ports, size)
    if (hasTrees) out.packed(heavyPorts, bitsFor(degree(graph, node)), size).bytes(descents.view())
    return size
  }
}
