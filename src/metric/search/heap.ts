/** A binary min-heap of (key, item) pairs. Equal keys leave in ascending order of item. O(log size) an operation. */
export class MinHeap {
  size = 0
  private keys = new Float64Array(64)
  private items = new Uint32Array(64)

  /** The smallest key. The heap must not be empty. */
  get minKey(): number {
    return this.keys[0]
  }

  clear(): void {
    this.size = 0
  }

  push(key: number, item: number): void {
    if (this.size === this.keys.length) this.grow()
    const { keys, items } = this
    let at = this.size++
    while (at > 0) {
      const parent = (at - 1) >> 1
      if (keys[parent] < key || (keys[parent] === key && items[parent] <= item)) break
      keys[at] = keys[parent]
      items[at] = items[parent]
      at = parent
    }
    keys[at] = key
    items[at] = item
  }

  /** Removes the smallest pair and returns its item. */
  pop(): number {
    const { keys, items } = this
    const top = items[0]
    const size = --this.size
    const key = keys[size]
    const item = items[size]
    let at = 0
    for (let child = 1; child < size; child = 2 * at + 1) {
      // The slot past the end still holds the moving pair, so `child + 1` needs no bounds test.
      const left = keys[child]
      const right = keys[child + 1]
      child += right === left ? +(items[child + 1] < items[child]) : +(right < left)
      if (keys[child] > key || (keys[child] === key && items[child] >= item)) break
      keys[at] = keys[child]
      items[at] = items[child]
      at = child
    }
    keys[at] = key
    items[at] = item
    return top
  }

  private grow(): void {
    const { keys, items } = this
    this.keys = new Float64Array(2 * keys.length)
    this.items = new Uint32Array(2 * items.length)
    this.keys.set(keys)
    this.items.set(items)
  }
}
