/** The stages that store what oracle.ts reads. They use the tables' landmarks, and search again for the distances. */

import { Growable } from "../../base/arrays.js"
import { componentOf, type Graph } from "../../graph/graph.js"
import { bunchFinder } from "../../metric/search/bunches.js"
import { Search } from "../../metric/search/dijkstra.js"
import type { Landmarks, NearestLandmarks } from "../../metric/search/landmarks.js"
import type { RoundTripLandmarks } from "../../metric/search/round-trip-landmarks.js"
import { type Block, shardCount, shardRange } from "../../pipeline/blocks.js"
import { sketches } from "../../pipeline/outputs.js"
import type { RegroupedBytes } from "../../pipeline/regroup-bytes.js"
import { type Scattered, type Stage, scatter } from "../../pipeline/stage.js"
import { ByteReader, ByteWriter } from "../../tables/codecs/bytes.js"
import { writeKeySet } from "../../tables/codecs/key-set.js"
import type { RecordWriter } from "../../tables/record-file.js"
import { type ClusterWriter, clusterRecords, type Level } from "../parts/levels/bunches.js"

/** Names the bytes of a sketch, among the codes of table layouts. */
const SKETCH_LAYOUT = 4
const DIRECTED_SKETCH_LAYOUT = 7

/** Writes a node's keys at one level, and puts the distances to them into `distances`. */
type KeyWriter = (node: number, out: ByteWriter, distances: Growable<Float64Array>) => void

/** `levels[i]` is level i + 1. */
export function sketchStage(levels: ReadonlyArray<Level>): Stage<void> {
  const top = levels[levels.length - 1].landmarks
  const stages: Record<string, Stage<unknown>> = { top, rows: distanceRows(top) }
  levels.forEach((level, index) => {
    stages[`pivots${index}`] = level.pivots
    const above = levels[index + 1]
    if (above) stages[`bunches${index}`] = clusterRecords(`level ${index + 1} distances`, level, above, distanceRecords)
  })
  return sketches({
    version: 1,
    layout: SKETCH_LAYOUT,
    inputs: stages,
    run({ graph, inputs }) {
      const pivots = levels.map((_, index) => inputs[`pivots${index}`] as NearestLandmarks)
      const writeLowest = lowestKeys(graph, pivots[0].distance)
      return (block, out) => {
        const writers = [
          writeLowest,
          ...levels.slice(1).map((_, index) => bunchKeys(inputs[`bunches${index}`] as RegroupedBytes, block)),
          topKeys(graph, inputs.top as Landmarks, inputs.rows as DistanceRows, block),
        ]
        const write = sketchWriter(graph, pivots, out)
        for (let node = block.start; node < block.end; node++) write(node, writers)
      }
    },
  })
}

/** For two levels on a directed graph. */
export const directedSketchStage = (top: Stage<Landmarks>, nearest: Stage<RoundTripLandmarks>): Stage<void> =>
  sketches({
    version: 1,
    layout: DIRECTED_SKETCH_LAYOUT,
    inputs: { top, nearest, rows: distanceRows(top) },
    run({ graph, inputs }) {
      const finder = bunchFinder(graph, inputs.nearest)
      return (block, out) => {
        const write = sketchWriter(graph, [inputs.nearest], out)
        const writeTop = topKeys(graph, inputs.top, inputs.rows, block)
        let node = block.start
        finder.distances(block, (members, lengths) => {
          const writeBunch: KeyWriter = (_, bytes, distances) => {
            writeKeySet(bytes, members)
            distances.append(lengths)
          }
          write(node++, [writeBunch, writeTop])
        })
      }
    },
  })

/** Writes the next node's sketch, from a writer for each level. */
function sketchWriter(
  graph: Graph,
  pivots: ReadonlyArray<NearestLandmarks>,
  out: RecordWriter,
): (node: number, writers: ReadonlyArray<KeyWriter>) => void {
  const distances = new Growable(Float64Array)
  return (node, writers) => {
    let entries = 0
    out.table.varint(graph.componentStart[componentOf(graph, node)])
    writers.forEach((writeKeys, level) => {
      if (level === 0) out.table.varint(node).varint(0)
      else out.table.varint(pivots[level - 1].index[node]).varint(pivots[level - 1].distance[node])
      distances.length = 0
      writeKeys(node, out.table, distances)
      writeDistances(out.table, distances)
      entries += distances.length
    })
    out.finishNode({ entries })
  }
}

/** At one width: a level's distances are of one order of magnitude. */
function writeDistances(out: ByteWriter, { values, length }: Growable<Float64Array>): void {
  let farthest = 0
  for (let at = 0; at < length; at++) if (values[at] > farthest) farthest = values[at]
  let width = 1
  while (256 ** width <= farthest) width++
  out.byte(width).reserve(width * length)
  const { buffer } = out
  let position = out.length
  for (let at = 0; at < length; at++) {
    for (let byte = 0, rest = values[at]; byte < width; byte++, rest /= 256) buffer[position++] = rest & 0xff
  }
  out.length = position
}

/** The other nodes that are nearer than any landmark. */
function lowestKeys(graph: Graph, toLandmark: Float64Array): KeyWriter {
  const search = new Search(graph)
  return (node, out, distances) => {
    const radius = toLandmark[node] - 1
    const members = radius > 0 ? search.run(node, { radius }).nodes().slice(1).sort() : []
    writeKeySet(out, members)
    for (let at = 0; at < members.length; at++) distances.push(search.distance[members[at]])
  }
}

function distanceRecords(): ClusterWriter {
  const record = new ByteWriter()
  return ({ settled, count, distance }, landmark, emit) => {
    for (let at = 0; at < count; at++) emit(settled[at], record.varint(landmark).varint(distance[settled[at]]))
  }
}

function bunchKeys(records: RegroupedBytes, block: Block): KeyWriter {
  const { bytes, first, start } = records.at(block)
  const reader = new ByteReader(bytes)
  const keys = new Growable(Uint32Array)
  return (node, out, distances) => {
    keys.length = 0
    for (let row = first[node - block.start]; row < first[node - block.start + 1]; row++) {
      reader.position = start[row]
      keys.push(reader.varint())
      distances.push(reader.varint())
    }
    writeKeySet(out, keys.values, keys.length)
  }
}

/** For each landmark number of a shard, the distances of one block's nodes to that landmark of their component. */
type DistanceRows = Scattered<Array<Uint32Array | Float64Array>>

const countIn = ({ first }: Landmarks, component: number): number => first[component + 1] - first[component]

const mostInComponent = (landmarks: Landmarks): number =>
  landmarks.first.subarray(1).reduce((most, _, component) => Math.max(most, countIn(landmarks, component)), 0)

/** One search serves the landmarks with one number in all components. */
const distanceRows = (landmarks: Stage<Landmarks>): Stage<DistanceRows> =>
  scatter({
    name: "top level distances",
    version: 1,
    inputs: { landmarks },
    shards({ graph, inputs }) {
      const count = mostInComponent(inputs.landmarks)
      // A record here is only four or eight bytes.
      return shardCount(count, (count * graph.nodeCount) / 2)
    },
    run({ graph, inputs: { landmarks } }, shards) {
      const search = new Search(graph, "inward")
      const { node, first } = landmarks
      const numbers = node.map((landmark, at) => at - first[componentOf(graph, landmark)])
      const count = mostInComponent(landmarks)
      const rowOf = (number: number): Uint32Array | Float64Array => {
        const { distance, settled, count } = search.run(node.filter((_, at) => numbers[at] === number))
        return distance[settled[count - 1]] < 2 ** 32 ? new Uint32Array(distance) : distance.slice()
      }
      return (shard) => {
        const { start, end } = shardRange(count, shards, shard)
        const rows = Array.from({ length: end - start }, (_, at) => rowOf(start + at))
        return (block) => rows.map((row) => row.subarray(block.start, block.end))
      }
    },
  })

function topKeys(graph: Graph, landmarks: Landmarks, rows: DistanceRows, block: Block): KeyWriter {
  const columns = rows.at(block).flat()
  return (node, out, distances) => {
    const count = countIn(landmarks, componentOf(graph, node))
    out.varint(count)
    for (let number = 0; number < count; number++) distances.push(columns[number][node - block.start])
  }
}
