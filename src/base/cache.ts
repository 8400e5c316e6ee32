/** Remembers values up to a total cost, and forgets the oldest first. */
export class BoundedCache<Key, Value> {
  private readonly slots = new Map<Key, { readonly value: Value; readonly cost: number }>()
  private cost = 0

  constructor(
    private readonly capacity: number,
    private readonly onForget?: (value: Value) => void,
  ) {}

  get(key: Key): Value | undefined {
    return this.slots.get(key)?.value
  }

  /** Adds a key that is not present, and returns its value. */
  add(key: Key, value: Value, cost = 1): Value {
    // Forgetting a quarter at once keeps the Map from walking over its own deleted slots at every call.
    if (this.cost + cost > this.capacity) this.shrinkTo(0.75 * this.capacity - cost + 1)
    this.slots.set(key, { value, cost })
    this.cost += cost
    return value
  }

  clear(): void {
    this.shrinkTo(-1)
  }

  private shrinkTo(limit: number): void {
    for (const [key, { value, cost }] of this.slots) {
      if (this.cost <= limit) return
      this.slots.delete(key)
      this.cost -= cost
      this.onForget?.(value)
    }
  }
}

/** The same for keys that number nodes, where a look-up in a Map would cost as much as the value's use. */
export class NodeCache<Value> {
  private readonly values: Array<Value | undefined>
  private cost = 0
  /** Where the next values are forgotten. */
  private hand = 0

  constructor(
    nodeCount: number,
    private readonly budget: number,
    private readonly make: (node: number) => Value,
    private readonly costOf: (node: number) => number,
  ) {
    this.values = new Array(nodeCount).fill(undefined)
  }

  get(node: number): Value {
    return this.values[node] ?? this.add(node)
  }

  private add(node: number): Value {
    const { values } = this
    for (; this.cost > this.budget; this.hand = (this.hand + 1) % values.length) {
      if (values[this.hand] !== undefined) this.cost -= this.costOf(this.hand)
      values[this.hand] = undefined
    }
    const value = this.make(node)
    values[node] = value
    this.cost += this.costOf(node)
    return value
  }
}
