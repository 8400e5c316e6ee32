/**
 * The trie of directories in one tree. A directory refers a name, by one digit of its hash, to one of `base` others;
 * the lowest hold the labels. Directory j lies at the root's j-th nearest member, and those below it are
 * j·base + 1 to j·base + base. The root also knows the labels of its own `base` by name.
 */
import { type Groups, groupAt, groupBy, sequence } from "../../../base/arrays.js"
import type { Tree } from "../../../metric/trees/tree.js"
import type { ByteWriter } from "../../../tables/codecs/bytes.js"
import type { DictionaryWriter, ValueWriter } from "../../parts/names/dictionary.js"
import { trieShape } from "../../parts/names/trie-shape.js"

export class Directories {
  /** The members from index 0 up to `count` hold one. */
  readonly count: number
  private readonly base: number
  private readonly firstLowest: number
  private readonly names: Groups

  /** The tree's indexes must ascend by distance. */
  constructor(
    private readonly tree: Tree,
    hashes: Uint32Array,
    capacity: number,
  ) {
    const { base, depth } = trieShape(tree.count, capacity)
    this.base = base
    this.firstLowest = depth === 0 ? 0 : (base ** depth - 1) / (base - 1)
    this.count = this.firstLowest + base ** depth
    this.names = groupBy(sequence(1, tree.count), this.count, (at) =>
      at <= this.base ? 0 : this.lowest(hashes[tree.node[at]]),
    )
  }

  /** Writes the directory of the member with this index, and returns its entries. `writeLabel` takes an index. */
  write(out: ByteWriter, at: number, writer: DictionaryWriter, writeLabel: ValueWriter): number {
    const { tree, base, names } = this
    const nodes = groupAt(names, at).map((member) => tree.node[member])
    writer.write(out, nodes, (value, node) => writeLabel(value, tree.indexOf(node)))
    const below = at < this.firstLowest ? sequence(at * base + 1, at * base + base + 1) : []
    writer.writeValues(out, below, writeLabel)
    if (below.length > 0) out.varint(this.digitValue(at))
    return nodes.length + below.length
  }

  private lowest(hash: number): number {
    let at = 0
    for (let rest = hash; at < this.firstLowest; rest = Math.floor(rest / this.base)) {
      at = at * this.base + 1 + (rest % this.base)
    }
    return at
  }

  /** The place value of the digit that a directory reads. */
  private digitValue(at: number): number {
    return at === 0 ? 1 : this.base * this.digitValue(Math.floor((at - 1) / this.base))
  }
}
