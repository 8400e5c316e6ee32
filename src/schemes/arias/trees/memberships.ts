/** From trees to tables: what each member keeps of a tree, gathered by node. */
import { degree, type Graph } from "../../../graph/graph.js"
import { nameBytes } from "../../../graph/names.js"
import type { Search } from "../../../metric/search/dijkstra.js"
import { Tree } from "../../../metric/trees/tree.js"
import { tables } from "../../../pipeline/outputs.js"
import type { EmitBytes, RegroupedBytes } from "../../../pipeline/regroup-bytes.js"
import type { Stage } from "../../../pipeline/stage.js"
import { ByteReader, ByteWriter } from "../../../tables/codecs/bytes.js"
import { DictionaryWriter, type ValueWriter } from "../../parts/names/dictionary.js"
import type { HashedNames } from "../../parts/names/hash-stage.js"
import { writeIdentity } from "../../parts/names/named-router.js"
import { Directories } from "./directories.js"

/** One kind of tree routing, by the indexes of a Tree. */
export interface TreeRouting {
  /** Called after each load of the tree. */
  prepare?(): void
  /** Returns its entries. */
  writeRecord(out: ByteWriter, at: number, degree: number): number
  readonly writeLabel: ValueWriter
}

export interface TreeFacts {
  readonly id: number
  /** About how many entries a directory may have. */
  readonly capacity: number
  /** Trees of different turns keep their directories at different members. At 0 those are the nearest to the root. */
  readonly turn?: number
  roleOf(node: number): number
}

/** Emits a record for each member of a tree: its count of entries, then the membership as the router reads it. */
export class MembershipWriter {
  private readonly tree: Tree
  private readonly routing: TreeRouting
  private readonly dictionaries: DictionaryWriter
  private readonly label = new ByteWriter()
  private readonly body = new ByteWriter()
  private readonly record = new ByteWriter()

  constructor(
    private readonly graph: Graph,
    private readonly hashes: Uint32Array,
    routingOf: (tree: Tree) => TreeRouting,
  ) {
    this.tree = new Tree(graph)
    this.routing = routingOf(this.tree)
    this.dictionaries = new DictionaryWriter(graph.names)
  }

  /** Adds the tree of a search from one source. */
  add(search: Search, { id, capacity, turn = 0, roleOf }: TreeFacts, emit: EmitBytes): void {
    const { graph, routing, label, body, record } = this
    const tree = this.tree.ofSearch(search)
    const directories = new Directories(tree, this.hashes, capacity, turn)
    routing.prepare?.()
    for (let at = 0; at < tree.count; at++) {
      const node = tree.node[at]
      let entries = routing.writeRecord(body.reset(), at, degree(graph, node))
      routing.writeLabel(label.reset(), at)
      body.bytes(label.view())
      entries += directories.write(body, at, this.dictionaries, routing.writeLabel)
      emit(node, record.varint(entries).varint(id).byte(roleOf(node)).bytes(body.view()))
    }
  }
}

/** `promiseOf` may give a node its own promise. */
export const membershipTables = (
  layout: number,
  inputs: { readonly hashed: Stage<HashedNames>; readonly trees: Stage<RegroupedBytes> },
  promiseOf?: (graph: Graph, promise: number) => (node: number) => number,
): Stage<void> =>
  tables({
    version: 1,
    layout,
    inputs,
    run({ graph, inputs: { hashed, trees }, stretchBound }) {
      const boundOf = promiseOf?.(graph, stretchBound) ?? (() => stretchBound)
      return (block, out) => {
        const { bytes, first, start, end } = trees.at(block)
        for (let at = 0, node = block.start; node < block.end; at++, node++) {
          writeIdentity(out.table, hashed.hash, nameBytes(graph.names, node)).varint(first[at + 1] - first[at])
          let entries = 0
          for (let row = first[at]; row < first[at + 1]; row++) {
            const reader = new ByteReader(bytes, start[row])
            entries += reader.varint()
            out.table.copy(bytes, reader.position, end[row])
          }
          out.finishNode({ entries, stretchBound: boundOf(node) })
        }
      }
    },
  })
