/** Puts a node's table and address together from what the stages found. */
import { type Graph, reachableFrom } from "../../../graph/graph.js"
import type { Landmarks } from "../../../metric/search/landmarks.js"
import type { Block } from "../../../pipeline/blocks.js"
import type { RegroupedBytes } from "../../../pipeline/regroup-bytes.js"
import type { Shards } from "../../../pipeline/stage.js"
import type { ByteWriter } from "../../../tables/codecs/bytes.js"
import { writePlace } from "../place.js"
import { type PortRows, portRowWriter } from "../port-rows.js"
import { bunchWriter } from "./bunches.js"
import { type Cells, copyItem } from "./cells.js"
import { legBit } from "./course.js"
import { isSourceLevel } from "./level-table.js"
import type { Near } from "./near.js"

/** A stage's inputs, which must include those of `levelStages(k)`. */
type LevelInputs = Readonly<Record<string, unknown>>

export interface LevelWriter {
  /** As `LevelTable` reads it. Call it for each node of the block, in order; it returns the entries. */
  table(node: number, out: ByteWriter): number
  /** As `readCourse` reads it. It takes any node of the graph. */
  address(node: number, out: ByteWriter): void
}

export function levelWriter(graph: Graph, k: number, inputs: LevelInputs, block: Block): LevelWriter {
  const cells = Array.from({ length: k }, (_, level) => inputs[`levelCells${level}`] as Cells)
  const bunches = cells.map((_, level) => {
    const records = inputs[`levelBunches${level}`] as RegroupedBytes | undefined
    return records && bunchWriter(graph, records, block, isSourceLevel(level, k))
  })
  const near = (inputs.levelNear as Shards<Near>).at(block.index)
  const writeRow = portRowWriter(graph, inputs.levelTop as Landmarks, inputs.levelRows as PortRows, block)
  // On a tie with the next level, that level's pivot serves for both, and the bunch is empty.
  const hasPivot = (node: number, level: number): boolean =>
    level === k - 1 || cells[level].distance[node] < cells[level + 1].distance[node]
  return {
    table(node, out) {
      copyItem(writePlace(out.byte(k), node, reachableFrom(graph, node)), near, node - block.start)
      let entries = near.size[node - block.start]
      for (let level = 1; level < k; level++) {
        if (hasPivot(node, level)) {
          copyItem(out.varint(cells[level].index[node] + 1), cells[level].records, node)
          entries += 1 + (bunches[level]?.(node, out) ?? 0)
        } else out.varint(0)
      }
      return entries + writeRow(node, out)
    },
    address(node, out) {
      let levels = 0
      for (let level = 1; level < k; level++) if (hasPivot(node, level)) levels += legBit(level)
      out.varint(node).varint(levels)
      for (let level = 1; level < k; level++) {
        if (levels & legBit(level)) copyItem(out.varint(cells[level].index[node]), cells[level].labels, node)
      }
    },
  }
}
