/** From trees to tables: what each member keeps of a tree, gathered by node. */
import { degree, type Graph } from "../../graph/graph.js"
import { nameBytes } from "../../graph/names.js"
import type { Search } from "../../metric/search.js"
import { Tree } from "../../metric/tree.js"
import type { Block, Blocks } from "../../pipeline/blocks.js"
import { tables } from "../../pipeline/outputs.js"
import type { Scattered, Stage } from "../../pipeline/stage.js"
import { ByteReader, ByteWriter } from "../../tables/bytes.js"
import { DictionaryWriter, type ValueWriter } from "../names/dictionary.js"
import type { HashedNames } from "../names/hash-stage.js"
import { writeIdentity } from "../names/named-router.js"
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
  roleOf(node: number): number
}

/** Collects the memberships of one shard's trees. A block's piece lists each as its node, its entries and its bytes. */
export class MembershipWriter {
  private readonly tree: Tree
  private readonly routing: TreeRouting
  private readonly dictionaries: DictionaryWriter
  private readonly label = new ByteWriter()
  private readonly body = new ByteWriter()
  private pieces: Array<ByteWriter | undefined> = []

  constructor(
    private readonly graph: Graph,
    private readonly blocks: Blocks,
    private readonly hashes: Uint32Array,
    routingOf: (tree: Tree) => TreeRouting,
  ) {
    this.tree = new Tree(graph)
    this.routing = routingOf(this.tree)
    this.dictionaries = new DictionaryWriter(graph.names)
  }

  /** Adds the tree of a search from one source. */
  add(search: Search, { id, capacity, roleOf }: TreeFacts): void {
    const { graph, blocks, routing, label, body } = this
    const tree = this.tree.ofSearch(search)
    const directories = new Directories(tree, this.hashes, capacity)
    routing.prepare?.()
    for (let at = 0; at < tree.count; at++) {
      const node = tree.node[at]
      let entries = routing.writeRecord(body.reset(), at, degree(graph, node))
      routing.writeLabel(label.reset(), at)
      body.bytes(label.view())
      if (at < directories.count) entries += directories.write(body, at, this.dictionaries, routing.writeLabel)
      const piece = this.pieces[blocks.of(node)] ?? new ByteWriter()
      this.pieces[blocks.of(node)] = piece.varint(node).varint(entries).varint(id).byte(roleOf(node)).bytes(body.view())
    }
  }

  /** The shard's pieces. The next `add` begins another shard. */
  finish(): (block: Block) => Uint8Array | undefined {
    const { pieces } = this
    this.pieces = []
    return ({ index }) => pieces[index]?.view()
  }
}

/** `promiseOf` may give a node its own promise. */
export const membershipTables = (
  layout: number,
  inputs: { readonly hashed: Stage<HashedNames>; readonly trees: Stage<Scattered<Uint8Array>> },
  promiseOf?: (graph: Graph, promise: number) => (node: number) => number,
): Stage<void> =>
  tables({
    version: 1,
    layout,
    inputs,
    run({ graph, inputs: { hashed, trees }, stretchBound }) {
      const boundOf = promiseOf?.(graph, stretchBound) ?? (() => stretchBound)
      return (block, out) => {
        gather(block, trees.at(block)).forEach(({ entries, memberships }, at) => {
          const node = block.start + at
          writeIdentity(out.table, hashed.hash, nameBytes(graph.names, node)).varint(memberships.length)
          for (const membership of memberships) out.table.raw(membership)
          out.finishNode({ entries, stretchBound: boundOf(node) })
        })
      }
    },
  })

type Gathered = { entries: number; readonly memberships: Uint8Array[] }

function gather({ start, end }: Block, pieces: ReadonlyArray<Uint8Array>): Gathered[] {
  const nodes = Array.from({ length: end - start }, (): Gathered => ({ entries: 0, memberships: [] }))
  for (const piece of pieces) {
    for (const reader = new ByteReader(piece); reader.remaining > 0; ) {
      const node = nodes[reader.varint() - start]
      node.entries += reader.varint()
      const from = reader.position
      reader.varint()
      reader.byte()
      reader.bytes()
      node.memberships.push(piece.subarray(from, reader.position))
    }
  }
  return nodes
}
