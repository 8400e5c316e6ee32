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

export const nameBytes = (names: Omit<Names, "sorted">, node: number): Uint8Array =>
  names.bytes.subarray(names.start[node], names.start[node + 1])

export function nameOf(names: Omit<Names, "sorted">, node: number): string {
  const { bytes, start } = names
  // For a short name in ASCII, the usual case, a call of the decoder costs more than the work.
  let [at, name] = [start[node], ""]
  for (const end = Math.min(start[node + 1], at + 12); at < end && bytes[at] < 0x80; at++)
    name += String.fromCharCode(bytes[at])
  return at === start[node + 1] ? name : decoder.decode(nameBytes(names, node))
}

/** The node with this name, or -1. */
export function findNode(names: Names, name: string): number {
  if (!name.isWellFormed()) return -1
  const wanted = 3 * name.length <= scratch.length ? scratch : new Uint8Array(3 * name.length)
  const { written } = encoder.encodeInto(name, wanted)
  const index = indexOf(names)
  if (index) {
    let slot = hashBytes(wanted, 0, written) % index.length
    while (index[slot] > 0 && compareName(names, index[slot] - 1, wanted, 0, written) !== 0)
      slot = (slot + 1) % index.length
    return index[slot] - 1
  }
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

/** How often names were asked for; or their index, once that has cost as much as making one. */
const indexes = new WeakMap<Names, number | Uint32Array>()

/** A hash table of the nodes plus 1. */
function indexOf(names: Names): Uint32Array | undefined {
  const known = indexes.get(names) ?? 0
  if (typeof known !== "number") return known
  const { bytes, start, sorted } = names
  if (32 * known <= sorted.length) return void indexes.set(names, known + 1)
  const index = new Uint32Array(2 * sorted.length + 1)
  for (let node = 0; node < sorted.length; node++) {
    let slot = hashBytes(bytes, start[node], start[node + 1]) % index.length
    while (index[slot] > 0) slot = (slot + 1) % index.length
    index[slot] = node + 1
  }
  indexes.set(names, index)
  return index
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

/** FNV-1a, with the high bits folded into the low ones that pick a slot. */
export function hashBytes(bytes: Uint8Array, from: number, to: number): number {
  let hash = 0x811c9dc5 | 0
  for (let at = from; at < to; at++) hash = Math.imul(hash ^ bytes[at], 0x01000193)
  return (hash ^ (hash >> 15)) & 0x7fffffff
}
