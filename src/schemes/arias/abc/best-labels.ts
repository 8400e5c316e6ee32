/** Scheme A's dictionaries: for each holder and each name that it holds, the label in the best landmark's tree. */
import { accumulate, groupAt, groupBy, lowerBound, sequence } from "../../../base/arrays.js"
import { componentOf, type Graph } from "../../../graph/graph.js"
import type { Block } from "../../../pipeline/blocks.js"
import type { Regrouped } from "../../../pipeline/regroup.js"
import type { Shards } from "../../../pipeline/stage.js"
import { ByteWriter } from "../../../tables/codecs/bytes.js"
import { ListWriter } from "../../parts/names/byte-list.js"
import type { Common } from "./stages.js"

/** Every node's distance and label in one lane's trees, by its *place* in the blocks of names. */
export type LaneLabels = { readonly distance: Float64Array; readonly start: Uint32Array; readonly bytes: Uint8Array }

/** For each node, the lanes of its own nearest landmark and of those of the nodes that consult it, with repeats. */
export type Candidates = Regrouped<{ lane: Uint32ArrayConstructor }>

type Inputs = Common & { readonly lanes: Shards<LaneLabels>; readonly candidates: Candidates }

/** Serves one block of nodes at a time, and holds one lane's labels at a time. */
export class BestLabels {
  private readonly placeOf: Uint32Array
  /** Every label that was the best so far, each after its length. */
  private readonly pool = new ByteWriter()
  private readonly list = new ListWriter()
  /** Where in the pool each node's own label is. */
  private readonly own: Uint32Array
  /** The entries of slot s, one for each name, are those from `firstEntry[s - firstSlot]`. */
  private firstSlot = 0
  private firstEntry: Uint32Array = new Uint32Array(0)
  private cost = new Float64Array(0)
  private label = new Uint32Array(0)

  constructor(
    private readonly graph: Graph,
    private readonly inputs: Inputs,
  ) {
    this.own = new Uint32Array(graph.nodeCount)
    this.placeOf = new Uint32Array(graph.nodeCount)
    inputs.nameBlocks.item.forEach((node, place) => {
      this.placeOf[node] = place
    })
  }

  choose(block: Block): void {
    const { lanes, candidates, nearest } = this.inputs
    const { first, lane: laneOf } = candidates.at(block)
    const rowsByLane = groupBy(sequence(0, laneOf.length), lanes.count, (row) => laneOf[row])
    this.clear(block)
    for (let lane = 0; lane < lanes.count; lane++) {
      const rows = groupAt(rowsByLane, lane)
      if (rows.length === 0) continue
      const labels = lanes.at(lane)
      for (const node of new Set(rows.map((row) => block.start + lowerBound(first, row + 1) - 1))) {
        if (nearest.index[node] === lane) this.own[node] = this.keep(labels, this.placeOf[node])
        this.offer(node, labels)
      }
    }
  }

  writeOwn(out: ByteWriter, node: number): void {
    const at = this.own[node]
    out.raw(this.pool.buffer.subarray(at + 1, at + 1 + this.pool.buffer[at]))
  }

  /** The labels of one slot, as a ByteList. */
  listAt(slot: number): Uint8Array {
    const { firstEntry, label, list } = this
    const { buffer } = this.pool
    for (let entry = firstEntry[slot - this.firstSlot]; entry < firstEntry[slot - this.firstSlot + 1]; entry++) {
      const at = label[entry]
      list
        .next()
        .varint(buffer[at])
        .copy(buffer, at + 1, at + 1 + buffer[at])
    }
    const out = new ByteWriter()
    list.finish(out)
    return out.toBytes()
  }

  private clear({ start, end }: Block): void {
    const { assignment, nameBlocks } = this.inputs
    this.firstSlot = assignment.first[start]
    this.firstEntry = new Uint32Array(assignment.first[end] - this.firstSlot + 1)
    for (let node = start; node < end; node++) {
      this.eachSlot(node, (slot, group) => {
        this.firstEntry[slot - this.firstSlot + 1] = groupAt(nameBlocks, group).length
      })
    }
    const entries = accumulate(this.firstEntry)[this.firstEntry.length - 1]
    this.cost = new Float64Array(entries).fill(Infinity)
    this.label = new Uint32Array(entries)
    this.pool.reset()
  }

  private offer(holder: number, labels: LaneLabels): void {
    const { cost, label } = this
    const { distance } = labels
    const { first } = this.inputs.nameBlocks
    const toLandmark = distance[this.placeOf[holder]]
    this.eachSlot(holder, (slot, group) => {
      let entry = this.firstEntry[slot - this.firstSlot]
      for (let place = first[group]; place < first[group + 1]; place++, entry++) {
        if (toLandmark + distance[place] >= cost[entry]) continue
        cost[entry] = toLandmark + distance[place]
        label[entry] = this.keep(labels, place)
      }
    })
  }

  private eachSlot(node: number, visit: (slot: number, group: number) => void): void {
    const { first, block } = this.inputs.assignment
    const firstBlock = this.inputs.nameBlocks.firstBlock[componentOf(this.graph, node)]
    for (let slot = first[node]; slot < first[node + 1]; slot++) visit(slot, firstBlock + block[slot])
  }

  /** Copies a label to the pool, and returns where. With under 32 light edges, its length fits a byte. */
  private keep({ start, bytes }: LaneLabels, place: number): number {
    const at = this.pool.length
    this.pool.byte(start[place + 1] - start[place]).copy(bytes, start[place], start[place + 1])
    return at
  }
}
