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
