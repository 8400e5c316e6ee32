/** Ends that are records, such as a switch and its port. One of their members is the node. */
import { InputError, listed, quote } from "../../base/errors.js"
import type { Reading } from "../reading.js"
import { usingEnds } from "./ends.js"
import { lastPart, NESTED, wordsOf } from "./words.js"

const MOST_DEPTH = 4
/** A member that is named so holds the node, and no port of it. */
const NODE_MEMBER = /^(source|src|dest|dst|target)?(node|device|dpid|switch|router|host|vertex)(id|name)?$/

const membersOf = (value: unknown): Array<[string, unknown]> =>
  value instanceof Map
    ? [...value]
    : value instanceof Object && !Array.isArray(value) && !(value instanceof Date)
      ? Object.entries(value)
      : []

/** The paths to the plain values within a record, which is a Map or an object. */
export const pathsIn = (name: string, value: unknown, depth = MOST_DEPTH): string[] =>
  depth === 0
    ? []
    : membersOf(value).flatMap(([key, member]) =>
        member instanceof Object ? pathsIn(name + NESTED + key, member, depth - 1) : name + NESTED + key,
      )

/** What `keys` lead to from a record. */
export const follow = (value: unknown, keys: ReadonlyArray<string>): unknown =>
  keys.reduce(
    (record, key) => (record instanceof Map ? record.get(key) : (record as Record<string, unknown> | null)?.[key]),
    value,
  )

/** For each end, given as its name and its first value, the path to its node. It says which it took. */
export function chooseMembers(ends: ReadonlyArray<readonly [string, unknown]>, reading: Reading): string[] {
  const paths = ends.map(([name, value]) => pathsIn(name, value))
  const nodes = paths.map((own) =>
    own.filter((path) =>
      path
        .split(NESTED)
        .slice(1)
        .some((key) => NODE_MEMBER.test(wordsOf(key).join(""))),
    ),
  )
  const named = nodes.map((own) => (own.length > 1 ? own.filter((path) => /^name$/i.test(lastPart(path))) : own))
  if (named.every((own) => own.length === 1)) {
    reading.ends = [named[0][0], named[1][0]]
    reading.warn(usingEnds(reading.ends))
    return named.flat()
  }
  throw new InputError({
    message: `The ends ${ends.map(([name]) => quote(name)).join(" and ")} are records, and it is not clear which member is the node.`,
    remedy: `Give --source one of ${listed(paths[0])}, and --target one of ${listed(paths[1])}.`,
  })
}
