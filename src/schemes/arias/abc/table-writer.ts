/** Writes the tables of schemes A, B and C as their router reads them. */
import { groupAt } from "../../../base/arrays.js"
import { bitsFor } from "../../../base/bits.js"
import { componentNodes, componentOf, degree, type Graph } from "../../../graph/graph.js"
import { nameBytes } from "../../../graph/names.js"
import { blockCount, nearestHolders, vicinitySize } from "../../../metric/decompositions/block-assignment.js"
import { Vicinity } from "../../../metric/search/vicinity.js"
import type { Block } from "../../../pipeline/blocks.js"
import { ByteWriter } from "../../../tables/codecs/bytes.js"
import type { RecordWriter } from "../../../tables/record-file.js"
import { DictionaryWriter, type ValueWriter } from "../../parts/names/dictionary.js"
import { writeNamePorts } from "../../parts/names/name-ports.js"
import { writeIdentity } from "../../parts/names/named-router.js"
import { portRowWriter } from "../../parts/port-rows.js"
import type { Common } from "./stages.js"

/** What one scheme adds, for one block of nodes. */
export interface LegWriter {
  /** A node's label by way of its nearest landmark. */
  readonly writeLabel: ValueWriter
  /** The list of labels for one slot of the assignment, where its holders differ. By default they come from `writeLabel`. */
  labelsAt?(slot: number): Uint8Array
  /** Lists the nodes that this one must know by name, whether or not they are in its vicinity. */
  eachKnown?(node: number, visit: (other: number, port: number) => void): void
  /** The end of the table. Returns its entries. */
  writeEnd?(out: ByteWriter, node: number): number
}

export class TableWriter {
  private readonly vicinity: Vicinity
  private readonly dictionaries: DictionaryWriter
  private readonly scratch = new ByteWriter()
  /** The nodes that a table knows by name, and by node the ports to them. */
  private readonly known: Uint32Array
  private readonly portTo: Uint32Array

  constructor(
    private readonly graph: Graph,
    private readonly inputs: Common,
  ) {
    this.vicinity = new Vicinity(graph)
    this.dictionaries = new DictionaryWriter(graph.names)
    this.known = new Uint32Array(graph.nodeCount)
    this.portTo = new Uint32Array(graph.nodeCount)
  }

  write(block: Block, leg: LegWriter, out: RecordWriter): void {
    const { graph, scratch } = this
    const { hashed, nameBlocks, assignment, landmarks, nearest, rows } = this.inputs
    const { table } = out
    const writeRow = portRowWriter(graph, landmarks, rows, block)
    const partsOf = this.sharedParts(leg)
    for (let node = block.start; node < block.end; node++) {
      const component = componentOf(graph, node)
      const { start, end } = componentNodes(graph, component)
      const shared: Uint8Array[] = []
      let entries = 0
      leg.writeLabel(scratch.reset(), node)
      writeIdentity(table, hashed.hash, nameBytes(graph.names, node)).bytes(scratch.view())
      table.varint(blockCount(end - start))
      for (let slot = assignment.first[node]; slot < assignment.first[node + 1]; slot++) {
        const group = nameBlocks.firstBlock[component] + assignment.block[slot]
        table.varint(assignment.block[slot])
        shared.push(...partsOf(group, slot))
        entries += groupAt(nameBlocks, group).length
      }
      if (degree(graph, node) > 1) entries += this.writeVicinity(table, node, end - start, leg)
      else this.dictionaries.names.write(table, new Uint32Array(0))
      table.varint(nearest.distance[node] === 0 ? nearest.index[node] + 1 : 0)
      entries += writeRow(node, table) + (leg.writeEnd?.(table, node) ?? 0)
      out.finishNode({ entries, shared })
    }
  }

  /** The names of a block and their labels. Equal parts are one array, which the file then stores once. */
  private sharedParts(leg: LegWriter): (group: number, slot: number) => Uint8Array[] {
    const { dictionaries, scratch } = this
    const made = new Map<number, Uint8Array[]>()
    const make = (nodes: Uint32Array): Uint8Array[] => {
      dictionaries.names.write(scratch.reset(), nodes)
      const names = scratch.toBytes()
      if (leg.labelsAt) return [names]
      dictionaries.writeValues(scratch.reset(), nodes, leg.writeLabel)
      return [names, scratch.toBytes()]
    }
    return (group, slot) => {
      const parts = made.get(group) ?? make(groupAt(this.inputs.nameBlocks, group))
      made.set(group, parts)
      return leg.labelsAt ? [...parts, leg.labelsAt(slot)] : parts
    }
  }

  /** The names that the node knows, the ports to them, and a port for each block. Returns the entries. */
  private writeVicinity(out: ByteWriter, node: number, size: number, leg: LegWriter): number {
    const { graph, known, portTo, dictionaries } = this
    const vicinity = this.vicinity.run(node, vicinitySize(size))
    let count = 0
    const add = (other: number, port: number): void => {
      known[count++] = other
      portTo[other] = port
    }
    for (let at = 1; at < vicinity.count; at++) add(vicinity.settled[at], vicinity.port[vicinity.settled[at]])
    leg.eachKnown?.(node, (other, port) => {
      if (vicinity.distance[other] === Infinity) add(other, port)
    })
    portTo[node] = 0
    writeNamePorts(out, dictionaries.names, degree(graph, node), known.subarray(0, count), portTo)
    const holders = nearestHolders(this.inputs.assignment, vicinity.nodes(), size)
    out.packed(
      holders.map((holder) => portTo[holder]),
      bitsFor(degree(graph, node)),
    )
    return count + holders.length
  }
}
