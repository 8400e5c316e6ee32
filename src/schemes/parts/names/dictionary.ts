/** A map from names to byte strings, such as labels: a NameSet, then a ByteList in the same order. */
import type { Names } from "../../../graph/names.js"
import { type ByteReader, ByteWriter } from "../../../tables/codecs/bytes.js"
import { ByteList, ListWriter } from "./byte-list.js"
import { type NameSet, NameSetWriter } from "./name-set.js"

/** Writes what is stored for one item of a list. */
export type ValueWriter = (out: ByteWriter, item: number) => void

/** Writes dictionaries of one graph's names. Make one and use it many times. */
export class DictionaryWriter {
  readonly names: NameSetWriter
  private readonly list = new ListWriter()
  private readonly value = new ByteWriter()

  constructor(names: Names) {
    this.names = new NameSetWriter(names)
  }

  /** The nodes must be distinct, and may be in any order. */
  write(out: ByteWriter, nodes: ArrayLike<number>, writeValue: ValueWriter): void {
    const sorted = this.names.sort(Uint32Array.from(nodes))
    this.names.write(out, sorted)
    this.writeValues(out, sorted, writeValue)
  }

  /** A ByteList alone, with a value for each of `items`. */
  writeValues(out: ByteWriter, items: ArrayLike<number>, writeValue: ValueWriter): void {
    for (let at = 0; at < items.length; at++) {
      writeValue(this.value.reset(), items[at])
      this.list.next().bytes(this.value.view())
    }
    this.list.finish(out)
  }
}

export class Dictionary {
  private readonly values: ByteList

  constructor(
    private readonly names: NameSet,
    values: ByteReader,
  ) {
    this.values = new ByteList(values)
  }

  get size(): number {
    return this.names.size
  }

  get(name: Uint8Array): Uint8Array | undefined {
    const rank = this.names.rankOf(name)
    return rank < 0 ? undefined : this.values.at(rank)
  }

  *[Symbol.iterator](): Generator<[name: string, value: Uint8Array]> {
    let rank = 0
    for (const name of this.names) yield [name, this.values.at(rank++)]
  }
}
