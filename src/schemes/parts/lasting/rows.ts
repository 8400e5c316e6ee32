/** A node's exit toward each landmark. Where several begin a shortest path, it keeps the one that it had. */
import { NONE } from "../../../base/arrays.js"
import { bitsFor, lowestBit } from "../../../base/bits.js"
import { componentOf, type Graph } from "../../../graph/graph.js"
import { LANES } from "../../../metric/search/port-planes.js"
import type { Block } from "../../../pipeline/blocks.js"
import { ByteWriter } from "../../../tables/codecs/bytes.js"
import { writeKeySet } from "../../../tables/codecs/key-set.js"
import { planeBytes } from "../../../tables/codecs/port-row.js"
import { placeOfKey } from "../../../tables/legend.js"
import type { PortRows } from "../port-rows.js"
import type { LastingLandmarks } from "./landmarks.js"
import type { OldTables } from "./old-tables.js"

export class RowWriter {
  /** By new node: its place among the old landmarks. */
  private readonly oldPlace: Map<number, number>
  /** What holds for a run of nodes that share a component, and shared one before. */
  private gaps = { component: -1, bytes: new Uint8Array(0) as Uint8Array }
  private readonly columns = new Map<number, Int32Array>()
  private planes = new Int32Array(0)

  constructor(
    private readonly graph: Graph,
    private readonly landmarks: LastingLandmarks,
    private readonly oldTables: OldTables,
  ) {
    const { now } = oldTables.succession
    this.oldPlace = new Map(Array.from(oldTables.landmarks.node, (landmark, at) => [now[landmark], at]))
  }

  /** Writes the gaps and the row of each node of a block, as `TableHead` reads them, and returns the row's size. */
  forBlock(block: Block, trees: PortRows): (node: number, out: ByteWriter) => number {
    const batches = trees.at(block).flat()
    const { first } = this.oldTables.exits
    return (node, out) => {
      const component = componentOf(this.graph, node)
      const size = this.landmarks.first[component + 1] - this.landmarks.first[component]
      const [width, words, stride] = [bitsFor(first[node + 1] - first[node]), Math.ceil(size / LANES), planeBytes(size)]
      out.raw(this.gapsOf(component)).varint(size)
      if (width === 0) return size
      if (this.planes.length < width * words) this.planes = new Int32Array(2 * width * words)
      if (this.takeLowest(node, block, batches, size)) this.keepTies(node, block, batches, size)
      const bytes = new Uint8Array(this.planes.buffer)
      for (let plane = 0; plane < width; plane++) out.copy(bytes, 4 * words * plane, 4 * words * plane + stride)
      return size
    }
  }

  /** Fills the planes with the lowest right exits, and says whether there was any choice. */
  private takeLowest(node: number, block: Block, batches: Uint32Array[], size: number): boolean {
    const { planes } = this
    const { first, arc } = this.oldTables.exits
    const [start, end, base] = [first[node], first[node + 1], this.graph.firstArc[block.start]]
    const words = Math.ceil(size / LANES)
    planes.fill(0, 0, words * bitsFor(end - start))
    let tied = 0
    for (let word = 0; word < words; word++) {
      const ties = batches[word]
      const used = usedLanes(size, word)
      for (let at = start, open = used; at < end; at++) {
        const right = ties[arc[at] - base] & used
        tied |= right & ~open
        for (let rest = at - start; rest !== 0; rest &= rest - 1) planes[words * lowestBit(rest) + word] |= right & open
        open &= ~right
      }
    }
    return tied !== 0
  }

  private keepTies(node: number, block: Block, batches: Uint32Array[], size: number): void {
    const old = this.oldTables.of(block, node)
    if (!old) return
    const { planes } = this
    const { first, arc } = this.oldTables.exits
    const [start, end, base] = [first[node], first[node + 1], this.graph.firstArc[block.start]]
    const [words, width] = [Math.ceil(size / LANES), bitsFor(end - start)]
    const columns = this.oldColumns(node)
    for (let word = 0; word < words; word++) {
      const ties = batches[word]
      let tied = 0
      for (let at = start, seen = 0; at < end; seen |= ties[arc[at++] - base]) tied |= seen & ties[arc[at] - base]
      for (tied &= usedLanes(size, word); tied !== 0; tied &= tied - 1) {
        const [lane, column] = [tied & -tied, columns[LANES * word + lowestBit(tied)]]
        const exit = column < 0 ? NONE : (old.exitNow[old.row.get(column)] ?? NONE)
        if (exit === NONE || (ties[arc[start + exit] - base] & lane) === 0) continue
        for (let bit = 0, at = word; bit < width; bit++, at += words) {
          planes[at] = (planes[at] & ~lane) | (lane & -((exit >>> bit) & 1))
        }
      }
    }
  }

  private gapsOf(component: number): Uint8Array {
    if (this.gaps.component === component) return this.gaps.bytes
    const { first, key } = this.landmarks
    const gaps: number[] = []
    for (let at = first[component], next = 0; at < first[component + 1]; next++) {
      if (next === key[at]) at++
      else gaps.push(next)
    }
    const out = new ByteWriter()
    writeKeySet(out, gaps)
    this.gaps = { component, bytes: out.view() }
    this.columns.clear()
    return this.gaps.bytes
  }

  /** For each column of a node's row: the old row's for the same landmark, or for the one that it is heir to; or -1. */
  private oldColumns(node: number): Int32Array {
    const before = this.oldTables.componentOf(node)
    const known = this.columns.get(before)
    if (known) return known
    const old = this.oldTables.landmarks
    const { first, key, node: landmark } = this.landmarks
    const { component } = this.gaps
    const isThere = (place: number): boolean => place >= old.first[before] && place < old.first[before + 1]
    const columns = Int32Array.from({ length: first[component + 1] - first[component] }, (_, column) => {
      const at = first[component] + column
      const place = [this.oldPlace.get(landmark[at]) ?? -1, placeOfKey(old, before, key[at])].find(isThere)
      return place === undefined ? -1 : place - old.first[before]
    })
    this.columns.set(before, columns)
    return columns
  }
}

const usedLanes = (size: number, word: number): number => (-1 >>> Math.max(0, LANES * (word + 1) - size)) | 0
