/** From what one node knows to its stored bytes. The batch build and the simulation both end here. */
import { indexOfSorted, type Range } from "../../base/arrays.js"
import { bitsFor } from "../../base/bits.js"
import type { HeavyPathLabel, HeavyPathRecord } from "../../metric/trees/heavy-paths.js"
import { writePortMap } from "../../tables/codecs/key-set.js"
import { writeNumberRow } from "../../tables/codecs/number-row.js"
import type { RecordWriter } from "../../tables/record-file.js"
import { writePlace } from "../parts/place.js"
import { writeHeavyPathLabel, writeHeavyPathRecord } from "../parts/trees/heavy-paths.js"
import type { InCell } from "./router.js"
import type { SkeletonRow } from "./skeleton-graph.js"

export interface Way {
  readonly target: number
  readonly distance: number
  readonly port: number
}

export type Cell = InCell<{ readonly record: HeavyPathRecord; readonly label: HeavyPathLabel }>

export interface Knowledge {
  readonly node: number
  readonly degree: number
  readonly component: Range
  /** The members of all H_v(i), in any order. Repeats, and the node itself, are dropped. */
  readonly near: ReadonlyArray<Way>
  readonly cells: ReadonlyArray<Cell>
}

export function writeNode(out: RecordWriter, known: Knowledge, row: SkeletonRow): void {
  const { node, degree, cells } = known
  const { table, address } = out
  const skeleton = indexOfSorted(row.skeleton, cells[cells.length - 1].center)
  address.varint(node).varint(skeleton).varint(cells.length)
  writePlace(table, node, known.component).varint(cells.length)
  for (const { center, distance, tree } of cells) {
    writeHeavyPathLabel(address.varint(center).varint(distance), tree.label)
    writeHeavyPathRecord(table.varint(center).varint(distance), degree, tree.record)
  }

  const near = known.near
    .toSorted((a, b) => a.target - b.target)
    .filter(({ target }, at, all) => target !== node && (at === 0 || target !== all[at - 1].target))
  const column = (name: keyof Way): number[] => near.map((way) => way[name])
  writePortMap(table, degree, column("target"), column("port"))
  writeNumberRow(table, column("distance"))

  writeNumberRow(table.varint(row.estimate.length), row.estimate)
  table.packed(row.port, bitsFor(degree))
  out.finishNode({ entries: near.length + cells.length + row.estimate.length })
}
