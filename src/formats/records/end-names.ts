/** Which pairs of columns or attributes are named like the two ends of an edge. */
import { wordsOf } from "./words.js"

export interface Ends {
  readonly columns: [source: number, target: number]
  /** A pair that tools write for nothing but nodes. Any other is a guess. */
  readonly known: boolean
  /** The names say "source and target". Others, such as u and v or node1 and node2, could also be two nodes. */
  readonly explicit: boolean
  /** Lower is better. */
  readonly rank: number
}

/** When a pair is well known: if the rest of its names is empty or words such as "id"; only if it says "node"; never. */
type Fame = "explicit" | "plain" | "with node" | "guess"

/** Two names are a pair if they match a row and the rest of them is the same. Better rows come first. */
const PAIRS: ReadonlyArray<readonly [source: RegExp, target: RegExp, Fame]> = [
  [/^(?:source|src)(.*)$/, /^(?:target|tgt|trg|destination|dest|dst|sink)(.*)$/, "explicit"],
  [/^from(.*)$/, /^to(.*)$/, "explicit"],
  [/^(?:source|src|from|origin|orig)(.*)$/, /^(?:target|tgt|trg|destination|dest|dst|to)(.*)$/, "explicit"],
  [/^(.+)(?:source|src|from)$/, /^(.+)(?:target|dest|dst|to)$/, "explicit"],
  [/^(.*)u$/, /^(.*)v$/, "plain"],
  [/^(?:f|init|a|i|o)(node.*)$/, /^(?:t|term|b|j|z|d)(node.*)$/, "with node"],
  [/^(?:start|tail|parent)(.*)$/, /^(?:end|head|child)(.*)$/, "with node"],
  [/^(.+)1$/, /^(.+)2$/, "with node"],
  [/^(node)1(.+)$/, /^(node)2(.+)$/, "with node"],
  [/^(.*)a$/, /^(.*)b$/, "with node"],
  [/^(.*)i$/, /^(.*)j$/, "with node"],
  [/^o(zone.*|taz|)$/, /^d(zone.*|taz|)$/, "guess"],
  [/^a(end|side|)$/, /^z(end|side|)$/, "guess"],
  [/^local(.+)$/, /^remote(.+)$/, "guess"],
]
const NODE_WORDS = /^(node|vertex|id|name|key|pub|n|v)*$/
const NO_NODE =
  /^[xyz]$|time|date|year|lat|lon|lng|port$(?<!airport)|type|weight|label|^(if|intf?|iface|interface)(name|index|id)?$|^(left|right|measure|km|mp|level|elev\w*)$/

/** Best first. Only if they may be `overlapping` is a column in a worse pair too. */
export function candidateEnds(header: readonly string[], overlapping = false): Ends[] {
  const names = header.map((name) => wordsOf(name).join(""))
  const found = PAIRS.flatMap(([sourcePattern, targetPattern, fame], row) => {
    const restOf = (pattern: RegExp, name: string): string | undefined => pattern.exec(name)?.slice(1).join("")
    const targets = new Map(names.map((name, column) => [restOf(targetPattern, name), column]))
    return names.flatMap((name, source): Ends[] => {
      const rest = restOf(sourcePattern, name)
      const target = targets.get(rest)
      if (rest === undefined || target === undefined || NO_NODE.test(rest)) return []
      const plain = NODE_WORDS.test(rest)
      const known = plain && fame !== "guess" && (fame !== "with node" || /node|vertex/.test(rest))
      const rank = (known ? 0 : plain ? 100 : 200) + 2 * row + (rest === "" ? 0 : 1)
      return [{ columns: [source, target], known, explicit: plain && fame === "explicit", rank }]
    })
  })
  // "source" and "to" are no pair where "from" has already taken "to".
  const used = new Map<number, number>()
  // Beside "origin" or "src", a "source" without a "target" says where the row came from.
  const partnered = new Set(
    found.flatMap(({ columns, known }) => (known && names[columns[0]] !== "source" ? columns[1] : [])),
  )
  const isProvenance = ({ columns: [source, target] }: Ends): boolean =>
    names[source] === "source" && names[target] !== "target" && partnered.has(target)
  return found
    .filter((ends) => overlapping || !isProvenance(ends))
    .sort((a, b) => a.rank - b.rank)
    .filter(({ columns, rank }) => {
      if (overlapping) return true
      if (columns.some((column) => (used.get(column) ?? rank) < rank)) return false
      for (const column of columns) used.set(column, rank)
      return true
    })
}

/** The pairs whose names best suggest an edge's ends. More than one is a tie. */
export function findEnds(header: readonly string[]): Ends[] {
  const found = candidateEnds(header)
  return found.filter(({ rank }) => rank === found[0].rank)
}

/** By its name, the column holds no nodes. */
export const isNoNode = (name: string): boolean => NO_NODE.test(wordsOf(name).join(""))
