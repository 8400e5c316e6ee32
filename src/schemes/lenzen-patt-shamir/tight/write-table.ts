/** From what one node knows to its stored bytes. The batch build and the simulation both end here. */
import type { Range } from "../../../base/arrays.js"
import { bitsFor } from "../../../base/bits.js"
import type { Graph } from "../../../graph/graph.js"
import { ByteWriter } from "../../../tables/codecs/bytes.js"
import { writeNumberRow } from "../../../tables/codecs/number-row.js"
import type { Keys, Legend } from "../../../tables/legend.js"
import type { RecordWriter } from "../../../tables/record-file.js"
import { writePlace } from "../../parts/place.js"
import type { SkeletonRow } from "../skeleton-graph.js"
import { type LabelRange, writeLabel, writeRanges } from "./router.js"

export interface LevelRanges {
  /** Those of the members of H_v(i + 1), but the node's own, in any order. */
  readonly near: ReadonlyArray<LabelRange>
  /** Those below its children in the tree of level i + 1, in order of port. None is empty. */
  readonly subtrees: ReadonlyArray<LabelRange>
}

export interface TightKnowledge {
  readonly label: number
  readonly degree: number
  readonly component: Range
  /** At i, from 0. */
  readonly levels: ReadonlyArray<LevelRanges>
}

/** `skeleton` comes from `skeletonRanges`. Nodes that pass the same array share it in the file. */
export function writeTightNode(out: RecordWriter, known: TightKnowledge, row: SkeletonRow, skeleton: Uint8Array): void {
  const { label, degree, levels } = known
  const maps = levels.flatMap(({ near, subtrees }) => [near.toSorted((a, b) => a.first - b.first), subtrees])
  writeLabel(out.address, label)
  writePlace(out.table, label - 1, known.component).varint(levels.length)
  for (const ranges of maps) writeRanges(out.table, degree, ranges)
  out.table.packed(row.port, bitsFor(degree))
  out.finishNode({ entries: maps.reduce((sum, { length }) => sum + length, row.port.length), shared: [skeleton] })
}

/** The part that a component's tables share, from its skeleton's labels in ascending order. */
export function skeletonRanges(labels: ReadonlyArray<number>): Uint8Array {
  const out = new ByteWriter().varint(labels.length)
  const offsets = labels.map((label) => label - labels[0])
  writeNumberRow(out, offsets)
  return out.toBytes()
}

export function tightLegend(graph: Graph, skeleton: Keys, label: ArrayLike<number>): Legend {
  const byLabel = new Uint32Array(graph.nodeCount)
  for (let node = 0; node < graph.nodeCount; node++) byLabel[label[node] - 1] = node
  return { skeleton, near: { first: graph.componentStart, node: byLabel } }
}
