/** Which of one node's records, such as its entries, were added, changed or removed. */

export type Change = "added" | "changed" | "removed"

export interface Likeness<T> {
  /** What two records are about is the same if these parts of them are. */
  readonly key: ReadonlyArray<keyof T>
  same(before: T, after: T): boolean
}

/** Reports a removed record as it was, and the others as they are. Several records may share a key. */
export function matchRecords<T extends object>(
  before: ReadonlyArray<T>,
  after: ReadonlyArray<T>,
  { key, same }: Likeness<T>,
  report: (change: Change, record: T) => void,
): void {
  // Both lists are in much the same order, so most records need no look-up.
  const isKept = (a: T, b: T): boolean => key.every((part) => a[part] === b[part]) && same(a, b)
  const groups = new Map<string, [T[], T[]]>()
  for (let at = 0; at < Math.max(before.length, after.length); at++) {
    if (at < before.length && at < after.length && isKept(before[at], after[at])) continue
    ;[before[at], after[at]].forEach((record, side) => {
      if (record === undefined) return
      const name = key.map((part) => record[part]).join("\0")
      const group = groups.get(name) ?? [[], []]
      groups.set(name, group)
      group[side].push(record)
    })
  }
  for (const [gone, come] of groups.values()) {
    const fresh = come.filter((record) => {
      const twin = gone.findIndex((other) => same(other, record))
      return twin < 0 || !gone.splice(twin, 1)
    })
    fresh.forEach((record, at) => {
      report(at < gone.length ? "changed" : "added", record)
    })
    for (const record of gone.slice(fresh.length)) report("removed", record)
  }
}
