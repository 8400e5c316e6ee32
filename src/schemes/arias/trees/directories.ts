/**
 * The trie of directories in one tree. A directory refers a name, by one digit of its hash, to one of `base` others;
 * the lowest hold the labels. Directory 0 lies at the root and the others at its nearest members, and those below j are
 * j·base + 1 to j·base + base. The root also knows the labels of its own `base` by name.
 */
import { type Groups, groupAt, groupBy, sequence } from "../../../base/arrays.js"
import type { Tree } from "../../../metric/trees/tree.js"
import type { ByteWriter } from "../../../tables/codecs/bytes.js"
import { crowding, leastCrowded } from "../../parts/names/balance.js"
import type { DictionaryWriter, ValueWriter } from "../../parts/names/dictionary.js"
import { trieShape } from "../../parts/names/trie-shape.js"

export class Directories {
  private readonly count: number
  /** How many of the nearest members hold none. */
  private readonly skipped: number
  private readonly base: number
  private readonly firstLowest: number
  /** The place value of the first digit. All trees share one hash, so a crowded one takes its digits from higher up. */
  private readonly unit: number
  private readonly names: Groups

  /** The tree's indexes must ascend by distance. */
  constructor(
    private readonly tree: Tree,
    hashes: Uint32Array,
    capacity: number,
    turn: number,
  ) {
    const { base, depth } = trieShape(tree.count, capacity)
    this.base = base
    this.firstLowest = depth === 0 ? 0 : (base ** depth - 1) / (base - 1)
    this.count = this.firstLowest + base ** depth
    this.skipped = (turn * base) % (tree.count - this.count + 1)
    const digitsFrom = (unit: number): Uint32Array =>
      tree.node.subarray(0, tree.count).map((node) => hashes[node] / unit)
    this.unit = leastCrowded(
      (attempt) => 1 + 97 * attempt,
      (unit) => crowding(digitsFrom(unit), base ** depth),
    )
    this.names = groupBy(sequence(1, tree.count), this.count, (at) =>
      at <= this.base ? 0 : this.lowest(hashes[tree.node[at]]),
    )
  }

  /** Writes the directory of the member with this index, if it has one, and returns its entries. `writeLabel` takes an index. */
  write(out: ByteWriter, member: number, writer: DictionaryWriter, writeLabel: ValueWriter): number {
    const { tree, base, names, skipped } = this
    const at = member === 0 ? 0 : member - skipped
    if (at >= this.count || (at <= 0 && member > 0)) return 0
    const nodes = groupAt(names, at).map((named) => tree.node[named])
    writer.write(out, nodes, (value, node) => writeLabel(value, tree.indexOf(node)))
    const below = at < this.firstLowest ? sequence(skipped + at * base + 1, skipped + at * base + base + 1) : []
    writer.writeValues(out, below, writeLabel)
    if (below.length > 0) out.varint(this.digitValue(at))
    return nodes.length + below.length
  }

  private lowest(hash: number): number {
    let at = 0
    for (let rest = Math.floor(hash / this.unit); at < this.firstLowest; rest = Math.floor(rest / this.base)) {
      at = at * this.base + 1 + (rest % this.base)
    }
    return at
  }

  /** The place value of the digit that a directory reads. */
  private digitValue(at: number): number {
    return at === 0 ? this.unit : this.base * this.digitValue(Math.floor((at - 1) / this.base))
  }
}
