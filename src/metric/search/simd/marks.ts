/** A set of nodes that empties in ascending order: a bit for each node, and a bit for each word of those. */

let bits = new StaticArray<u64>(0)
let words = new StaticArray<u64>(0)

export function createMarks(nodes: u32): void {
  bits = new StaticArray<u64>((nodes >> 6) + 1)
  words = new StaticArray<u64>((nodes >> 12) + 1)
}

export function mark(node: u32): void {
  bits[node >> 6] |= (<u64>1) << (node & 63)
  words[node >> 12] |= (<u64>1) << ((node >> 6) & 63)
}

export function drainMarks(sorted: StaticArray<u32>): void {
  let count = 0
  for (let top = 0; top < words.length; top++) {
    for (let used = words[top]; used !== 0; used &= used - 1) {
      const word = (top << 6) + <i32>ctz(used)
      for (let rest = bits[word]; rest !== 0; rest &= rest - 1) sorted[count++] = (word << 6) + <u32>ctz(rest)
      bits[word] = 0
    }
    words[top] = 0
  }
}
