/** The stages that store what oracle.ts reads. They use the tables' landmarks, and search again for the distances. */

import { Growable, sequence } from "../../base/arrays.js"
import { componentOf, type Graph } from "../../graph/graph.js"
import { bunchFinder } from "../../metric/search/bunches.js"
import { clusterFinder } from "../../metric/search/clusters.js"
import type { Landmarks, NearestLandmarks } from "../../metric/search/landmarks.js"
import type { RoundTripLandmarks } from "../../metric/search/round-trip-landmarks.js"
import type { Block } from "../../pipeline/blocks.js"
import { sketches } from "../../pipeline/outputs.js"
import type { RegroupedBytes } from "../../pipeline/regroup-bytes.js"
import type { Stage } from "../../pipeline/stage.js"
import { ByteReader, ByteWriter } from "../../tables/codecs/bytes.js"
import { writeKeySet } from "../../tables/codecs/key-set.js"
import type { RecordWriter } from "../../tables/record-file.js"
import { type ClusterWriter, clusterRecords, type Level } from "../parts/levels/bunches.js"
import { putDistance, type TopDistances, topDistances, topWriter, widthFor } from "./top-distances.js"

/** Names the bytes of a sketch, among the codes of table layouts. */
const SKETCH_LAYOUT = 4
const DIRECTED_SKETCH_LAYOUT = 7

/** Writes a node's bunch at one level, with the distances, and returns its size. */
type BunchWriter = (node: number, out: ByteWriter) => number

/** `levels[i]` is level i + 1. */
export function sketchStage(levels: ReadonlyArray<Level>): Stage<void> {
  const top = levels[levels.length - 1].landmarks
  const stages: Record<string, Stage<unknown>> = { top, rows: topDistances(top) }
  levels.forEach((level, index) => {
    stages[`pivots${index}`] = level.pivots
    const above = levels[index + 1]
    if (above) stages[`bunches${index}`] = clusterRecords(`level ${index + 1} distances`, level, above, distanceRecords)
  })
  return sketches({
    version: 2,
    layout: SKETCH_LAYOUT,
    inputs: stages,
    run({ graph, inputs }) {
      const pivots = levels.map((_, index) => inputs[`pivots${index}`] as NearestLandmarks)
      const eachBunch = clusterFinder(graph, pivots[0].distance, "bunch")
      const distances = new Float64Array(graph.nodeCount)
      return (block, out) => {
        const write = sketchWriter(graph, pivots, out, [
          ...levels.slice(1).map((_, index) => recordedBunches(inputs[`bunches${index}`] as RegroupedBytes, block)),
          topWriter(graph, inputs.top as Landmarks, inputs.rows as TopDistances, block),
        ])
        eachBunch(sequence(block.start, block.end), (node, members, _, count) => {
          for (let at = 0; at < count; at++) distances[at] = eachBunch.distanceTo(members[at])
          write(node, members, distances, count)
        })
      }
    },
  })
}

/** For two levels on a directed graph. */
export const directedSketchStage = (top: Stage<Landmarks>, nearest: Stage<RoundTripLandmarks>): Stage<void> =>
  sketches({
    version: 2,
    layout: DIRECTED_SKETCH_LAYOUT,
    inputs: { top, nearest, rows: topDistances(top) },
    run({ graph, inputs }) {
      const finder = bunchFinder(graph, inputs.nearest)
      return (block, out) => {
        const write = sketchWriter(graph, [inputs.nearest], out, [topWriter(graph, inputs.top, inputs.rows, block)])
        let node = block.start
        finder.distances(block, (members, distances) => write(node++, members, distances, members.length))
      }
    },
  })

/** Writes the next node's sketch, from its bunch of level 0 and a writer for each level above. */
const sketchWriter =
  (graph: Graph, pivots: ReadonlyArray<NearestLandmarks>, out: RecordWriter, writers: ReadonlyArray<BunchWriter>) =>
  (node: number, members: Uint32Array, distances: Float64Array, count: number): void => {
    const { table } = out
    table.varint(graph.componentStart[componentOf(graph, node)]).varint(node).varint(0)
    let entries = writeBunch(table, members, distances, count)
    writers.forEach((write, level) => {
      entries += write(node, table.varint(pivots[level].index[node]).varint(pivots[level].distance[node]))
    })
    out.finishNode({ entries })
  }

/** At one width: a level's distances are of one order of magnitude. */
function writeBunch(out: ByteWriter, keys: Uint32Array, distances: Float64Array, count: number): number {
  let farthest = 0
  for (let at = 0; at < count; at++) if (distances[at] > farthest) farthest = distances[at]
  const width = widthFor(farthest)
  writeKeySet(out, keys, count)
  out.byte(width).reserve(width * count + 8)
  const view = new DataView(out.buffer.buffer)
  for (let at = 0; at < count; at++) putDistance(view, out.length + width * at, distances[at], width)
  out.length += width * count
  return count
}

function distanceRecords(): ClusterWriter {
  const record = new ByteWriter()
  return ({ settled, count, distance }, landmark, emit) => {
    for (let at = 0; at < count; at++) emit(settled[at], record.varint(landmark).varint(distance[settled[at]]))
  }
}

function recordedBunches(records: RegroupedBytes, block: Block): BunchWriter {
  const { bytes, first, start } = records.at(block)
  const reader = new ByteReader(bytes)
  const [keys, distances] = [new Growable(Uint32Array), new Growable(Float64Array)]
  return (node, out) => {
    keys.length = distances.length = 0
    for (let row = first[node - block.start]; row < first[node - block.start + 1]; row++) {
      reader.position = start[row]
      keys.push(reader.varint())
      distances.push(reader.varint())
    }
    return writeBunch(out, keys.values, distances.values, keys.length)
  }
}
