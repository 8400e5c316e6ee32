/** The dictionary of the schemes with slack: a name set, then each name's label within the component, packed. */
import type { Range } from "../../base/arrays.js"
import { bitsFor } from "../../base/bits.js"
import { type ByteReader, type ByteWriter, unpack } from "../../tables/codecs/bytes.js"
import { ByteList } from "../parts/names/byte-list.js"
import { type NameSet, type NameSetWriter, readNameSet, readTextNames } from "../parts/names/name-set.js"
import { readLabel } from "../parts/ranges/table.js"

export interface Labels {
  readonly names: NameSet
  labelAt(rank: number): number
}

export type LabelsReader = (reader: ByteReader, component: Range) => Labels

/** `label` is by node. The `nodes` are distinct, may be in any order, and are overwritten. */
export function writeLabels(
  out: ByteWriter,
  names: NameSetWriter,
  { start, end }: Range,
  nodes: Uint32Array,
  label: Uint32Array,
): void {
  names.write(out, names.sort(nodes))
  for (let at = 0; at < nodes.length; at++) nodes[at] = label[nodes[at]] - start
  out.packed(nodes, bitsFor(end - start))
}

export const readLabels: LabelsReader = (reader, { start, end }) => {
  const names = readNameSet(reader)
  const packed = reader.packed(bitsFor(end - start), names.size)
  return { names, labelAt: (rank) => start + unpack(packed, bitsFor(end - start), rank) }
}

/** Format 1 has a byte list of varints. */
export const readFirstLabels: LabelsReader = (reader) => {
  const [names, labels] = [readTextNames(reader), new ByteList(reader)]
  return { names, labelAt: (rank) => readLabel(labels.at(rank)) }
}
