/** A set of nodes that empties in ascending order: a bit for each node, and a bit for each word of those. */

let bits = new StaticArray<u64>(0)
let words = new StaticArray<u64>(0)
/** The marks lie from the first of these nodes to the second, so a small set in a large graph empties quickly. */
let lowest = u32.MAX_VALUE
let highest: u32 = 0

export function createMarks(nodes: u32): void {
  bits = new StaticArray<u64>((nodes >> 6) + 1)
  words = new StaticArray<u64>((nodes >> 12) + 1)
}

export function mark(node: u32): void {
  lowest = min(lowest, node)
  highest = max(highest, node)
  bits[node >> 6] |= (<u64>1) << (node & 63)
  words[node >> 12] |= (<u64>1) << ((node >> 6) & 63)
}

export function drainMarks(sorted: StaticArray<u32>): void {
  let count = 0
  for (let top = <i32>(lowest >> 12); top <= <i32>(highest >> 12); top++) {
    for (let used = words[top]; used !== 0; used &= used - 1) {
      const word = (top << 6) + <i32>ctz(used)
      for (let rest = bits[word]; rest !== 0; rest &= rest - 1) sorted[count++] = (word << 6) + <u32>ctz(rest)
      bits[word] = 0
    }
    words[top] = 0
  }
  lowest = u32.MAX_VALUE
  highest = 0
}
