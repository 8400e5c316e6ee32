/** The names of columns and attributes. */

/** A member of a nested record is named by its path. */
export const NESTED = "::"

export const lastPart = (name: string): string =>
  name.includes(NESTED) ? name.slice(name.lastIndexOf(NESTED) + NESTED.length) : name

/** A longer name says nothing that a rule looks for, and the rules need not be linear in it. */
const TELLING_LENGTH = 200

/** "linkDelay (ms)" gives link, delay and ms. */
export const wordsOf = (name: string): string[] =>
  name
    .slice(0, TELLING_LENGTH)
    .replace(/([a-z])([A-Z])/g, "$1 $2")
    .toLowerCase()
    .match(/\p{L}+|\d+/gu) ?? []

/** The name as given, or else the only one that differs from it in case alone. */
export function findName(names: readonly string[], wanted: string): string | undefined {
  if (names.includes(wanted)) return wanted
  const alike = names.filter((name) => name.toLowerCase() === wanted.toLowerCase())
  return alike.length === 1 ? alike[0] : undefined
}

/** What `keys` lead to from a record. */
export const follow = (value: unknown, keys: ReadonlyArray<string>): unknown =>
  keys.reduce(
    (record, key) => (record instanceof Map ? record.get(key) : (record as Record<string, unknown> | null)?.[key]),
    value,
  )
