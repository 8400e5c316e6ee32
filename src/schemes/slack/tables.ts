/** The stage that writes the tables of both schemes with slack. */
import { NONE, type Range, sequence } from "../../base/arrays.js"
import { degree, type Graph, reachableFrom } from "../../graph/graph.js"
import type { ChildInterval } from "../../metric/trees/intervals.js"
import type { Block } from "../../pipeline/blocks.js"
import { tables } from "../../pipeline/outputs.js"
import type { Stage } from "../../pipeline/stage.js"
import { ByteWriter } from "../../tables/codecs/bytes.js"
import type { RecordWriter } from "../../tables/record-file.js"
import type { HashedNames } from "../parts/names/hash-stage.js"
import { writeNameHash } from "../parts/names/name-hash.js"
import { NameSetWriter } from "../parts/names/name-set.js"
import { type NetTreeOutputs, rangeTableWriter } from "../parts/nets/tree-stages.js"
import { writeIntervalRecord } from "../parts/trees/intervals.js"
import { writeLabels } from "./labels.js"
import { slackLayout, writeStop } from "./router.js"
import type { HeldNames, Lookups, Memberships } from "./stages.js"

type Contents = NetTreeOutputs & {
  /** `bounds` gives each source's promise, where they differ. */
  readonly lookups: Lookups & { readonly bounds?: Float64Array }
  readonly hashes: HashedNames
  readonly names: HeldNames
  readonly members: Memberships
}

export type ContentStages = { readonly [K in keyof Contents]: Stage<Contents[K]> }

/** `after` is a stage that reports on the contents, and may refuse them. */
export const slackTables = (contents: ContentStages, after: Stage<unknown> = contents.lookups): Stage<void> =>
  tables({
    version: 2,
    layout: slackLayout.code,
    inputs: { ...contents, after },
    run({ graph, inputs }) {
      const writer = new TableWriter(graph, inputs)
      return (block, out) => writer.writeBlock(block, out)
    },
  })

class TableWriter {
  private readonly nameSets: NameSetWriter
  private readonly section = new ByteWriter()
  private readonly isListed: Uint8Array
  /** The dictionary of the component that was last asked for. */
  private whole: { readonly start: number; readonly bytes: Uint8Array } | undefined

  constructor(
    private readonly graph: Graph,
    private readonly contents: Contents,
  ) {
    this.nameSets = new NameSetWriter(graph.names)
    this.isListed = new Uint8Array(graph.nodeCount)
  }

  writeBlock(block: Block, out: RecordWriter): void {
    const { graph, contents } = this
    const { holdsAll, bounds } = contents.lookups
    const writeRanges = rangeTableWriter(graph, contents, block)
    const members = contents.members.at(block)
    const names = contents.names.at(block)
    for (let node = block.start, at = 0; node < block.end; node++, at++) {
      let entries = writeRanges(node, out.table)
      writeNameHash(out.table, contents.hashes.hash)
      entries += this.writeStops(node, out.table)
      entries += this.writeTrees(members, at, degree(graph, node), out.table)
      const component = reachableFrom(graph, node)
      const shared = holdsAll[node] ? [this.wholeDictionary(component)] : []
      entries += holdsAll[node]
        ? component.end - component.start
        : this.writeNames(names.node.subarray(names.first[at], names.first[at + 1]), component, out.table)
      out.finishNode({ entries, shared, ...(bounds && { stretchBound: bounds[node] }) })
    }
  }

  private writeStops(node: number, out: ByteWriter): number {
    const { label } = this.contents.tree
    const { itinerary, slots } = this.contents.lookups
    const stops = slots.stop.subarray(slots.start[node], slots.start[node + 1])
    this.section.reset()
    for (const stop of stops) {
      const [tree, next] = [itinerary.tree[stop], itinerary.next[stop]]
      writeStop(this.section, {
        label: label[itinerary.root[tree]],
        tree,
        size: itinerary.size[tree],
        nextPoint: next === NONE ? 0 : label[itinerary.point[next]] + 1,
        nextSlot: next === NONE ? 0 : slots.slot[next],
      })
    }
    out.bytes(this.section.view())
    return stops.length
  }

  private writeTrees(rows: ReturnType<Memberships["at"]>, at: number, ports: number, out: ByteWriter): number {
    const { first, tree, number, size, port } = rows
    this.section.reset()
    for (let row = first[at]; row < first[at + 1]; ) {
      const own = row++
      const children: ChildInterval[] = []
      for (; row < first[at + 1] && tree[row] === tree[own]; row++) {
        children.push({ number: number[row], size: size[row], port: port[row] })
      }
      const record = { number: number[own], size: size[own], portUp: port[own], children }
      writeIntervalRecord(this.section.varint(tree[own]), ports, record)
    }
    out.bytes(this.section.view())
    return first[at + 1] - first[at]
  }

  /** One dictionary serves all of a node's trees: to find a name at an earlier stop can only shorten a route. */
  private writeNames(nodes: Uint32Array, component: Range, out: ByteWriter): number {
    const { isListed } = this
    const { label } = this.contents.tree
    let count = 0
    for (const node of nodes) {
      if (!isListed[node]) nodes[count++] = node
      isListed[node] = 1
    }
    const distinct = nodes.subarray(0, count)
    for (const node of distinct) isListed[node] = 0
    writeLabels(out, this.nameSets, component, distinct, label)
    return count
  }

  private wholeDictionary({ start, end }: Range): Uint8Array {
    if (this.whole?.start !== start) {
      const out = new ByteWriter()
      this.writeNames(sequence(start, end), { start, end }, out)
      this.whole = { start, bytes: out.view() }
    }
    return this.whole.bytes
  }
}
