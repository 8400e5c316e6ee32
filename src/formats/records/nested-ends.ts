/** Ends that are records, such as a switch and its port. One of their members is the node. */
import { InputError, listed, quote } from "../../base/errors.js"
import { shellWord } from "../../base/format.js"
import type { Reading } from "../reading.js"
import { usingEnds } from "./ends.js"
import { follow, lastPart, NESTED, wordsOf } from "./words.js"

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

type Ends = ReadonlyArray<readonly [name: string, first: unknown]>

/** For each end, the paths that are named like a node. */
const nodePaths = (ends: Ends): string[][] =>
  ends.map(([name, value]) => {
    const isNode = (key: string): boolean => NODE_MEMBER.test(wordsOf(key).join(""))
    const own = pathsIn(name, value).filter((path) => path.split(NESTED).slice(1).some(isNode))
    return own.length > 1 ? own.filter((path) => /^name$/i.test(lastPart(path))) : own
  })

/** A record with an id stands for that id, though it may be a port's. */
export function doubtIds(ends: Ends, reading: Reading): void {
  const paths = nodePaths(ends)
  if (!ends.every(([, value]) => follow(value, ["id"]) !== undefined) || paths.some((own) => own.length !== 1)) return
  const [from, to] = paths.map(([path]) => shellWord(path))
  reading.warn(`Took each end's "id" for its node. If that is a port, pass --source ${from} --target ${to}.`)
}

/** For each end, the path to its node. It says which it took. */
export function chooseMembers(ends: Ends, reading: Reading): string[] {
  const paths = ends.map(([name, value]) => pathsIn(name, value))
  const named = nodePaths(ends)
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
