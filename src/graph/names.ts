/** The names of a graph's nodes, as UTF-8 in one array. */
export type Names = {
  /** The name of node u is `bytes[start[u]..start[u + 1])`. */
  readonly bytes: Uint8Array
  readonly start: Uint32Array
  /** The nodes in order of their names: shorter first, then bytewise. Whole numbers thus sort by value. */
  readonly sorted: Uint32Array
}

const encoder = new TextEncoder()
const scratch = new Uint8Array(1024)
const decoder = new TextDecoder("utf-8", { ignoreBOM: true })

export const nameBytes = (names: Names, node: number): Uint8Array =>
  names.bytes.subarray(names.start[node], names.start[node + 1])

export const nameOf = (names: Names, node: number): string => decoder.decode(nameBytes(names, node))

/** The node with this name, or -1. */
export function findNode(names: Names, name: string): number {
  if (!name.isWellFormed()) return -1
  const wanted = 3 * name.length <= scratch.length ? scratch : new Uint8Array(3 * name.length)
  const { written } = encoder.encodeInto(name, wanted)
  let low = 0
  let high = names.sorted.length
  while (low < high) {
    const middle = (low + high) >>> 1
    const order = compareName(names, names.sorted[middle], wanted, 0, written)
    if (order === 0) return names.sorted[middle]
    if (order < 0) low = middle + 1
    else high = middle
  }
  return -1
}

/** The order of `Names.sorted`, between a node of one graph and a node of another. */
export function compareNames(one: Names, node: number, { bytes, start }: Names, other: number): number {
  return compareName(one, node, bytes, start[other], start[other + 1] - start[other])
}

function compareName({ bytes, start }: Names, node: number, other: Uint8Array, first: number, length: number): number {
  const from = start[node]
  let order = start[node + 1] - from - length
  for (let at = 0; order === 0 && at < length; at++) order = bytes[from + at] - other[first + at]
  return order
}
